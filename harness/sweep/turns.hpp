// --turns: rivals are alive together, and run one at a time in short slices. A machine's speed
// drifts over seconds, so it is then the same for all of them, and cancels in their ratios.
//
//   A  load        ##    ####    ##  check
//   B       load     ####    ####          check
//
// Between its turns a run is frozen by SIGSTOP, which takes each thread wherever it is: inside an
// operation, holding a lock, or with garbage to free. So a pause gives it no chance to catch up.
// It does wake threads that sleep on a mutex, though. A run that has a queue of those is not cut.
#pragma once

#include <cstddef>
#include <functional>
#include <list>
#include <optional>
#include <span>
#include <vector>

#include "harness/sweep/referee.hpp"
#include "harness/sweep/run_process.hpp"

namespace graphbench {

class TurnTaker {
 public:
  using Deliver = std::function<void(Job, Run)>;

  /// A failed run is delivered at once, so that nothing can lose it, and the others when their
  /// whole group has ended. `meanwhile` is called often, but never during a turn.
  TurnTaker(const Plan& plan, const Topology& topology, Referee& referee, Deliver deliver,
            std::function<void()> meanwhile);

  /// Runs as many of `jobs`, which are rivals, as fit in memory together. If they outgrow it, they
  /// are not delivered, and the next call takes fewer. Throws Interrupted.
  void run_group(std::span<const Job> jobs);

 private:
  struct Rival;
  using Clock = SuspensionWatch::Clock;
  using Group = std::list<Rival>;

  Group load(std::span<const Job> jobs, double available_bytes);
  bool take_turns(Group& group, double available_bytes);
  std::optional<JobEnd> give_turn(Rival& rival, double seconds);
  void sleep_through_turn(Rival& rival, Clock::time_point start, double seconds);
  bool has_queue(Rival& rival) const;
  void finish(Group& group);

  const Plan& plan_;
  const Topology& topology_;
  Referee& referee_;
  Deliver deliver_;
  std::function<void()> meanwhile_;
  std::vector<Cell> cells_;
  std::vector<std::size_t> largest_group_;  // By cell.
  SuspensionWatch suspension_;
  bool was_suspended_ = false;  // The present group.
};

}  // namespace graphbench
