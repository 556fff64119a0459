// One cell of a simulation: load a graph, let it settle, and project its throughput.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "harness/run/census.hpp"
#include "harness/run/timed_run.hpp"
#include "harness/simulate/contention.hpp"
#include "harness/simulate/model/simulator.hpp"

namespace graphbench {

struct SimulationSettings {
  Machine machine = paper_machine();
  PinPolicy pin = PinPolicy::cores;
  std::uint64_t seed = 1;
  std::uint64_t steps = 20'000'000;
  bool finds_range = true;
};

/// The projected rates with one constant changed.
struct Sensitivity {
  Constant constant;
  double halved;
  double doubled;
};

struct Projection {
  std::vector<unsigned> cpus;
  std::uint64_t settling_updates = 0;
  Interval interval;
  std::vector<Sensitivity> sensitivities;  // Constants that account for no time are left out.
  std::vector<ContendedLines> contended;
  Census end;
};

/// With `finds_range` it forks, so the caller must have no other threads. Throws if the graph
/// fails.
Projection project(
    const Cell& cell, const SimulationSettings& settings, const InitialGraph& initial,
    const std::function<void()>& on_progress = [] {});

}  // namespace graphbench
