#include "harness/system/interrupts.hpp"

#include <array>
#include <csignal>

namespace graphbench {
namespace {

constexpr std::array interrupts = {SIGINT, SIGTERM, SIGHUP};

// Global, because a signal handler can reach nothing else.
volatile std::sig_atomic_t caught_signal = 0;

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

int interrupt_signal() { return caught_signal; }

}  // namespace graphbench
