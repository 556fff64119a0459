// A machine as JSON. docs/simulation.md describes the format.
#pragma once

#include <string>

#include "harness/results/json.hpp"
#include "harness/simulate/model/machine.hpp"

namespace graphbench {

Json machine_record(const Machine& machine);

/// Throws InputError, naming the file and the field.
Machine read_machine_file(const std::string& path);

}  // namespace graphbench
