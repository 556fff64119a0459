#include "harness/check/linearizability/explorer.hpp"

namespace graphbench {
namespace {

constexpr unsigned schedules_per_candidate = 2000;

std::vector<TestCase> smaller_cases(const TestCase& test) {
  std::vector<TestCase> cases;
  for (std::size_t thread = 0; thread < test.threads.size(); ++thread) {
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

bool try_smaller_case(Explorer& explorer, Counterexample& found, Random& random) {
  for (const TestCase& test : smaller_cases(found.test)) {
    std::optional<Execution> execution = explorer.replay(test, found.execution.schedule);
    if (execution->violation.empty()) {
      execution = explorer.sample(test, schedules_per_candidate, random);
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
  Explorer explorer(make);
  Random random(0);
  while (try_smaller_case(explorer, found, random)) {
  }
  while (try_fewer_switches(explorer, found)) {
  }
}

}  // namespace graphbench
