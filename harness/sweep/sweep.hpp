// A benchmark from its plan to its results file. Start reading this folder here.
#pragma once

#include <string>

#include "harness/results/results_file.hpp"
#include "harness/sweep/plan.hpp"
#include "harness/system/topology.hpp"

namespace graphbench {

struct Sweep {
  Plan plan;
  Destination destination;
  std::string command;
  std::string referee = {};  // The path of its socket, if there is one.
  bool is_dry_run = false;
  bool prints_json = false;  // Whether a dry run does.
};

/// Does the runs that the destination does not hold yet, and returns the exit status.
int run_sweep(Sweep sweep, const Topology& topology);

}  // namespace graphbench
