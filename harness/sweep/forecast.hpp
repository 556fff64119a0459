// How long a sweep will take. A run's timed part is known; the rest, its overhead, is estimated.
#pragma once

#include <cstddef>

#include "harness/sweep/plan.hpp"

namespace graphbench {

/// Estimates overheads from the lengths of the walks, and the speed of this machine.
class OverheadModel {
 public:
  /// Takes a few milliseconds, to time the machine.
  explicit OverheadModel(const Plan& plan);

  double load_seconds(const Implementation& implementation) const;

  /// Starting the process, drawing and loading the graph, warming up and checking.
  double overhead_seconds(const Cell& cell) const;

 private:
  double hop_seconds(const Implementation& list) const;
  double operation_seconds(const Implementation& implementation) const;

  double vertices_;
  double edges_;
  double warmup_;
  bool draws_graph_;
  double cached_hop_;  // Seconds for a hop within the L1 cache. Work other than walks scales by it.
  double list_hop_;    // Seconds for a hop in a list of all the vertices.
  double lock_;        // Seconds for the lock that `hoh` takes on each hop.
};

/// The time that a sweep has left, corrected by how its finished runs compared with the model.
class Forecast {
 public:
  /// `overhead` is the model's, for all `runs` together.
  Forecast(std::size_t runs, double duration, double overhead)
      : runs_left_(runs), duration_(duration), overhead_left_(overhead) {}

  /// A run for which the model gave `overhead` has taken `seconds` in all.
  void finish_run(double overhead, double seconds);

  std::size_t runs_left() const { return runs_left_; }
  double seconds_left() const;

 private:
  std::size_t runs_left_;
  double duration_;
  double overhead_left_;
  double overhead_expected_ = 0;  // These two are sums over the finished runs.
  double overhead_taken_ = 0;
};

}  // namespace graphbench
