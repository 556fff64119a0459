#include "harness/cli/commands.hpp"
#include "harness/cli/graph_options.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/results/document.hpp"
#include "harness/simulate/host.hpp"
#include "harness/simulate/machine_file.hpp"
#include "harness/simulate/records.hpp"
#include "harness/system/machine.hpp"
#include "workloads/input_error.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

constexpr const char* simulate_introduction = R"(Usage: graphbench simulate [OPTIONS]

Projects throughput by running the graphs' own source on a model of a machine. The figures are
projections, not measurements, and the same command always gives the same ones. JSON goes to
standard output, and a summary to standard error.
Exit status: 0 done, 1 a cell failed, 2 bad usage or input.

Examples:
  graphbench simulate --machine paper --impl paper --threads 1,14,28,56 --mix all
  graphbench simulate --impl wf-hash --threads 1,56 --mix lookup --vertices 100000 --no-range
  graphbench simulate --print-machine > mine.json; graphbench simulate --machine mine.json
)";

constexpr std::size_t max_jobs = 256;

Machine machine_named(const std::string& name, bool calibrates, const Topology& topology) {
  if (name == "host") return host_machine(topology, calibrates);
  if (calibrates) throw InputError("--calibrate needs --machine host");
  return name == "paper" ? paper_machine() : read_machine_file(name);
}

// One for each CPU, if they fit in half the memory.
std::size_t default_jobs(const Plan& plan, const Topology& topology) {
  const GraphSource& graph = *std::ranges::max_element(plan.graphs, {}, &GraphSource::vertices);
  const std::uint64_t bytes_per_job = (128 << 20) + 200 * (graph.vertices + graph.edges);
  return std::clamp<std::size_t>(physical_memory_bytes() / 2 / bytes_per_job, 1,
                                 std::min(topology.allowed_cpus().size(), max_jobs));
}

EntryJob projection_job(const Cell& cell, const Plan& plan, const SimulationSettings& settings) {
  const auto work = [cell, &plan, &settings](Heartbeat& heartbeat) {
    const GraphSource& source = plan.graph_of(cell);
    const bool is_fixed = source.fixed() != nullptr;
    const InitialGraph drawn =
        is_fixed ? InitialGraph{} : random_graph(source.vertices, source.edges, settings.seed);
    const InitialGraph& graph = is_fixed ? *source.fixed() : drawn;
    return projected_entry(cell, plan, project(cell, settings, graph, [&] { heartbeat.beat(); }));
  };
  return {"projecting " + describe(cell), work,
          [cell, &plan](const JobEnd& end) { return failed_projection(cell, plan, end.text); }};
}

}  // namespace

int simulate_command(CommandLine& line) {
  std::string machine = "paper";
  Plan plan;
  SimulationSettings settings;
  EntryJobs entries;
  Destination destination;
  line.text({"machine", "NAME", "paper, host, or a JSON file"}, machine);
  line.add({"print-machine", "", "print the machine as such a file, and simulate nothing"});
  line.add({"calibrate", "", "measure the latencies of --machine host again"});
  add_cell_options(line, plan, 1).shown_default = "the machine's CPUs";
  InitialGraphGroup graph(line);
  line.number({"steps", "N", "the length of a cell, in about as many accesses"}, settings.steps,
              10'000, 1'000'000'000'000);
  line.add({"no-range", "", "do not halve and double the constants, which takes most of the time"});
  line.number({"jobs", "N", "cells to simulate at once, which changes no figure"}, entries.at_once,
              1, max_jobs)
      .shown_default = "the allowed CPUs";
  add_output_options(line, destination);
  if (!line.parse(simulate_introduction)) return 0;

  check_cell_options(plan);
  keep_qualified(line, plan.implementations, "graphs that can be simulated",
                 &Implementation::can_be_simulated);
  if (plan.implementations.empty()) throw InputError("a build with sanitizers cannot simulate");
  ResultsFile file(destination);
  plan.graphs = graph.choose(plan);
  const Topology topology;
  settings.machine = machine_named(machine, line.has("calibrate"), topology);
  if (line.has("print-machine")) {
    file.write(machine_record(settings.machine));
    return 0;
  }

  settings.pin = plan.pin;
  settings.seed = plan.seed;
  settings.finds_range = !line.has("no-range");
  if (!line.has("threads")) plan.threads = {static_cast<unsigned>(settings.machine.cpus().size())};
  if (!line.has("jobs")) entries.at_once = default_jobs(plan, topology);
  for (const Cell& cell : plan.cells())
    entries.jobs.push_back(projection_job(cell, plan, settings));
  entries.table_heading = projection_heading(settings.machine);

  Json head = new_document("simulation", line.typed(), topology);
  head.update({{"machine", machine_record(settings.machine)}, {"steps", settings.steps}});
  return record_entries(file, head, entries);
}

}  // namespace graphbench
