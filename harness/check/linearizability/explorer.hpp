// Searches the schedules of a test case for a violation.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "harness/check/linearizability/execution.hpp"
#include "harness/check/linearizability/random_cases.hpp"
#include "harness/check/scheduler/rarity.hpp"

namespace graphbench {

class Explorer {
 public:
  /// Sees every execution, and ends the search by returning false.
  using Observer = std::function<bool(const Execution&)>;

  explicit Explorer(
      GraphFactory make, Observer observer = [](const Execution&) { return true; })
      : make_(make), observer_(std::move(observer)) {}

  bool may_go_on() const { return may_go_on_; }

  Execution replay(const TestCase& test, const Schedule& schedule);

  /// Random walks and PCT by turns. Returns the first violation.
  std::optional<Execution> sample(const TestCase& test, unsigned schedules, Random& random);

  /// Schedules in which whole operations pass between two steps of a thread: at rare sites, or
  /// all along.
  std::optional<Execution> sample_delays(const TestCase& test, unsigned schedules, Random& random);

  /// Every schedule with at most this many preemptions, each once.
  std::optional<Execution> exhaust(const TestCase& test, unsigned preemptions);

 private:
  Execution execute(const TestCase& test, const Strategy& strategy);
  std::optional<Execution> exhaust_from(const TestCase& test, Schedule& prefix,
                                        unsigned preemptions);

  GraphFactory make_;
  Observer observer_;
  bool may_go_on_ = true;
  Scheduler scheduler_;
  Rarity rarity_;
};

struct Counterexample {
  TestCase test;
  Execution execution;
};

/// Drops operations, threads and switches for as long as some violation remains, up to a time
/// limit.
void shrink(GraphFactory make, Counterexample& found);

/// As in "14:1,30:0", or "none".
std::string to_text(const Schedule& schedule);

/// Throws InputError.
Schedule parse_schedule(std::string_view text);

}  // namespace graphbench
