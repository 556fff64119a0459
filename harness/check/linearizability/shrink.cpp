#include "harness/check/linearizability/explorer.hpp"

namespace graphbench {
namespace {

constexpr unsigned schedules_per_candidate = 2000;
constexpr std::size_t longest_small_script = 8;

// A long case has many candidates, each slow to search. So shrinking stops after this many steps.
constexpr std::uint64_t most_shrinking_steps = 200'000'000;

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
    for (std::ptrdiff_t index = 0; index + run <= std::ssize(schedule); ++index) {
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
  std::uint64_t steps = 0;
  Explorer explorer(make, [&](const Execution& execution) {
    return (steps += execution.steps) < most_shrinking_steps;
  });
  Random random(0);
  const bool uses_delays = make({.max_threads = 1})->is_from_library();
  while (try_smaller_case(explorer, found, uses_delays, random)) {
  }
  while (steps < 2 * most_shrinking_steps && try_fewer_switches(explorer, found)) {
  }
}

}  // namespace graphbench
