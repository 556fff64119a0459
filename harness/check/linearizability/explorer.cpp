#include "harness/check/linearizability/explorer.hpp"

#include <algorithm>
#include <array>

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

/// `threads` has a bit for each to choose from.
ThreadId any_of(unsigned threads, Random& random) {
  for (;;) {
    const auto thread = static_cast<ThreadId>(random.below(max_history_threads));
    if ((threads >> thread & 1) != 0) return thread;
  }
}

/// Switches at random, and most readily at the points where a delay does most harm.
Strategy random_walk(Random& random) {
  const std::uint64_t odds = std::uint64_t{2} << random.below(8);
  const std::uint64_t critical_odds = std::min(odds, std::uint64_t{2} << random.below(3));
  return [&random, odds, critical_odds](const Choice& choice) {
    if (choice.would_preempt && !random.one_in(choice.is_critical ? critical_odds : odds)) {
      return choice.by_default;
    }
    return any_of(choice.runnable, random);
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

/// Threads take turns at random, each at a pace of its own. A turn is a few steps, or lasts until
/// the next CAS, or is a few whole operations. So eras pass and nodes are freed between each two
/// steps of a slow thread, and others act on what is long out of date. That takes many preemptions
/// of some threads and none of the rest, which the two strategies above seldom make.
Strategy paced(Random& random, std::size_t threads) {
  enum class Unit : std::uint8_t { step, cas, call };
  struct Pace {
    Unit unit;
    std::uint64_t length;  // Of a turn, on average.
  };
  const auto any_pace = [&] {
    return Pace{static_cast<Unit>(random.below(3)), std::uint64_t{1} << random.below(3)};
  };
  std::array<Pace, max_history_threads> paces{};
  if (random.one_in(3)) {
    std::ranges::generate(paces, any_pace);
  } else {
    paces.fill({random.one_in(2) ? Unit::cas : Unit::call, std::uint64_t{1} << random.below(2)});
    paces[random.below(threads)].unit = Unit::step;
  }
  return [paces, &random, was_at_cas = false](const Choice& choice) mutable {
    const bool is_at_cas = choice.is_critical && !choice.is_at_call;
    // A run of them is the freezing of a leaf, and counts as one.
    const bool is_at_first_cas = !std::exchange(was_at_cas, is_at_cas) && is_at_cas;
    const auto [unit, length] = paces[choice.by_default];
    const bool may_end =
        unit == Unit::step || (unit == Unit::cas ? is_at_first_cas : choice.is_at_call);
    if (choice.would_preempt && !(may_end && random.one_in(length))) return choice.by_default;
    // Short turns and long ones, so that it can cross to a window and then stop in it.
    if (unit == Unit::step) paces[choice.by_default].length = std::uint64_t{2} << random.below(5);
    const unsigned others = choice.runnable & ~(1U << choice.by_default);
    return any_of(choice.would_preempt && others != 0 ? others : choice.runnable, random);
  };
}

/// A thread is preempted at a rare site, and sleeps there while the others make whole operations.
Strategy aimed(Random& random, Rarity& rarity) {
  const std::uint64_t period = std::uint64_t{1} << (15 + random.below(6));
  const std::uint64_t calls_per_sleep = std::uint64_t{1} << random.below(4);
  unsigned asleep = 0;
  return [=, &random, &rarity](const Choice& choice) mutable {
    if (choice.would_preempt && !choice.is_at_call) {
      if (!rarity.strikes(choice.site, period, random)) return choice.by_default;
      asleep |= 1U << choice.by_default;
    } else if (random.one_in(calls_per_sleep)) {
      asleep &= static_cast<unsigned>(random.next());
    }
    const unsigned awake = choice.runnable & ~asleep;
    const unsigned others = choice.runnable & ~(1U << choice.by_default);
    const ThreadId thread = any_of(awake != 0    ? awake
                                   : others != 0 ? others
                                                 : choice.runnable,
                                   random);
    asleep &= ~(1U << thread);
    return thread;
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

std::optional<Execution> Explorer::sample_delays(const TestCase& test, unsigned schedules,
                                                 Random& random) {
  for (unsigned tried = 0; tried < schedules && may_go_on_; ++tried) {
    Execution execution =
        execute(test, tried % 2 == 0 ? paced(random, test.threads.size()) : aimed(random, rarity_));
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
