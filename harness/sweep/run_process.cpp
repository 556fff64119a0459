#include "harness/sweep/run_process.hpp"

#include <cmath>
#include <span>
#include <stdexcept>
#include <type_traits>

#include <nlohmann/json.hpp>

#include "harness/sweep/records.hpp"
#include "harness/system/files.hpp"
#include "harness/system/isolation.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

// Both processes are the same build, so values cross the socket as their bytes:
//
//   RunRequest | a CPU for each thread, if `is_pinned` | the edges, if `has_file`
//
// A graph file is thus parsed once for the whole sweep, and may have been a pipe.
struct RunRequest {
  RunSettings settings;
  std::array<double, op_kind_count> mix_percent{};
  KeyPolicy keys = KeyPolicy::uniform;
  unsigned threads = 0;
  unsigned index = 0;
  std::uint64_t seed = 0;
  std::uint32_t vertices = 0;
  std::uint64_t edges = 0;
  bool is_pinned = false;
  bool has_file = false;
};
static_assert(std::is_trivially_copyable_v<RunRequest>);

template <class T>
void receive(int socket, std::span<T> values) {
  if (!read_all(socket, std::as_writable_bytes(values))) {
    throw std::runtime_error("the run's request was cut short");
  }
}

InitialGraph initial_graph(int socket, const RunRequest& request) {
  if (!request.has_file) return random_graph(request.vertices, request.edges, request.seed);
  InitialGraph graph{request.vertices, std::vector<Arc>(request.edges)};
  receive(socket, std::span(graph.edges));
  return graph;
}

std::string perform_run(const Implementation& implementation, int socket, Heartbeat& heartbeat) {
  RunRequest request;
  receive(socket, std::span(&request, 1));
  std::vector<unsigned> cpus(request.is_pinned ? request.threads : 0);
  receive(socket, std::span(cpus));

  RunHooks hooks{.on_progress = [&] { heartbeat.beat(); }};
  if (request.is_pinned) {
    const Topology topology;
    hooks.pin_thread = [topology, &cpus](unsigned thread) {
      topology.pin_this_thread(cpus[thread]);
    };
    hooks.unpin_thread = [topology] { topology.unpin_this_thread(); };
  }
  const Cell cell{&implementation, {"", request.mix_percent}, request.keys, request.threads};
  const RunResult result =
      timed_run(cell, request.settings, initial_graph(socket, request), request.seed, hooks);
  return to_line(run_record(request.index, request.seed, request.settings, result));
}

}  // namespace

std::optional<Json> run_in_new_process(const Plan& plan, const Cell& cell, unsigned run,
                                       const std::vector<unsigned>& cpus,
                                       const std::function<bool()>& keep_going) {
  const GraphSource& graph = plan.graph;
  const RunRequest request{.settings = plan.settings,
                           .mix_percent = cell.mix.percent,
                           .keys = cell.keys,
                           .threads = cell.threads,
                           .index = run,
                           .seed = plan.seed + run,
                           .vertices = graph.vertices,
                           .edges = graph.edges,
                           .is_pinned = !cpus.empty(),
                           .has_file = graph.file.has_value()};
  JobInput input = {std::as_bytes(std::span(&request, 1)), std::as_bytes(std::span(cpus))};
  if (graph.file) input.push_back(std::as_bytes(std::span(graph.file->graph.edges)));

  // Drawing and auditing a graph give no heartbeat, and take a while if it is large.
  const double silent_seconds = static_cast<double>(graph.vertices + graph.edges) * 2e-6;
  const JobEnd end = run_executed(
      {std::string(run_process_command_name), "--impl", std::string(cell.implementation->name)},
      std::move(input), plan.settings.duration + plan.timeout + std::floor(silent_seconds),
      keep_going);
  if (end.kind == JobEnd::Kind::cancelled) return std::nullopt;
  if (end.kind == JobEnd::Kind::failed) return failed_run_record(run, request.seed, end.text);
  // A user's graph may have called exit(0).
  if (end.text.empty()) return failed_run_record(run, request.seed, "exited without a result");
  return Json::parse(end.text);
}

void serve_run(const Implementation& implementation, int socket, int heartbeat_file) {
  serve_parent(socket, heartbeat_file, [&](Heartbeat& heartbeat) {
    return perform_run(implementation, socket, heartbeat);
  });
}

}  // namespace graphbench
