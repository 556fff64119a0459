#include "harness/check/linearizability/explorer.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "harness/check/linearizability/linearizability.hpp"
#include "workloads/input_error.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

/// Passes over a switch to a thread that cannot run, so a schedule outlasts edits to its case.
Strategy following(const Schedule& schedule) {
  return [next = schedule.begin(), end = schedule.end()](const Choice& choice) mutable {
    if (next == end || next->step != choice.step) return choice.by_default;
    const ThreadId thread = next++->thread;
    return choice.can_run(thread) ? thread : choice.by_default;
  };
}

/// Switches at random, and most readily at the points where a delay does most harm.
Strategy random_walk(Random& random) {
  const std::uint64_t odds = std::uint64_t{2} << random.below(8);
  const std::uint64_t critical_odds = std::min(odds, std::uint64_t{2} << random.below(3));
  return [&random, odds, critical_odds](const Choice& choice) {
    if (choice.would_preempt && !random.one_in(choice.is_critical ? critical_odds : odds)) {
      return choice.by_default;
    }
    for (;;) {
      const auto thread = static_cast<ThreadId>(random.below(max_history_threads));
      if (choice.can_run(thread)) return thread;
    }
  };
}

/// Burckhardt et al.'s PCT: the thread of highest priority runs, and at a few random steps it drops
/// below all the others.
Strategy pct(Random& random, std::uint64_t expected_steps) {
  std::vector<std::int64_t> priorities = {1, 2, 3, 4};
  static_assert(max_history_threads == 4);
  random.shuffle(priorities);
  std::vector<std::uint64_t> drops(1 + random.below(4));
  for (std::uint64_t& step : drops) step = random.below(expected_steps + 1);

  return [priorities, drops](const Choice& choice) mutable {
    ThreadId best = choice.by_default;
    for (ThreadId thread = 0; thread < priorities.size(); ++thread) {
      if (choice.can_run(thread) && priorities[thread] > priorities[best]) best = thread;
    }
    for (const std::uint64_t step : drops) {
      if (step == choice.step) priorities[best] = -static_cast<std::int64_t>(step);
    }
    return best;
  };
}

/// One thread lags, so that between two of its steps eras pass and nodes are freed. That takes many
/// preemptions of that thread and none of the others, which the two strategies above seldom make.
Strategy lagging(Random& random, std::size_t threads) {
  const auto laggard = static_cast<ThreadId>(random.below(threads));
  const std::uint64_t stride = std::uint64_t{2} << random.below(4);
  std::uint64_t head_start = random.below(std::uint64_t{4} << random.below(7));
  const std::uint64_t calls_per_turn = 1 + random.below(3);
  // Half of the time the others first stop before a CAS each, and so act on what is long out of
  // date.
  unsigned to_park = random.one_in(2) ? ~(1U << laggard) : 0;
  return [=, &random](const Choice& choice) mutable {
    const bool is_at_cas = choice.is_critical && !choice.is_at_call;
    if (is_at_cas && !random.one_in(4)) to_park &= ~(1U << choice.by_default);
    if (const unsigned left = to_park & choice.runnable; left != 0) {
      return static_cast<ThreadId>(std::countr_zero(left));
    }
    const bool has_others = (choice.runnable & ~(1U << laggard)) != 0;
    if (!choice.can_run(laggard) || !has_others) return choice.by_default;
    if (head_start > 0) {
      --head_start;
      return laggard;
    }
    if (choice.would_preempt && choice.by_default != laggard) {
      return choice.is_at_call && random.one_in(calls_per_turn) ? laggard : choice.by_default;
    }
    if (!random.one_in(stride)) return laggard;
    for (;;) {
      const auto thread = static_cast<ThreadId>(random.below(threads));
      if (thread != laggard && choice.can_run(thread)) return thread;
    }
  };
}

}  // namespace

Execution Explorer::execute(const TestCase& test, const Strategy& strategy) {
  Execution execution = execute_scheduled(make_, test, strategy, scheduler_);
  may_go_on_ = observer_(execution);
  return execution;
}

Execution Explorer::replay(const TestCase& test, const Schedule& schedule) {
  return execute(test, following(schedule));
}

std::optional<Execution> Explorer::sample(const TestCase& test, unsigned schedules,
                                          Random& random) {
  std::uint64_t steps = 0;
  for (unsigned tried = 0; tried < schedules && may_go_on_; ++tried) {
    Execution execution = execute(test, tried % 2 == 0 ? random_walk(random) : pct(random, steps));
    if (!execution.violation.empty()) return execution;
    steps = execution.steps;
  }
  return std::nullopt;
}

std::optional<Execution> Explorer::sample_lagging(const TestCase& test, unsigned schedules,
                                                  Random& random) {
  for (unsigned tried = 0; tried < schedules && may_go_on_; ++tried) {
    Execution execution = execute(test, lagging(random, test.threads.size()));
    if (!execution.violation.empty()) return execution;
  }
  return std::nullopt;
}

std::optional<Execution> Explorer::exhaust(const TestCase& test, unsigned preemptions) {
  Schedule prefix;
  return exhaust_from(test, prefix, preemptions);
}

// Runs `prefix` and then the defaults; then each way of adding one later switch to it.
std::optional<Execution> Explorer::exhaust_from(const TestCase& test, Schedule& prefix,
                                                unsigned preemptions) {
  if (!may_go_on_) return std::nullopt;
  std::vector<Choice> open;
  Strategy follow = following(prefix);
  Execution execution = execute(test, [&](const Choice& choice) {
    const bool is_later = prefix.empty() || choice.step > prefix.back().step;
    if (is_later && (preemptions > 0 || !choice.would_preempt)) open.push_back(choice);
    return follow(choice);
  });
  if (!execution.violation.empty()) return execution;

  for (const Choice& choice : open) {
    for (ThreadId thread = 0; thread < test.threads.size(); ++thread) {
      if (thread == choice.by_default || !choice.can_run(thread)) continue;
      prefix.push_back({choice.step, thread});
      auto found = exhaust_from(test, prefix, preemptions - (choice.would_preempt ? 1 : 0));
      if (found) return found;
      prefix.pop_back();
    }
  }
  return std::nullopt;
}

std::string to_text(const Schedule& schedule) {
  std::string text;
  for (const auto [step, thread] : schedule) text += fmt::format(",{}:{}", step, thread);
  return text.empty() ? "none" : text.substr(1);
}

Schedule parse_schedule(std::string_view text) {
  Schedule schedule;
  if (text == "none") return schedule;
  for (const std::string_view part : split(text, ',')) {
    const auto sides = split(part, ':');
    const auto step = to_number<std::uint64_t>(sides.front());
    const auto thread = to_number<ThreadId>(sides.back());
    if (sides.size() != 2 || !step || !thread || *thread >= max_history_threads ||
        (!schedule.empty() && *step <= schedule.back().step)) {
      throw InputError(fmt::format(
          "--schedule takes STEP:THREAD pairs in rising order, or 'none'; not '{}'", part));
    }
    schedule.push_back({*step, *thread});
  }
  return schedule;
}

}  // namespace graphbench
