// Runs a job in a process of its own, so that its heap, its peak memory and its failures stay
// there.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>

namespace graphbench {

/// How a job shows that it is getting on. The parent can read it, even after a crash.
class Heartbeat {
 public:
  // Relaxed, and no RMW: one thread writes it, and it orders nothing.
  void beat() { beats_.store(beats() + 1, std::memory_order_relaxed); }
  std::uint64_t beats() const { return beats_.load(std::memory_order_relaxed); }

 private:
  std::atomic<std::uint64_t> beats_{0};
};

struct JobEnd {
  enum class Kind : std::uint8_t { returned, failed, cancelled };

  Kind kind = Kind::returned;
  std::string text;  // What the job returned, or why it failed.
  std::uint64_t beats = 0;
};

/// The job fails if it throws, dies, or goes `timeout_seconds` without a beat. `keep_going` is
/// called a few times a second, and cancels it by returning false. The process never outlives this
/// one. The caller must have no other threads.
JobEnd run_isolated(
    const std::function<std::string(Heartbeat&)>& job, double timeout_seconds,
    const std::function<bool()>& keep_going = [] { return true; });

/// From now on SIGINT, SIGTERM and SIGHUP are only noted.
void catch_interrupts();

/// The signal that has arrived, or 0.
int interrupt_signal();

}  // namespace graphbench
