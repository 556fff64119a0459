#include "harness/check/linearizability/verify.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "harness/check/linearizability/large_case.hpp"
#include "harness/check/linearizability/linearizability.hpp"
#include "harness/system/stopwatch.hpp"

namespace graphbench {
namespace {

constexpr unsigned schedules_per_round = 64;
constexpr unsigned small_cases_per_round = 3;
constexpr unsigned schedules_per_small_case = 16;
constexpr unsigned cyclic_cases_per_round = 4;
constexpr unsigned schedules_per_cyclic_case = 4;
static_assert(small_cases_per_round * schedules_per_small_case +
                  cyclic_cases_per_round * schedules_per_cyclic_case ==
              schedules_per_round);
constexpr std::uint64_t rounds_per_large_case = 8;
constexpr std::uint64_t rounds_per_exhaustion = 256;
constexpr unsigned longest_threaded_script = 200;

// Longer cases get one preemption: the number of schedules is about steps^preemptions.
constexpr std::uint64_t most_steps_for_two_preemptions = 160;

std::string timeline_of(const Execution& execution, std::size_t context = 0) {
  const bool is_answer_wrong = execution.violation == not_linearizable;
  return timeline(is_answer_wrong ? essence_of(execution.history, context) : execution.history);
}

std::string command_for(const Implementation& implementation, const VerifySettings& settings) {
  return fmt::format("{} verify --impl {}", settings.program, implementation.name);
}

class Verifier {
 public:
  Verifier(const Implementation& implementation, const VerifySettings& settings)
      : implementation_(implementation),
        settings_(settings),
        takes_snapshots_(settings.allows_snapshots && implementation.has_snapshots()),
        is_from_library_(implementation.is_from_library()),
        extras_(implementation.extras()),
        explorer_(implementation.make_scheduled, [this](const Execution& execution) {
          ++found_.schedules;
          settings_.on_history(execution.history);
          return has_budget();
        }) {}

  Verification run() {
    if (settings_.test && settings_.schedule) {
      const Execution execution = explorer_.replay(*settings_.test, *settings_.schedule);
      if (!execution.violation.empty()) report({*settings_.test, execution});
      return found_;
    }
    for (std::uint64_t round = 0; !found_.violation && (round == 0 || has_budget()); ++round) {
      Random random(settings_.seed, round);
      if (implementation_.is_schedulable()) run_scheduled(round, random);
      if (!found_.violation && uses_real_threads()) run_threaded(random);
      if (!found_.violation && is_from_library_ && !settings_.test &&
          round % rounds_per_large_case == rounds_per_large_case - 1) {
        run_large(random);
      }
    }
    return found_;
  }

 private:
  bool has_budget() const {
    if (!settings_.schedules) return stopwatch_.seconds() < settings_.seconds;
    return (implementation_.is_schedulable()
                ? found_.schedules
                : found_.threaded * schedules_per_round) < *settings_.schedules;
  }

  // A printed graph would fail there at once, in a long history that cannot be shrunk or replayed.
  bool uses_real_threads() const {
    return !settings_.test && !(implementation_.is_printed && implementation_.is_schedulable());
  }

  TestCase with_features(TestCase test, Random& random) const {
    if (is_from_library_) add_library_features(test, random);
    add_extras(test, extras_, random);
    return test;
  }

  TestCase draw_case(Random& random, CaseSize size) const {
    return with_features(draw_scripts(random, size), random);
  }

  TestCase draw_scripts(Random& random, CaseSize size) const {
    if (implementation_.is_printed) return plain_random_case(random, size);
    if (!takes_snapshots_ || random.one_in(2)) return random_case(random, size);
    const bool is_scheduled = size.longest_script != longest_threaded_script;
    if (is_scheduled && size.threads > 2 && random.one_in(2))
      return crowded_case(random, size.threads);
    TestCase test = random_case(random, size);
    add_snapshots(test, random);
    return test;
  }

  TestCase draw_small_case(Random& random, bool is_for_exhaustion) const {
    const auto threads = static_cast<unsigned>(2 + random.below(is_for_exhaustion ? 2 : 3));
    const CaseSize size{threads, (is_for_exhaustion ? 4 : 7) - threads};
    return settings_.test ? *settings_.test : draw_case(random, size);
  }

  TestCase draw_cyclic_case(Random& random) const {
    if (settings_.test) return *settings_.test;
    const auto threads = static_cast<unsigned>(2 + random.below(max_history_threads - 1));
    return with_features(cyclic_case(random, threads, takes_snapshots_ && random.one_in(2)),
                         random);
  }

  void run_scheduled(std::uint64_t round, Random& random) {
    if (round % rounds_per_exhaustion == rounds_per_exhaustion / 4) {
      const TestCase test = draw_small_case(random, true);
      const bool is_short = explorer_.replay(test, {}).steps <= most_steps_for_two_preemptions;
      return judge(test, explorer_.exhaust(test, is_short ? 2 : 1));
    }
    // Delays and cycles are aimed at reclamation, and a printed graph has none.
    if (implementation_.is_printed) {
      const TestCase test = draw_small_case(random, false);
      return judge(test, explorer_.sample(test, schedules_per_round, random));
    }
    for (unsigned drawn = 0; drawn < small_cases_per_round && !found_.violation; ++drawn) {
      const TestCase test = draw_small_case(random, false);
      auto violation = explorer_.sample(test, schedules_per_small_case / 2, random);
      if (!violation)
        violation = explorer_.sample_delays(test, schedules_per_small_case / 2, random);
      judge(test, violation);
    }
    for (unsigned drawn = 0; drawn < cyclic_cases_per_round && !found_.violation; ++drawn) {
      const TestCase test = draw_cyclic_case(random);
      judge(test, explorer_.sample_delays(test, schedules_per_cyclic_case, random));
    }
  }

  void judge(const TestCase& test, const std::optional<Execution>& violation) {
    if (!violation) return;
    Counterexample example{test, *violation};
    if (settings_.shrinks) shrink(implementation_.make_scheduled, example);
    // Once more in the observer's sight, so that the last history is the one that is reported.
    explorer_.replay(example.test, example.execution.schedule);
    report(example);
  }

  void run_threaded(Random& random) {
    const auto threads = static_cast<unsigned>(2 + random.below(max_history_threads - 1));
    const CaseSize size{implementation_.is_sequential ? 1 : threads, longest_threaded_script};
    const Execution execution = execute_on_threads(implementation_.make, draw_case(random, size));
    ++found_.threaded;
    settings_.on_history(execution.history);
    if (execution.violation.empty()) return;
    found_.violation = {execution.violation + ", on real threads", timeline_of(execution),
                        rerun_command(implementation_, settings_)};
  }

  void run_large(Random& random) {
    const LargeCase test =
        random_large_case(random, implementation_.family == Family::paper, takes_snapshots_);
    const bool is_on_threads =
        !implementation_.is_schedulable() || (random.one_in(4) && !implementation_.is_sequential);
    const std::string reason =
        is_on_threads ? run_large_on_threads(implementation_.make, test, random)
                      : run_large_scheduled(implementation_.make_scheduled, test, rarity_, random);
    ++found_.large;
    if (reason.empty()) return;
    found_.violation = {fmt::format("{}, in large case {}{}", reason, found_.large,
                                    is_on_threads ? ", on real threads" : ""),
                        "", rerun_command(implementation_, settings_)};
  }

  void report(const Counterexample& example) {
    // An operation that changes nothing may still be the cause, so only the read-out is thinned.
    const std::size_t events = example.execution.history.size();
    const std::size_t scripted = events - std::min(events, example.test.probes(extras_).size());
    found_.violation = {
        example.execution.violation, timeline_of(example.execution, scripted),
        fmt::format("{} --case '{}' --schedule {}", command_for(implementation_, settings_),
                    to_text(example.test), to_text(example.execution.schedule))};
  }

  const Implementation& implementation_;
  const VerifySettings& settings_;
  bool takes_snapshots_;
  bool is_from_library_;
  Extras extras_;
  Rarity rarity_;  // Of the large cases.
  Explorer explorer_;
  Verification found_;
  Stopwatch stopwatch_;
};

}  // namespace

Verification verify(const Implementation& implementation, const VerifySettings& settings) {
  return Verifier(implementation, settings).run();
}

std::string rerun_command(const Implementation& implementation, const VerifySettings& settings) {
  std::string command =
      fmt::format("{} --seed {}", command_for(implementation, settings), settings.seed);
  if (!settings.allows_snapshots) command += " --no-snapshots";
  if (settings.test) command += fmt::format(" --case '{}'", to_text(*settings.test));
  if (settings.schedule) return command + " --schedule " + to_text(*settings.schedule);
  return command + (settings.schedules ? fmt::format(" --schedules {}", *settings.schedules)
                                       : fmt::format(" --seconds {:g}", settings.seconds));
}

}  // namespace graphbench
