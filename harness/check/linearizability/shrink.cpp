#include "harness/check/linearizability/explorer.hpp"
#include "harness/system/stopwatch.hpp"

namespace graphbench {
namespace {

constexpr unsigned schedules_per_candidate = 2000;
constexpr std::size_t longest_small_script = 8;

// A long case has many candidates, each slow to search. This is well short of what passes for a
// hang.
constexpr double most_shrinking_seconds = 20;

std::vector<TestCase> smaller_cases(const TestCase& test) {
  std::vector<TestCase> cases;
  for (std::size_t thread = 0; thread < test.threads.size(); ++thread) {
    if (test.threads[thread].size() > longest_small_script) {
      Script& script = cases.emplace_back(test).threads[thread];
      script.resize(script.size() / 2);
    }
    if (test.threads.size() > 1) {
      auto& threads = cases.emplace_back(test).threads;
      threads.erase(threads.begin() + static_cast<std::ptrdiff_t>(thread));
    }
    for (std::ptrdiff_t index = 0; index < std::ssize(test.threads[thread]); ++index) {
      Script& script = cases.emplace_back(test).threads[thread];
      script.erase(script.begin() + index);
      if (const auto place = static_cast<std::size_t>(index);
          test.threads[thread][place].interleaved) {
        cases.emplace_back(test).threads[thread][place].interleaved.reset();
      }
    }
  }
  for (std::ptrdiff_t index = 0; index < std::ssize(test.setup); ++index) {
    Script& setup = cases.emplace_back(test).setup;
    setup.erase(setup.begin() + index);
  }
  return cases;
}

bool try_smaller_case(Explorer& explorer, Counterexample& found, bool uses_delays, Random& random) {
  // A long case gets less of a search.
  const auto schedules =
      static_cast<unsigned>(schedules_per_candidate / (1 + found.execution.steps / 1000));
  for (const TestCase& test : smaller_cases(found.test)) {
    if (!explorer.may_go_on()) break;
    std::optional<Execution> execution = explorer.replay(test, found.execution.schedule);
    if (execution->violation.empty()) {
      execution = uses_delays ? explorer.sample_delays(test, schedules / 2, random) : std::nullopt;
      if (!execution) execution = explorer.sample(test, schedules, random);
    }
    if (execution) {
      found = {test, *execution};
      return true;
    }
  }
  return false;
}

bool try_fewer_switches(Explorer& explorer, Counterexample& found) {
  const Schedule& schedule = found.execution.schedule;
  for (const std::ptrdiff_t run : {1, 2}) {
    for (std::ptrdiff_t index = 0; index + run <= std::ssize(schedule) && explorer.may_go_on();
         ++index) {
      Schedule fewer = schedule;
      fewer.erase(fewer.begin() + index, fewer.begin() + index + run);
      Execution execution = explorer.replay(found.test, fewer);
      if (!execution.violation.empty()) {
        found.execution = std::move(execution);
        return true;
      }
    }
  }
  return false;
}

}  // namespace

void shrink(GraphFactory make, Counterexample& found) {
  const Stopwatch stopwatch;
  Explorer explorer(make,
                    [&](const Execution&) { return stopwatch.seconds() < most_shrinking_seconds; });
  Random random(0);
  const bool uses_delays = make({.max_threads = 1})->is_from_library();
  while (try_smaller_case(explorer, found, uses_delays, random)) {
  }
  while (try_fewer_switches(explorer, found)) {
  }
}

}  // namespace graphbench
