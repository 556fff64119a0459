#include "tests/simulate/gate.hpp"

#include <fstream>
#include <optional>

#include <fmt/format.h>

#include "harness/registry/registry.hpp"
#include "harness/simulate/projection.hpp"
#include "harness/system/console.hpp"
#include "workloads/random_graph.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

// A projection has no noise, but any change to the code reorders the threads, as another seed
// would.
constexpr double least_share_of_recorded = 0.8;

constexpr const char* record_command = "cmake --build build --target record_speed_ups";

std::string row_start(const GateCase& test) {
  return fmt::format("{}\t{}\t{}\t", test.implementation.name, test.mix, test.vertices);
}

// It starts with as few edges as the graph settles at, which saves loading the rest.
double projected_speed_up(const GateCase& test) {
  const SimulationSettings settings{.steps = 5'000'000, .finds_range = false};
  const InitialGraph initial = random_graph(test.vertices, test.vertices / 4, settings.seed);
  const auto rate = [&](unsigned threads) {
    const Cell cell{&test.implementation, parse_mix(test.mix).value_or(Mix{}), KeyPolicy::uniform,
                    threads};
    return project(cell, settings, initial).interval.ops_per_second();
  };
  return rate(56) / rate(1);
}

std::optional<double> recorded_speed_up(const GateCase& test) {
  std::ifstream file(RECORDED_SPEED_UPS);
  const std::string start = row_start(test);
  for (std::string row; std::getline(file, row);) {
    if (row.starts_with(start)) return to_number<double>(row.substr(start.size()));
  }
  return std::nullopt;
}

}  // namespace

std::vector<GateCase> gate_cases() {
  std::vector<GateCase> cases;
  for (const Implementation* graph : available_graphs()) {
    if (graph->is_by_name_only) continue;
    if (graph->can_be_simulated() && !graph->is_sequential) cases.push_back({*graph, "equal"});
  }
  cases.push_back({*find_implementation("owf-woh"), "lookup"});
  cases.push_back({*find_implementation("wf-hash"), "lookup"});
  cases.push_back({*find_implementation("wf-hash"), "lookup", 100'000});
  return cases;
}

std::string gate_failure(const GateCase& test) {
  const std::string name =
      fmt::format("{} ({}, {} vertices)", test.implementation.name, test.mix, test.vertices);
  const auto recorded = recorded_speed_up(test);
  if (!recorded) return fmt::format("{} has no recorded speed-up; run: {}", name, record_command);
  const double projected = projected_speed_up(test);
  if (projected >= least_share_of_recorded * *recorded) return "";
  return fmt::format(
      "the projected 56-thread speed-up of {} fell from {:.3g} to {:.3g}. 'graphbench simulate' "
      "names the contended lines; if the fall is meant, run: {}",
      name, *recorded, projected, record_command);
}

void record_speed_ups() {
  std::string table = fmt::format(
      "# Projected for the paper's machine, by: {}\nimpl\tmix\tvertices\t56 threads / 1\n",
      record_command);
  for (const GateCase& test : gate_cases()) {
    table += fmt::format("{}{:.3g}\n", row_start(test), projected_speed_up(test));
  }
  replace_file(RECORDED_SPEED_UPS, table);
  print_output(table);
}

}  // namespace graphbench
