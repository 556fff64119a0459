#include "harness/system/interrupts.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <ctime>

namespace graphbench {
namespace {

constexpr std::array interrupts = {SIGINT, SIGTERM, SIGHUP};

// Global, because a signal handler can reach nothing else.
constinit std::atomic<int> caught_signal = 0;
constinit std::atomic<std::time_t> first_caught_at = 0;

// A repeat that comes soon may be part of the same request, as `timeout` sends two. A later one
// means that the command is stuck, and has its usual effect.
void note_interrupt(int signal) {
  if (caught_signal.exchange(signal) == 0) {
    first_caught_at = std::time(nullptr);
  } else if (first_caught_at != 0 && std::time(nullptr) > first_caught_at + 5) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

void catch_interrupts() {
  for (const int signal : interrupts) {
    // A signal that was ignored when the program started, as under nohup, stays ignored.
    if (std::signal(signal, note_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void ignore_interrupts() {
  for (const int signal : interrupts) std::signal(signal, SIG_IGN);
}

void throw_if_interrupted() {
  if (const int signal = caught_signal) throw Interrupted(signal);
}

}  // namespace graphbench
