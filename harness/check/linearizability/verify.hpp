// Checks an implementation's histories until its budget ends or one of them is wrong.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "harness/check/linearizability/explorer.hpp"
#include "harness/graph/implementation.hpp"

namespace graphbench {

struct VerifySettings {
  std::uint64_t seed = 1;
  double seconds = 0;                           // Unless `schedules` is set.
  std::optional<std::uint64_t> schedules = {};  // On real threads, one history for every 64.
  std::optional<TestCase> test = {};            // Only this case,
  std::optional<Schedule> schedule = {};        // and only this schedule of it.
  bool allows_snapshots = true;                 // In random cases, if the graph has them.
  bool shrinks = true;
  std::string program = "./graphbench";  // For the commands that replay a violation.
  std::function<void(const History&)> on_history = [](const History&) {};
};

struct Violation {
  std::string reason;
  std::string timeline;
  std::string replay;  // A command.
};

struct Verification {
  std::uint64_t schedules = 0;
  std::uint64_t threaded = 0;
  std::uint64_t large = 0;  // Cases of large_case.hpp, which leave no history.
  std::optional<Violation> violation;
};

Verification verify(const Implementation& implementation, const VerifySettings& settings);

/// Runs the same cases in the same order. Real threads need not interleave as they did.
std::string rerun_command(const Implementation& implementation, const VerifySettings& settings);

}  // namespace graphbench
