// What a person watching a sweep sees.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>

#include "harness/json.hpp"
#include "harness/sweep/forecast.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

/// As in "1 h 05 min".
std::string format_duration(double seconds);

/// As in "owf-woh, 2 threads, equal, uniform".
std::string describe(const Cell& cell);

/// The table of a document's cells, and the notes that go with it.
std::string summary_table(const Json& document);

/// On standard error: a bar on a terminal, and a line for each run elsewhere.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(const Forecast& forecast);

  /// `overhead` is what the forecast has allowed for this run.
  void begin_run(std::string label, double overhead);
  void refresh() const;
  void end_run(const Json& run);
  void clear() const;

 private:
  using Clock = std::chrono::steady_clock;

  Forecast forecast_;
  std::size_t runs_;
  std::size_t runs_done_ = 0;
  double run_overhead_ = 0;
  std::string label_;
  bool is_terminal_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_run_end_ = start_;
};

}  // namespace graphbench
