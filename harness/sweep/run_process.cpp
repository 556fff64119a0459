#include "harness/sweep/run_process.hpp"

#include <cmath>
#include <span>
#include <stdexcept>
#include <type_traits>

#include "harness/system/files.hpp"
#include "harness/system/huge_pages.hpp"
#include "harness/system/shared_memory.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

static_assert(std::is_trivially_copyable_v<RunProcess::Request>);

template <class T>
void receive(int socket, std::span<T> values) {
  if (!read_all(socket, std::as_writable_bytes(values))) {
    throw std::runtime_error("the run's request was cut short");
  }
}

InitialGraph initial_graph(int socket, const RunProcess::Request& request) {
  if (!request.has_edges) return random_graph(request.vertices, request.edges, request.seed);
  InitialGraph graph{request.vertices, std::vector<Arc>(request.edges)};
  receive(socket, std::span(graph.edges));
  return graph;
}

std::string perform_run(const Implementation& implementation, const ParentLink& parent) {
  const int socket = parent.socket;
  RunProcess::Request request;
  receive(socket, std::span(&request, 1));
  std::vector<unsigned> cpus(request.claimed_cpus);
  receive(socket, std::span(cpus));
  request.perf.introduce_this_process();

  const auto control =
      request.control_file < 0 ? nullptr : map_shared<RunControl>(request.control_file);
  const auto timeline =
      request.timeline_file < 0 ? nullptr : map_shared<Timeline>(request.timeline_file);
  RunHooks hooks{.on_progress = [&] { parent.heartbeat.beat(); },
                 .on_clock = [&](bool runs) { request.perf.set_enabled(runs); },
                 .claim = {cpus, request.capacity},
                 .turns = control.get(),
                 .timeline = timeline.get()};
  if (request.is_pinned) {
    const Topology topology;
    hooks.pin_thread = [topology, &cpus](unsigned thread) {
      topology.pin_this_thread(cpus[thread % cpus.size()]);
    };
    hooks.unpin_thread = [topology] { topology.unpin_this_thread(); };
  }
  const Mix mix{"", request.mix_percent};
  const Cell cell{&implementation, mix, request.keys, request.threads, request.parameters};
  const RunResult result =
      timed_run(cell, request.settings, initial_graph(socket, request), request.seed, hooks);
  const auto error = result.error.empty() ? std::nullopt : std::optional(result.error);
  return to_line(Run{request.index, request.seed, error, result});
}

ChildJob run_job(const Implementation& implementation) {
  return [&implementation](const ParentLink& parent) {
    if (!is_own_executable()) return perform_run(implementation, parent);
    if (implementation.wants_huge_pages) pass_on_huge_pages_for_malloc();
    execute_this_program(
        {std::string(run_process_command_name), "--impl", std::string(implementation.name)},
        parent);
  };
}

std::shared_ptr<Timeline> new_timeline(int file, const RunSettings& settings) {
  if (settings.timeline == 0) return nullptr;
  return share<Timeline>(file, settings.duration, settings.timeline);
}

double run_timeout_seconds(const Plan& plan, const GraphSource& graph) {
  // Drawing and auditing a graph give no heartbeat, and take a while if it is large.
  const double silent_seconds = static_cast<double>(graph.vertices + graph.edges) * 2e-6;
  return plan.settings.duration + plan.timeout + std::floor(silent_seconds);
}

}  // namespace

RunProcess::RunProcess(const Plan& plan, const Cell& cell, unsigned run, const Topology& topology)
    : claim_(plan.claim(cell, topology)),
      control_file_(plan.turns ? new_shared_file() : -1),
      control_(plan.turns ? share<RunControl>(control_file_.get()) : nullptr),
      timeline_file_(plan.settings.timeline > 0 ? new_shared_file() : -1),
      timeline_(new_timeline(timeline_file_.get(), plan.settings)),
      request_{.settings = plan.settings,
               .parameters = cell.parameters,
               .mix_percent = cell.mix.percent,
               .keys = cell.keys,
               .threads = cell.threads,
               .index = run,
               .seed = plan.seed + run,
               .vertices = plan.graph_of(cell).vertices,
               .edges = plan.graph_of(cell).edges,
               .claimed_cpus = claim_.cpus.size(),
               .capacity = claim_.capacity,
               .control_file = control_file_.get(),
               .timeline_file = timeline_file_.get(),
               .perf = plan.perf,
               .is_pinned = plan.pin != PinPolicy::none,
               .has_edges = plan.graph_of(cell).fixed() != nullptr},
      child_(run_job(*cell.implementation), run_timeout_seconds(plan, plan.graph_of(cell)),
             input(plan.graph_of(cell))) {
  // The child has its own copies.
  control_file_.close();
  timeline_file_.close();
}

JobInput RunProcess::input(const GraphSource& graph) const {
  JobInput blocks = {std::as_bytes(std::span(&request_, 1)), std::as_bytes(std::span(claim_.cpus))};
  if (request_.has_edges) blocks.push_back(std::as_bytes(std::span(graph.fixed()->edges)));
  return blocks;
}

Run RunProcess::result_of(const JobEnd& end) const {
  if (end.kind == JobEnd::Kind::failed) return {request_.index, request_.seed, end.text, {}};
  return Json::parse(end.text).get<Run>();
}

void serve_run(const Implementation& implementation, int socket, int heartbeat_file) {
  serve_parent(socket, heartbeat_file,
               [&](const ParentLink& parent) { return perform_run(implementation, parent); });
}

}  // namespace graphbench
