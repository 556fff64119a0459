#pragma once

#include "harness/simulate/model/machine.hpp"

namespace graphbench {

/// The CPUs that this process may use, as a machine. No two measurements agree exactly, so the
/// first is kept in the user's cache directory, and used until `measures_again`.
Machine host_machine(const Topology& topology, bool measures_again);

}  // namespace graphbench
