#pragma once

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <cstdint>

namespace graphbench {

/// Suspends one worker wherever a signal finds it inside an operation, again and again.
class Staller {
 public:
  using Clock = std::chrono::steady_clock;

  Staller(Clock::duration length, const std::atomic<bool>& is_in_operation)
      : length_(length), is_in_operation_(is_in_operation) {}

  /// Between two stalls the worker runs for up to a tenth of their length.
  void stall_until(pthread_t worker, Clock::time_point end, const std::atomic<bool>& stop);

  std::uint64_t count() const { return count_; }
  double stalled_seconds() const { return std::chrono::duration<double>(stalled_).count(); }

 private:
  void on_signal();

  Clock::duration length_;
  const std::atomic<bool>& is_in_operation_;
  Clock::time_point end_;
  std::atomic<std::uint64_t> signals_handled_{0};
  std::uint64_t count_ = 0;
  Clock::duration stalled_{};
};

}  // namespace graphbench
