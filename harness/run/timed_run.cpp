#include "harness/run/timed_run.hpp"

#include <sys/resource.h>

#include <chrono>
#include <stdexcept>

#include "harness/run/workers.hpp"

namespace graphbench {
namespace {

/// Returns what the graph should now hold.
Census load(AnyGraph& graph, const InitialGraph& initial, const KeySpace& keys,
            const std::vector<Key>& order, const RunHooks& hooks) {
  Census loaded{.vertices = initial.vertices, .edges = initial.edges.size()};
  const auto handle = graph.attach();
  for (const Key key : order) {
    handle->apply({OpKind::add_vertex, key});
    loaded.key_sum += static_cast<std::uint64_t>(key);
    hooks.on_progress();
  }
  for (const Arc edge : initial.edges) {
    handle->apply({OpKind::add_edge, keys.key_of(edge.source), keys.key_of(edge.target)});
    hooks.on_progress();
  }
  return loaded;
}

Census after(Census census, const Tally& tally) {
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
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

}  // namespace

RunResult timed_run(const Cell& cell, const RunSettings& settings, const InitialGraph& initial,
                    std::uint64_t seed, const RunHooks& hooks) {
  const bool is_graph = cell.implementation->is_graph();
  const KeySpace keys(cell.keys, initial, settings.zipf_exponent, seed);
  const auto graph = cell.implementation->make({.max_threads = cell.threads,
                                                .max_fail = settings.max_fail,
                                                .reclaim = settings.reclaim,
                                                .hash_seed = seed});
  RunResult result;
  if (is_graph) {
    const auto start = std::chrono::steady_clock::now();
    const Census loaded = load(*graph, initial, keys, keys.loading_order(seed), hooks);
    result.load_seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    result.start = take_census(*graph, hooks.on_progress);
    require_census(result.start, loaded, true);
  } else {
    graph->preload(keys.loading_order(seed));
  }

  run_workers(*graph, keys, cell, settings, seed, hooks, result);
  result.peak_rss_bytes = peak_rss_bytes();

  try {
    result.end = take_census(*graph, hooks.on_progress);
    // Only under `steady` does no removed vertex take edges with it.
    const bool keeps_edges = cell.keys == KeyPolicy::steady;
    if (is_graph) require_census(*result.end, after(result.start, result.tally), keeps_edges);
  } catch (const std::logic_error& broken) {
    result.error = broken.what();
  }
  return result;
}

}  // namespace graphbench
