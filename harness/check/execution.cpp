#include "harness/check/execution.hpp"

#include <atomic>
#include <bit>
#include <stdexcept>
#include <thread>

#include "harness/check/linearizability.hpp"

namespace graphbench {
namespace {

// Far more than any case needs, so reaching it means a livelock.
constexpr std::uint64_t step_limit = 1'000'000;

/// A graph, its handles, and the record of what each has done.
class Recording {
 public:
  Recording(GraphFactory make, const TestCase& test)
      : graph_(make(test.options())), events_(test.threads.size()) {
    for (std::size_t thread = 0; thread < events_.size(); ++thread) {
      handles_.push_back(graph_->attach());
    }
  }

  void play(ThreadId thread, const Script& script) {
    for (const Operation& operation : script) {
      // A point to switch at, or an operation would always seem to start as its predecessor ends.
      Scheduler::before_access(Access::read, nullptr);
      const std::uint64_t call = clock_.fetch_add(1);
      const Result result = handles_[thread]->apply(operation);
      events_[thread].push_back({thread, operation, result, call, clock_.fetch_add(1)});
    }
  }

  void conclude(Execution& execution) {
    for (const History& events : events_) {
      execution.history.insert(execution.history.end(), events.begin(), events.end());
    }
    if (!execution.violation.empty()) return;
    try {
      if (!is_linearizable(execution.history)) throw std::logic_error(not_linearizable);
      graph_->audit();
    } catch (const std::logic_error& broken) {
      execution.violation = broken.what();
    }
  }

 private:
  std::unique_ptr<AnyGraph> graph_;
  std::vector<std::unique_ptr<AnyHandle>> handles_;
  std::vector<History> events_;
  std::atomic<std::uint64_t> clock_{1};
};

/// These two return the violation, if there is one.
std::string play_alone(Recording& recording, const Script& script, Scheduler& scheduler) {
  scheduler.reset();
  const ThreadId thread = scheduler.spawn([&] { recording.play(0, script); });
  scheduler.run(thread, step_limit);
  if (!scheduler.fault().empty()) return scheduler.fault();
  return scheduler.is_finished(thread) ? "" : "an operation does not end, though it runs alone";
}

std::string play_together(Recording& recording, const TestCase& test, const Strategy& strategy,
                          Scheduler& scheduler, Execution& execution) {
  scheduler.reset();
  const auto threads = static_cast<ThreadId>(test.threads.size());
  for (ThreadId thread = 0; thread < threads; ++thread) {
    scheduler.spawn([&, thread] { recording.play(thread, test.threads[thread]); });
  }
  for (ThreadId current = threads; scheduler.fault().empty(); ++execution.steps) {
    Choice choice{.step = execution.steps};
    bool are_all_finished = true;
    for (ThreadId thread = 0; thread < threads; ++thread) {
      if (scheduler.can_run(thread)) choice.runnable |= 1U << thread;
      are_all_finished = are_all_finished && scheduler.is_finished(thread);
    }
    if (choice.runnable == 0) return are_all_finished ? "" : "deadlock";
    if (choice.step == step_limit) return "livelock";

    choice.would_preempt = choice.can_run(current);
    choice.by_default =
        choice.would_preempt ? current : static_cast<ThreadId>(std::countr_zero(choice.runnable));
    const auto [access, address] = scheduler.next_step(choice.by_default);
    choice.is_critical = access == Access::read_modify_write || address == nullptr;
    current = strategy(choice);
    if (current != choice.by_default) execution.schedule.push_back({choice.step, current});
    scheduler.run(current);
  }
  return scheduler.fault();
}

}  // namespace

Execution execute_scheduled(GraphFactory make, const TestCase& test, const Strategy& strategy,
                            Scheduler& scheduler) {
  Recording recording(make, test);
  Execution execution;
  std::string& violation = execution.violation;
  violation = play_alone(recording, test.setup, scheduler);
  if (violation.empty()) violation = play_together(recording, test, strategy, scheduler, execution);
  if (violation.empty()) violation = play_alone(recording, test.read_out(), scheduler);
  recording.conclude(execution);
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
  recording.play(0, test.read_out());
  Execution execution;
  recording.conclude(execution);
  return execution;
}

}  // namespace graphbench
