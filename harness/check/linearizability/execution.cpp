#include "harness/check/linearizability/execution.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <functional>
#include <memory>
#include <thread>
#include <tuple>

namespace graphbench {
namespace {

// Far more than the case needs, so reaching it means a livelock.
std::uint64_t step_limit_of(const TestCase& test) {
  std::uint64_t actions = test.setup.size();
  for (const Script& script : test.threads) actions += script.size();
  return std::max<std::uint64_t>(1'000'000, 20'000 * actions);
}

void conclude(Recording& recording, Execution& execution) {
  execution.history = recording.history();
  if (execution.violation.empty()) execution.violation = recording.judge(execution.history);
}

/// Returns the violation, if there is one.
std::string play_together(Recording& recording, const TestCase& test, const Strategy& strategy,
                          Scheduler& scheduler, Execution& execution) {
  scheduler.reset();
  const auto threads = static_cast<ThreadId>(test.threads.size());
  for (ThreadId thread = 0; thread < threads; ++thread) {
    scheduler.spawn([&, thread] { recording.play(thread, test.threads[thread]); });
  }
  const std::uint64_t step_limit = step_limit_of(test);
  recording.watch();
  for (ThreadId current = threads; scheduler.fault().empty(); ++execution.steps) {
    Choice choice{.step = execution.steps};
    for (ThreadId thread = 0; thread < threads; ++thread) {
      if (scheduler.can_run(thread)) choice.runnable |= 1U << thread;
    }
    if (choice.runnable == 0) return scheduler.are_all_finished() ? "" : "deadlock";
    if (choice.step == step_limit) return "livelock";

    choice.would_preempt = choice.can_run(current);
    choice.by_default =
        choice.would_preempt ? current : static_cast<ThreadId>(std::countr_zero(choice.runnable));
    const auto [access, address, site] = scheduler.next_step(choice.by_default);
    choice.site = site;
    choice.is_at_call = address == nullptr;
    choice.is_critical = access == Access::read_modify_write || choice.is_at_call;
    current = strategy(choice);
    if (current != choice.by_default) execution.schedule.push_back({choice.step, current});
    // The library changes the graph only by read-modify-writes.
    const bool may_change = scheduler.next_step(current).access == Access::read_modify_write;
    scheduler.run(current);
    if (may_change && scheduler.fault().empty()) recording.watch();
  }
  return scheduler.fault();
}

}  // namespace

Execution execute_scheduled(GraphFactory make, const TestCase& test, const Strategy& strategy,
                            Scheduler& scheduler) {
  const std::uint64_t step_limit = step_limit_of(test);
  Ledger ledger;
  auto owned = std::make_unique<Recording>(make, test);
  Recording& recording = *owned;
  if (!recording.is_from_library()) Ledger::uninstall();  // Others need not report each node.
  ledger.set_scarcity({.refusal_odds = test.refusal_odds, .seed = test.hash_seed});
  Execution execution;
  std::string& violation = execution.violation;
  const auto play_alone = [&](const std::function<void()>& body) {
    if (violation.empty()) violation = scheduler.run_alone(body, step_limit);
  };
  play_alone([&] { recording.play(0, test.setup); });
  if (violation.empty()) violation = play_together(recording, test, strategy, scheduler, execution);
  play_alone([&] { recording.read_out(); });
  conclude(recording, execution);

  // Under the other tunings, freeing all garbage would take far longer than the case.
  if (violation.empty() && recording.is_from_library() && test.options().tuning.chore_period == 1) {
    std::string leak;
    violation = scheduler.run_alone([&] { leak = recording.find_leak(ledger); }, 100 * step_limit);
    if (violation.empty()) violation = leak;
  }
  // A thread that was cut off may hold a snapshot or be in a traversal, and the library's graphs
  // refuse to be destroyed before those.
  const bool is_cut_off = !scheduler.fault().empty() || !scheduler.are_all_finished();
  if (is_cut_off && recording.is_from_library()) std::ignore = owned.release();
  return execution;
}

Execution execute_on_threads(GraphFactory make, const TestCase& test) {
  Recording recording(make, test);
  recording.play(0, test.setup);
  {
    std::atomic<std::size_t> ready{0};
    const auto play = [&](ThreadId thread) {
      ready.fetch_add(1);
      while (ready.load() != test.threads.size()) std::this_thread::yield();
      recording.play(thread, test.threads[thread]);
    };
    std::vector<std::jthread> others;
    for (ThreadId thread = 1; thread < test.threads.size(); ++thread) {
      others.emplace_back(play, thread);
    }
    play(0);
  }
  recording.read_out();
  Execution execution;
  conclude(recording, execution);
  return execution;
}

}  // namespace graphbench
