// Measures this machine's latencies. Each is a median, since a shared machine has bad moments.
#pragma once

#include <optional>

#include "harness/simulate/model/machine.hpp"

namespace graphbench {

/// A CPU, and another at each distance from it that the machine has.
struct CalibrationCpus {
  unsigned first = 0;
  std::optional<unsigned> sibling, same_socket, other_socket;
};

/// Replaces the constants that can be measured here, given the sizes of the caches. Takes a second
/// or two.
void calibrate(Machine& machine, const Topology& topology, const CalibrationCpus& cpus);

}  // namespace graphbench
