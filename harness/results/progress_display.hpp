// What a person watching a command sees, on standard error: a bar on a terminal, and a line for
// each step elsewhere.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "harness/system/stopwatch.hpp"

namespace graphbench {

/// As in "1 h 05 min".
std::string format_duration(double seconds);

/// As in "1.234 M".
std::string format_rate(double rate);

class ProgressDisplay {
 public:
  /// Each step is expected to take as long as the finished ones have, and `least_seconds` at least.
  ProgressDisplay(std::size_t steps, double least_seconds);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { clear(); }

  /// Call a few times a second while a step lasts.
  void show(std::string_view label) const;

  /// A terminal keeps the line only if the step has failed.
  void end_step(std::string_view label, bool has_passed, std::string_view outcome);

  /// Makes way for a message.
  void clear() const;

 private:
  double seconds_left() const;

  std::size_t steps_;
  std::size_t steps_done_ = 0;
  double least_seconds_;
  double seconds_at_last_end_ = 0;
  bool is_terminal_;
  Stopwatch stopwatch_;
};

}  // namespace graphbench
