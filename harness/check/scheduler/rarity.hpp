// Aims preemptions at the code that seldom runs.
//
// Most steps of a run are made by a few loops, and a switch at a random step nearly always lands in
// one of those. The window between a check and its use on a rare path is a step or two in millions.
// So this counts the steps made at each site, and gives each site about as many preemptions.
#pragma once

#include <cstdint>
#include <vector>

#include "harness/check/scheduler/scheduler.hpp"
#include "workloads/random.hpp"

namespace graphbench {

class Rarity {
 public:
  /// Counts a step at `site`, and says whether to preempt before it. Each site gets one preemption
  /// in about `period` steps of the whole search, but is passed half of the time at least.
  bool strikes(Site site, std::uint64_t period, Random& random) {
    const std::uint64_t visits = ++visits_[site % visits_.size()];
    return random.below(visits * period) < ++steps_ && random.one_in(2);
  }

 private:
  std::vector<std::uint64_t> visits_ = std::vector<std::uint64_t>(65'521);
  std::uint64_t steps_ = 0;
};

}  // namespace graphbench
