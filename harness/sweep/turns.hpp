// --turns: rivals are alive together, and run one at a time in short slices. A machine's speed
// drifts over seconds, so it is then the same for all of them, and cancels in their ratios.
//
//   A  load        ##    ####    ##  check
//   B       load     ####    ####          check
//
// Between its turns a run is frozen by SIGSTOP, which takes each thread wherever it is: inside an
// operation, holding a lock, or with garbage to free. So a pause gives it no chance to catch up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <span>
#include <vector>

#include "harness/sweep/referee.hpp"
#include "harness/sweep/run_process.hpp"

namespace graphbench {

struct FinishedJob {
  Job job;
  Run run;
};

class TurnTaker {
 public:
  /// `meanwhile` is called a few times a second, and never during a turn.
  TurnTaker(const Plan& plan, const Topology& topology, Referee& referee,
            std::function<void()> meanwhile);

  /// Runs as many of `jobs` together as fit in memory, from the first on. It returns none if they
  /// turn out not to fit after all, and then takes fewer on the next call. Throws Interrupted.
  std::vector<FinishedJob> run_group(std::span<const Job> jobs);

 private:
  struct Rival;
  using Group = std::list<Rival>;

  Group load(std::span<const Job> jobs, std::uint64_t available_bytes);
  bool take_turns(Group& group, std::uint64_t available_bytes);
  void give_turn(Rival& rival, double seconds);
  std::vector<FinishedJob> finish(Group& group);

  const Plan& plan_;
  const Topology& topology_;
  Referee& referee_;
  std::function<void()> meanwhile_;
  std::vector<Cell> cells_;
  std::size_t largest_group_;
  SuspensionWatch suspension_;
  bool was_suspended_ = false;  // The present group.
};

}  // namespace graphbench
