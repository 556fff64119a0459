#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/cli/commands.hpp"
#include "harness/cli/graph_source.hpp"
#include "harness/document.hpp"
#include "harness/simulate/host.hpp"
#include "harness/simulate/job_pool.hpp"
#include "harness/simulate/machine_file.hpp"
#include "harness/simulate/records.hpp"
#include "harness/sweep/display.hpp"
#include "harness/system/files.hpp"
#include "harness/system/interrupts.hpp"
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

constexpr OptionSpec simulate_options[] = {
    {"machine", "NAME", "paper, host, or a JSON file [paper]"},
    {"print-machine", nullptr, "print the machine as such a file, and simulate nothing"},
    {"calibrate", nullptr, "measure the latencies of --machine host again"},
    {"impl", "LIST", "names from 'graphbench list', paper or all [owf-woh]"},
    {"threads", "LIST", "thread counts [the machine's CPUs]"},
    {"mix", "LIST", "lookup, equal, update, all, or six percentages joined by ':' [equal]"},
    {"keys", "LIST", "uniform, steady, zipf or grow [uniform]"},
    {"zipf-exponent", "X", "the skew of --keys zipf [0.99]"},
    {"seed", "N", "of the graph and the operations [1]"},
    {"vertices", "N", "of the random initial graph [1000]"},
    {"edges", "N", "[124.875 a vertex, at most an eighth of the pairs]"},
    {"graph", "FILE", "start from a graph file"},
    {"undirected", nullptr, "add the reverse of each of the file's edges"},
    {"pin", "POLICY", "cores, compact, scatter or none [cores]"},
    {"reclaim", "POLICY", "epoch, or none as in the paper [epoch]"},
    {"max-fail", "N", "fast-path failures before the slow path [20]"},
    {"steps", "N", "the length of a cell, in about as many accesses [20000000]"},
    {"no-range", nullptr, "do not halve and double the constants, which takes most of the time"},
    {"jobs", "N", "cells to simulate at once, which changes no figure [the allowed CPUs]"},
    {"out", "FILE", "write the JSON here, after every cell"},
    {"overwrite", nullptr, "replace what --out holds"},
};

Machine choose_machine(const Arguments& arguments, const Topology& topology) {
  const std::string name = arguments.text("machine", "paper");
  if (name == "host") return host_machine(topology, arguments.has("calibrate"));
  if (arguments.has("calibrate")) throw InputError("--calibrate needs --machine host");
  return name == "paper" ? paper_machine() : read_machine_file(name);
}

Plan parse_simulation_plan(const Arguments& arguments, const Topology& topology) {
  Plan plan = parse_plan(arguments, topology);
  if (arguments.has("impl")) {
    plan.implementations = arguments.implementations_that("graphs that can be simulated",
                                                          &Implementation::can_be_simulated);
  }
  if (plan.implementations.empty() || !plan.implementations.front()->can_be_simulated()) {
    throw InputError("a build with sanitizers cannot simulate");
  }
  plan.graph = choose_graph(arguments);
  if (std::ranges::count(plan.keys, KeyPolicy::steady) != 0) require_steady_pairs(plan.graph);
  return plan;
}

// One for each CPU, if they fit in half the memory.
std::uint64_t default_jobs(const GraphSource& graph, const Topology& topology) {
  const std::uint64_t bytes_per_job = (128 << 20) + 200 * (graph.vertices + graph.edges);
  return std::clamp<std::uint64_t>(physical_memory_bytes() / 2 / bytes_per_job, 1,
                                   std::min<std::size_t>(topology.allowed_cpus().size(), 256));
}

// In the cell's own process.
std::string simulate_cell(const Cell& cell, const GraphSource& source,
                          const SimulationSettings& settings, Heartbeat& heartbeat) {
  const InitialGraph drawn =
      source.file ? InitialGraph{} : random_graph(source.vertices, source.edges, settings.seed);
  return to_text(projection_record(project(cell, settings, source.file ? source.file->graph : drawn,
                                           [&] { heartbeat.beat(); })));
}

// Rough: the display corrects it as cells finish.
double simulation_seconds(const Cell& cell, const OverheadModel& model,
                          const SimulationSettings& settings) {
  const double ns_per_step = settings.finds_range ? 70 : 20;
  return 2 * model.load_seconds(*cell.implementation) +
         static_cast<double>(settings.steps) * ns_per_step * 1e-9;
}

/// Returns false if it was interrupted.
bool simulate_cells(const Plan& plan, const SimulationSettings& settings, std::size_t jobs,
                    const Destination& destination, Json& document) {
  const std::vector<Cell> cells = plan.cells();
  const OverheadModel model(plan);
  double seconds = 0;
  for (const Cell& cell : cells) seconds += simulation_seconds(cell, model, settings);
  ProgressDisplay display(Forecast(cells.size(), 0, seconds));
  const auto job = [&](std::size_t index, Heartbeat& heartbeat) {
    return simulate_cell(cells[index], plan.graph, settings, heartbeat);
  };
  JobPool pool(cells.size(), jobs, job, check_timeout_seconds);
  for (const Cell& cell : cells) {
    display.begin_run("projecting " + describe(cell), simulation_seconds(cell, model, settings));
    const JobEnd end = pool.next([&] {
      display.refresh();
      return interrupt_signal() == 0;
    });
    if (end.kind == JobEnd::Kind::cancelled) break;
    Json entry = simulated_cell_record(cell, plan);
    entry.update(end.kind == JobEnd::Kind::returned ? Json::parse(end.text)
                                                    : Json{{"error", end.text}});
    display.end_run(entry);
    document["results"].push_back(entry);
    checkpoint(destination, document);
  }
  display.clear();
  return document["results"].size() == cells.size();
}

int run_simulate(const Arguments& arguments) {
  const Topology topology;
  Plan plan = parse_simulation_plan(arguments, topology);
  const Destination destination = parse_destination(arguments);
  guard_existing_results(destination);
  SimulationSettings settings{.run = plan.settings,
                              .pin = plan.pin,
                              .seed = plan.seed,
                              .finds_range = !arguments.has("no-range")};
  settings.steps = arguments.integer("steps", settings.steps, 10'000, 1'000'000'000'000);
  const std::size_t jobs = arguments.integer("jobs", default_jobs(plan.graph, topology), 1, 256);
  settings.machine = choose_machine(arguments, topology);
  if (arguments.has("print-machine")) {
    reserve(destination, machine_record(settings.machine));
    deliver(destination, machine_record(settings.machine));
    return 0;
  }
  if (!arguments.has("threads")) {
    plan.threads = {static_cast<unsigned>(settings.machine.cpus().size())};
  }

  Json document = new_document("simulation", arguments.command_line(), topology);
  document["machine"] = machine_record(settings.machine);
  document["steps"] = settings.steps;
  document["complete"] = false;
  document["results"] = Json::array();
  reserve(destination, document);

  catch_interrupts();
  try {
    document["complete"] = simulate_cells(plan, settings, jobs, destination, document);
    deliver(destination, document);
  } catch (const std::system_error& error) {
    print_output(to_text(document));
    throw std::runtime_error(
        fmt::format("{}; the cells so far are on standard output", error.what()));
  }
  fmt::print(stderr, "\n{}", projection_table(document));
  if (document["complete"] == false) return 128 + interrupt_signal();
  const auto is_valid = [](const Json& entry) { return entry.at("valid").get<bool>(); };
  return std::ranges::all_of(document["results"], is_valid) ? 0 : 1;
}

}  // namespace

const Command simulate_command = {{simulate_introduction, simulate_options}, run_simulate};

}  // namespace graphbench
