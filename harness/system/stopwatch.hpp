#pragma once

#include <chrono>

namespace graphbench {

/// Rounded up, so that a sleep of that length never ends early.
inline std::chrono::steady_clock::duration from_seconds(double seconds) {
  using namespace std::chrono;
  return ceil<steady_clock::duration>(duration<double>(seconds));
}

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
};

}  // namespace graphbench
