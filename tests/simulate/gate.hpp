// The scalability gate: projected speed-ups on the paper's machine, against their recorded values.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/graph/implementation.hpp"

namespace graphbench {

struct GateCase {
  Implementation implementation;
  std::string mix;
  std::uint32_t vertices = 1000;
};

std::vector<GateCase> gate_cases();

/// Why the case fails the gate, or nothing if it passes.
std::string gate_failure(const GateCase& test);

/// Replaces the recorded values with today's, and prints them.
void record_speed_ups();

}  // namespace graphbench
