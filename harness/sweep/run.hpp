// One run as a results file has it. docs/results.md describes the fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "harness/results/conversions.hpp"
#include "harness/run/disturbance.hpp"
#include "harness/run/run_result.hpp"

namespace graphbench {

struct Run {
  std::uint64_t index = 0;
  std::uint64_t seed = 0;
  std::optional<std::string> error;
  std::optional<RunResult> measured;  // A run that only failed its check has one too.

  /// A valid run has a measurement, with its `end`.
  bool is_valid() const { return !error; }

  bool was_suspended() const { return measured && measured->disturbed == suspended_reason; }
};

void to_json(Json& json, const NamedCounters& counters);
void from_json(const Json& json, NamedCounters& counters);

void to_json(Json& json, const Run& run);

/// Throws Json::exception or InputError if `json` is no run.
void from_json(const Json& json, Run& run);

}  // namespace graphbench
