// Ctrl-C and its like, turned into an exception so that a command can save its results.
#pragma once

#include <stdexcept>

namespace graphbench {

struct Interrupted : std::runtime_error {
  explicit Interrupted(int number) : std::runtime_error("interrupted"), signal(number) {}

  int signal;
};

/// From now on SIGINT, SIGTERM and SIGHUP only make `throw_if_interrupted` throw.
void catch_interrupts();

/// For a child process. Ctrl-C reaches the whole process group, but it is the parent's to act on.
void ignore_interrupts();

void throw_if_interrupted();

}  // namespace graphbench
