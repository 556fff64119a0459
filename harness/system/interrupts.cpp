#include "harness/system/interrupts.hpp"

#include <array>
#include <atomic>
#include <csignal>

namespace graphbench {
namespace {

constexpr std::array interrupts = {SIGINT, SIGTERM, SIGHUP};

// Global, because a signal handler can reach nothing else.
constinit std::atomic<int> caught_signal = 0;

}  // namespace

void catch_interrupts() {
  for (const int signal : interrupts) {
    // A signal that was ignored when the program started, as under nohup, stays ignored.
    if (std::signal(signal, [](int number) { caught_signal = number; }) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
}

void ignore_interrupts() {
  for (const int signal : interrupts) std::signal(signal, SIG_IGN);
}

void throw_if_interrupted() {
  if (const int signal = caught_signal) throw Interrupted(signal);
}

}  // namespace graphbench
