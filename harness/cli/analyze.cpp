#include <algorithm>
#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/analyze/analysis.hpp"
#include "harness/analyze/records.hpp"
#include "harness/cli/commands.hpp"
#include "harness/cli/graph_source.hpp"
#include "harness/document.hpp"
#include "harness/sweep/records.hpp"
#include "harness/system/files.hpp"
#include "workloads/input_error.hpp"
#include "workloads/memory_limit.hpp"
#include "workloads/rmat.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr const char* analyze_introduction = R"(Usage: graphbench analyze [OPTIONS]

Times scan, BFS, PageRank and connected components on snapshots of wf-hash, while writers change the
graph. Each is also timed on a static CSR of the same snapshot, whose answer it must match. JSON
goes to standard output, and a summary to standard error.
Exit status: 0 done, 1 a check failed, 2 bad usage or input.

Examples:
  graphbench analyze --scale 18 --writers 1
  graphbench analyze --graph wiki-Vote.txt --writers 0,1,4 --kernels scan,bfs
)";

constexpr unsigned max_writers = 1024;

// The input and its shuffled copy, the graph and the CSR need at least this much.
constexpr std::uint64_t least_analysis_bytes_per_edge = 32;
constexpr std::uint64_t least_analysis_bytes_per_vertex = 64;

const std::vector<OptionSpec> analyze_options = [] {
  std::vector<OptionSpec> options = {
      {"writers", "LIST", "how many threads update the graph meanwhile [0]"},
      {"kernels", "LIST",
       "index, scan, bfs, pagerank, components, copy, scan-by-key, bfs-by-key, live-scan, "
       "live-lookups, live-batch, or all [all]"},
      {"runs", "N", "of each kernel [5]"},
      {"duration", "SECONDS", "of each timing of the writers [0.5]"},
      {"seed", "N", "of the graph, the searches and the lookups [1]"},
      {"scale", "N", "the R-MAT graph has 2^N vertices [16]"},
      {"edge-factor", "N", "and N times as many edges, less repeats [16]"}};
  // Those that mean the same as in a benchmark.
  for (const OptionSpec& option : benchmark_command.usage.options) {
    const std::string_view name = option.name;
    if (name.starts_with("graph") || name == "undirected" || name == "pin" || name == "out" ||
        name == "overwrite") {
      options.push_back(option);
    }
  }
  return options;
}();

std::vector<unsigned> writer_count(std::string_view text) {
  const auto count = to_number<unsigned>(text);
  return count && *count <= max_writers ? std::vector{*count} : std::vector<unsigned>{};
}

std::vector<const Kernel*> kernels_named(std::string_view name) {
  std::vector<const Kernel*> found;
  for (const Kernel& kernel : all_kernels()) {
    if (name == "all" || name == kernel.name) found.push_back(&kernel);
  }
  return found;
}

AnalysisPlan parse_analysis_plan(const Arguments& arguments) {
  std::string names = "a comma list of";
  for (const Kernel& kernel : all_kernels()) names += fmt::format(" {},", kernel.name);
  const AnalysisPlan defaults;
  return {.kernels = arguments.list("kernels", "all", names + " or all", kernels_named),
          .writers = arguments.list("writers", "0",
                                    fmt::format("a comma list of counts from 0 to {}", max_writers),
                                    writer_count),
          .runs = static_cast<unsigned>(arguments.integer("runs", defaults.runs, 1, 100'000)),
          .duration = arguments.number("duration", defaults.duration, 0.001, 1e6),
          .seed = arguments.integer("seed", defaults.seed, 0, ~std::uint64_t{0})};
}

void require_room(std::string_view what, std::uint64_t vertices, std::uint64_t edges) {
  const std::uint64_t bytes =
      vertices * least_analysis_bytes_per_vertex + edges * least_analysis_bytes_per_edge;
  if (bytes <= memory_limit_bytes()) return;
  throw InputError(fmt::format("{}: {} vertices and {} edges need over {} MiB, and there are {}",
                               what, vertices, edges, bytes >> 20, memory_limit_bytes() >> 20));
}

/// Returns the graph, and describes it in `document`.
InitialGraph analysis_graph(const Arguments& arguments, std::uint64_t seed, Json& document) {
  for (const char* option : {"scale", "edge-factor"}) {
    if (!arguments.has("graph") || !arguments.has(option)) continue;
    throw InputError(
        fmt::format("--{} is for an R-MAT graph, and does not go with --graph", option));
  }
  GraphSource source = choose_graph(arguments);
  if (source.file) {
    require_room("--graph", source.vertices, source.edges);
    document["graph"] = graph_record(source);
    return std::move(source.file->graph);
  }
  const auto scale = static_cast<unsigned>(arguments.integer("scale", 16, 1, max_rmat_scale));
  const auto factor = static_cast<unsigned>(arguments.integer("edge-factor", 16, 0, 4096));
  require_room("--scale", std::uint64_t{1} << scale, std::uint64_t{factor} << scale);
  InitialGraph graph = rmat_graph(scale, factor, seed);
  document["graph"] =
      graph_record({fmt::format("rmat-{}", scale), graph.vertices, graph.edges.size(), false, {}});
  document["graph"].update({{"scale", scale}, {"edge_factor", factor}});
  fmt::print(stderr, "R-MAT of scale {}: {} vertices, {} edges\n", scale, graph.vertices,
             graph.edges.size());
  return graph;
}

int run_analyze(const Arguments& arguments) {
  const Topology topology;
  const AnalysisPlan plan = parse_analysis_plan(arguments);
  const auto asked = static_cast<PinPolicy>(arguments.choice("pin", pin_policy_names));
  const PinPolicy pin = topology.is_this_machine() ? asked : PinPolicy::none;
  const std::vector<unsigned> cpus =
      assign_cpus(topology.allowed_cpus(), pin, std::ranges::max(plan.writers) + 1);
  const Destination destination = parse_destination(arguments);
  guard_existing_results(destination);

  Json document = new_document("analysis", arguments.command_line(), topology);
  const InitialGraph graph = analysis_graph(arguments, plan.seed, document);
  document.update({{"seed", plan.seed},
                   {"duration", plan.duration},
                   {"cpus", cpus},
                   {"complete", false},
                   {"error", nullptr}});
  AnalysisResults results;
  const auto updated = [&]() -> const Json& {
    document.update(analysis_record(results, topology.allowed_cpus().size()));
    return document;
  };
  reserve(destination, updated());

  AnalysisHooks hooks;
  if (!cpus.empty()) hooks.pin_thread = [&](unsigned one) { topology.pin_this_thread(cpus[one]); };
  hooks.before_run = [&](unsigned writers, unsigned run) {
    checkpoint(destination, updated());
    fmt::print(stderr, "[{}/{}] {} writer{}\n", run + 1, plan.runs, writers,
               writers == 1 ? "" : "s");
  };
  try {
    analyze(graph, plan, hooks, results);
    document["complete"] = true;
  } catch (const std::bad_alloc&) {
    document["error"] = "out of memory";
  } catch (const std::exception& error) {
    document["error"] = error.what();
  }

  fmt::print(stderr, "{}", analysis_table(updated()));
  try {
    deliver(destination, document);
  } catch (const std::system_error& error) {
    print_output(to_text(document));
    throw std::runtime_error(fmt::format("{}; the results are on standard output", error.what()));
  }
  if (!document["error"].is_null()) throw std::runtime_error(document["error"].get<std::string>());
  const auto is_valid = [](const Json& entry) { return entry.at("valid").get<bool>(); };
  return std::ranges::all_of(document["results"], is_valid) ? 0 : 1;
}

}  // namespace

const Command analyze_command = {{analyze_introduction, analyze_options}, run_analyze};

}  // namespace graphbench
