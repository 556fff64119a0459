#include "harness/run/timed_run.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include "harness/run/workers.hpp"
#include "harness/system/stopwatch.hpp"

namespace graphbench {
namespace {

// On one thread, so that a seed leaves the same vertices and edges in every implementation at
// every thread count, and a graph that is slow under contention is not slow to warm up.
Tally warm_up(AnyGraph& graph, const KeySpace& keys, const Mix& mix, std::uint64_t operations,
              std::uint64_t seed, const RunHooks& hooks) {
  OperationStream stream(keys, mix, ~seed, 0, 1);  // Not the seed of the timed streams.
  const auto handle = graph.attach();
  Tally tally;
  while (operations > 0) {
    const auto batch = stream.next_batch();
    const auto count = std::min<std::uint64_t>(operations, batch.size());
    for (const Operation& operation : batch.first(count)) {
      tally.count(operation, handle->apply(operation));
      hooks.on_progress();
    }
    operations -= count;
  }
  return tally;
}

/// What a graph that held `census` should hold after the operations in `tally`.
Census expected_after(Census census, const Tally& tally) {
  using enum OpKind;
  const auto net = [](const Tally::Counts& counts, OpKind add, OpKind remove) {
    return counts[index_of(add)] - counts[index_of(remove)];
  };
  census.vertices += net(tally.succeeded, add_vertex, remove_vertex);
  census.key_sum += net(tally.key_sums, add_vertex, remove_vertex);
  census.edges += net(tally.succeeded, add_edge, remove_edge);
  return census;
}

std::uint64_t peak_rss_bytes() {
  // getrusage is only the fallback: its figure survives exec, and so includes the parent's memory.
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) return kibibytes * 1024;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

}  // namespace

Census load(AnyGraph& graph, const InitialGraph& initial, const KeySpace& keys,
            const std::vector<Key>& order, const std::function<void()>& on_progress) {
  Census loaded{.vertices = initial.vertices, .edges = initial.edges.size()};
  const auto handle = graph.attach();
  for (const Key key : order) {
    handle->apply({OpKind::add_vertex, key});
    loaded.key_sum += static_cast<std::uint64_t>(key);
    on_progress();
  }
  for (const Arc edge : initial.edges) {
    handle->apply({OpKind::add_edge, keys.key_of(edge.source), keys.key_of(edge.target)});
    on_progress();
  }
  return loaded;
}

RunResult timed_run(const Cell& cell, const RunSettings& settings, const InitialGraph& initial,
                    std::uint64_t seed, const RunHooks& hooks) {
  // A page goes to the NUMA node of the thread that first touches it, so the loading thread must
  // be in a known place: that of worker 0.
  hooks.pin_thread(0);
  KeySpace keys(cell.keys, initial, cell.parameters.zipf_exponent, seed);
  const auto graph = cell.implementation->make(cell.parameters.options(cell.threads, seed));
  const bool is_graph = cell.implementation->is_graph();
  // The edge count can be predicted only under `steady`, where no removed vertex has edges.
  const bool keeps_edges = cell.keys == KeyPolicy::steady;

  RunResult result;
  if (is_graph) {
    const Stopwatch stopwatch;
    const Census loaded = load(*graph, initial, keys, keys.loading_order(seed), hooks.on_progress);
    result.load_seconds = stopwatch.seconds();
    result.start = take_census(*graph, hooks.on_progress);
    require_census(result.start, loaded, true);
  } else {
    graph->preload(keys.loading_order(seed));
  }

  if (settings.warmup > 0) {
    const Stopwatch stopwatch;
    const Tally tally = warm_up(*graph, keys, cell.mix, settings.warmup, seed, hooks);
    result.warmup_seconds = stopwatch.seconds();
    const Census expected = expected_after(result.start, tally);
    result.start = take_census(*graph, hooks.on_progress);
    if (is_graph) require_census(result.start, expected, keeps_edges);
    // The workers' new keys must begin above those that the warm-up took.
    if (cell.keys == KeyPolicy::grow) {
      keys.vertices += static_cast<std::uint32_t>(tally.attempted[index_of(OpKind::add_vertex)]);
    }
  }

  hooks.unpin_thread();  // It keeps the time from here on, and must not queue behind worker 0.
  const Tally tally = run_workers(*graph, keys, cell, settings, seed, hooks, result);
  result.peak_rss_bytes = peak_rss_bytes();

  try {
    result.end = take_census(*graph, hooks.on_progress);
    const Census expected = expected_after(result.start, tally);
    if (is_graph) require_census(*result.end, expected, keeps_edges);
  } catch (const std::logic_error& broken) {
    result.error = broken.what();
  }
  return result;
}

}  // namespace graphbench
