// --perf-control: switches the events of a `perf record` or `perf stat` on and off, through the two
// named pipes of its --control option.
#pragma once

#include <string>

namespace graphbench {

/// A copy works in a child process too: the descriptors survive exec, and stay open until the exit.
class PerfControl {
 public:
  /// Does nothing.
  PerfControl() = default;

  /// Disables the events, which shows that perf is there. Throws InputError.
  PerfControl(const std::string& control_path, const std::string& ack_path);

  /// While its events are off, perf misses where a new process maps its code, and could then name
  /// no function. This shows it, in some microseconds. Call it before any other thread starts.
  void introduce_this_process() const;

  /// Waits until perf has done it. Throws std::runtime_error if perf does not answer.
  void set_enabled(bool is_enabled) const;

 private:
  int control_ = -1;
  int ack_ = -1;
};

}  // namespace graphbench
