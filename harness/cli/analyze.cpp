#include <algorithm>

#include <nlohmann/json.hpp>

#include "harness/analyze/analysis.hpp"
#include "harness/analyze/records.hpp"
#include "harness/cli/commands.hpp"
#include "harness/cli/graph_options.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/results/document.hpp"
#include "harness/sweep/records.hpp"
#include "harness/system/console.hpp"
#include "harness/system/interrupts.hpp"
#include "workloads/input_error.hpp"
#include "workloads/memory_limit.hpp"
#include "workloads/rmat.hpp"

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

// The input and its shuffled copy, the graph and the CSR need at least this much.
constexpr std::uint64_t least_analysis_bytes_per_edge = 32;
constexpr std::uint64_t least_analysis_bytes_per_vertex = 64;

std::vector<const Kernel*> kernels_named(std::string_view name) {
  std::vector<const Kernel*> found;
  for (const Kernel& kernel : all_kernels()) {
    if (name == "all" || name == kernel.name) found.push_back(&kernel);
  }
  return found;
}

void add_analysis_options(CommandLine& line, AnalysisPlan& plan) {
  line.numbers({"writers", "LIST", "how many threads update the graph meanwhile"}, plan.writers, 0,
               0, 1024);
  std::string names;
  for (const Kernel& kernel : all_kernels()) names += fmt::format("{}, ", kernel.name);
  line.list({"kernels", "LIST", names + "or all"}, plan.kernels, "all",
            "a comma list of " + names + "or all", kernels_named);
  line.number({"runs", "N", "of each kernel"}, plan.runs, 1, 100'000);
  line.number({"duration", "SECONDS", "of each timing of the writers"}, plan.duration, 0.001, 1e6);
  add_seed_option(line, plan.seed, "of the graph, the searches and the lookups");
}

void require_room(std::string_view what, std::uint64_t vertices, std::uint64_t edges) {
  const std::uint64_t bytes =
      vertices * least_analysis_bytes_per_vertex + edges * least_analysis_bytes_per_edge;
  if (bytes <= memory_limit_bytes()) return;
  throw InputError(fmt::format("{}: {} vertices and {} edges need over {} MiB, and there are {}",
                               what, vertices, edges, bytes >> 20, memory_limit_bytes() >> 20));
}

/// A graph file, or else an R-MAT graph.
class AnalysedGraphGroup {
 public:
  explicit AnalysedGraphGroup(CommandLine& line) : line_(line), file_(line) {
    line.number({"scale", "N", "the R-MAT graph has 2^N vertices"}, scale_, 1, max_rmat_scale);
    line.number({"edge-factor", "N", "and N times as many edges, less repeats"}, factor_, 0,
                max_edge_factor);
  }

  /// Describes the graph in `record`.
  InitialGraph choose(std::uint64_t seed, Json& record) const {
    if (line_.has("graph")) {
      line_.forbid({"scale", "edge-factor"}, "is for an R-MAT graph, and does not go with --graph");
    }
    if (auto source = file_.read()) {
      require_room("--graph", source->vertices, source->edges);
      record = graph_record(*source);
      return std::move(source->file->graph);
    }
    require_room("--scale", std::uint64_t{1} << scale_, std::uint64_t{factor_} << scale_);
    GraphSource source = rmat_source(scale_, factor_, seed);
    record = graph_record(source);
    return std::move(source.rmat->graph);
  }

 private:
  const CommandLine& line_;
  GraphFileGroup file_;
  unsigned scale_ = 16;
  unsigned factor_ = default_edge_factor;
};

}  // namespace

int analyze_command(CommandLine& line) {
  AnalysisPlan plan;
  PinPolicy pin = PinPolicy::cores;
  Destination destination;
  add_analysis_options(line, plan);
  AnalysedGraphGroup graph_options(line);
  add_pin_option(line, pin);
  add_output_options(line, destination);
  if (!line.parse(analyze_introduction)) return 0;

  ResultsFile file(destination);
  const Topology topology;
  const std::vector<unsigned> cpus =
      assign_cpus(topology.allowed_cpus(), topology.is_this_machine() ? pin : PinPolicy::none,
                  std::ranges::max(plan.writers) + 1);
  Json head = new_document("analysis", line.typed(), topology);
  const InitialGraph graph = graph_options.choose(plan.seed, head["graph"]);
  head.update({{"seed", plan.seed}, {"duration", plan.duration}, {"cpus", cpus}});

  AnalysisFindings findings;
  plan.cpus = topology.allowed_cpus().size();
  AnalysisHooks hooks{.on_progress = throw_if_interrupted};
  if (!cpus.empty()) hooks.pin_thread = [&](unsigned one) { topology.pin_this_thread(cpus[one]); };
  return file.record(head, findings, [&](const auto& checkpoint) {
    hooks.before_run = [&](unsigned writers, unsigned run) {
      checkpoint();
      say("[{}/{}] {} writer{}\n", run + 1, plan.runs, writers, writers == 1 ? "" : "s");
    };
    try {
      analyze(graph, plan, hooks, findings.results);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
      findings.error = lacks_memory ? "out of memory" : error.what();
      throw std::runtime_error(*findings.error);
    }
  });
}

}  // namespace graphbench
