// --stall: suspends one worker inside its operations, as a preemption or a page fault would.
#pragma once

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>

namespace graphbench {

/// Signals one worker again and again. When a signal finds the worker inside an operation, its
/// handler sleeps there for `length`.
class Staller {
 public:
  using Clock = std::chrono::steady_clock;

  Staller(Clock::duration length, const std::atomic<bool>& is_in_operation)
      : length_(length), is_in_operation_(is_in_operation) {}

  /// Call on the worker that is to be stalled, before `stall_until`.
  void accept_stalls();

  /// Call on another thread. Between two stalls the worker runs for up to a tenth of their length.
  void stall_until(pthread_t worker, Clock::time_point end, const std::atomic<bool>& stop,
                   const std::function<void(Clock::time_point)>& sleep_until);

  /// Read these once the worker has been joined.
  std::uint64_t count() const { return count_; }
  double stalled_seconds() const { return std::chrono::duration<double>(stalled_).count(); }

 private:
  void on_signal();

  Clock::duration length_;
  const std::atomic<bool>& is_in_operation_;
  std::atomic<Clock::time_point> end_{};
  std::atomic<std::uint64_t> signals_handled_{0};
  std::atomic<std::uint64_t> count_{0};
  Clock::duration stalled_{};
};

}  // namespace graphbench
