#include "harness/analyze/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "harness/analyze/algorithms.hpp"
#include "harness/analyze/trial.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

using wfgraph::Key;

/// A handle or a snapshot as a user's own algorithm reads it. A vertex's number is its key.
template <class Graph>
struct ByKey {
  Index size() const { return key_limit; }

  template <class Visit>
  void for_each_neighbor(Index source, Visit&& visit) const {
    graph.for_each_neighbor(source, [&](Key target) { visit(static_cast<Index>(target)); });
  }

  Graph& graph;
  Index key_limit;
};

/// The snapshot's own CSR.
struct CopiedRows {
  Index size() const { return static_cast<Index>(csr.offsets.size() - 1); }

  template <class Visit>
  void for_each_neighbor(Index source, Visit&& visit) const {
    for (const Index target : csr.neighbors(source)) visit(target);
  }

  const wfgraph::Csr& csr;
};

/// The snapshot's index of each of the CSR's vertices. Checks that the two have the same ones.
std::vector<Index> dense_indices(Trial& trial) {
  const wfgraph::DenseGraph& dense = trial.snapshot().dense();
  const ReferenceCsr& csr = trial.csr();
  if (dense.size() != csr.size()) {
    throw WrongAnswer(fmt::format("{} vertices, but the CSR has {}", dense.size(), csr.size()));
  }
  std::vector<Index> indices(csr.size());
  for (Index vertex = 0; vertex < csr.size(); ++vertex) {
    const Key key = csr.key_of(vertex);
    indices[vertex] = dense.index_of(key).value_or(dense.size());
    if (indices[vertex] >= dense.size() || dense.key_of(indices[vertex]) != key) {
      throw WrongAnswer(fmt::format("the index has lost vertex {}", key));
    }
  }
  return indices;
}

/// `label` gives a vertex of the CSR the number that it had in the scan.
template <class Label>
void check_scan(Trial& trial, EdgeSum seen, Label label) {
  const EdgeSum expected = scan(trial.csr(), label);
  if (seen != expected) {
    throw WrongAnswer(fmt::format("{} edges with the sum {}, but the CSR has {} with {}",
                                  seen.edges, seen.sum, expected.edges, expected.sum));
  }
  trial.count_edges(seen.edges);
}

void check_indexed_scan(Trial& trial, EdgeSum seen) {
  const std::vector<Index> indices = dense_indices(trial);
  check_scan(trial, seen, [&](Index vertex) { return indices[vertex]; });
}

void time_csr_scan(Trial& trial) {
  trial.time_on_csr([](const ReferenceCsr& csr) { return scan(csr); });
}

void index_kernel(Trial& trial) {
  trial.time([&] { return trial.snapshot().dense().size(); });
  dense_indices(trial);
}

void scan_kernel(Trial& trial) {
  check_indexed_scan(trial, trial.time([&] { return scan(trial.snapshot().dense()); }));
  time_csr_scan(trial);
}

void copy_kernel(Trial& trial) {
  check_indexed_scan(trial, scan(trial.time([&] { return CopiedRows{trial.snapshot().csr()}; })));
}

template <class Graph>
void scan_by_key(Trial& trial, Graph& graph) {
  const EdgeSum seen = trial.time([&] {
    const ByKey<Graph> rows{graph, trial.testbed().key_limit};
    EdgeSum total;
    graph.for_each_vertex([&](Key key) { total.add_row(rows, static_cast<Index>(key)); });
    return total;
  });
  const ReferenceCsr& csr = trial.csr();
  check_scan(trial, seen, [&](Index vertex) { return csr.key_of(vertex); });
  time_csr_scan(trial);
}

/// The source of a random edge, which is likely to reach much of the graph. No writer removes it.
Index search_source(const Testbed& testbed) {
  const std::vector<Arc>& edges = testbed.initial.edges;
  return edges.empty() ? 0 : edges[Random(testbed.seed).below(edges.size())].source;
}

/// `search(source)` returns distances by key.
template <class Search>
void compare_searches(Trial& trial, Search search) {
  const Index source = search_source(trial.testbed());
  const std::vector<Index> found = trial.time([&] { return search(source); });
  const std::vector<Index> distances = trial.time_on_csr(
      [&](const ReferenceCsr& csr) { return distances_from(csr, csr.index_of(source)); });

  const ReferenceCsr& csr = trial.csr();
  std::vector<Index> expected(found.size(), unreached);
  std::uint64_t edges = 0;
  for (Index vertex = 0; vertex < csr.size(); ++vertex) {
    expected[static_cast<std::size_t>(csr.key_of(vertex))] = distances[vertex];
    if (distances[vertex] != unreached) edges += csr.neighbors(vertex).size();
  }
  if (found != expected) {
    throw WrongAnswer(fmt::format("the distance from {} to {} is not the CSR's", source,
                                  std::ranges::mismatch(found, expected).in1 - found.begin()));
  }
  trial.count_edges(edges);
}

void bfs_kernel(Trial& trial) {
  compare_searches(trial, [&](Index source) {
    std::vector<Index> distances(trial.testbed().key_limit, unreached);
    trial.snapshot().breadth_first(source, [&](Key key, std::size_t distance) {
      distances.at(static_cast<std::size_t>(key)) = static_cast<Index>(distance);
    });
    return distances;
  });
}

void bfs_by_key_kernel(Trial& trial) {
  const ByKey<const wfgraph::Snapshot> graph{trial.snapshot(), trial.testbed().key_limit};
  compare_searches(trial, [&](Index source) { return distances_from(graph, source); });
}

void page_rank_kernel(Trial& trial) {
  const auto found = trial.time([&] { return page_rank(trial.snapshot().dense()); });
  const auto expected = trial.time_on_csr([](const ReferenceCsr& csr) { return page_rank(csr); });
  const std::vector<Index> indices = dense_indices(trial);
  for (Index vertex = 0; vertex < indices.size(); ++vertex) {
    // The two add the same shares in different orders, and so round differently.
    const double rank = found[indices[vertex]];
    if (std::abs(rank - expected[vertex]) <= 1e-9 * expected[vertex]) continue;
    throw WrongAnswer(fmt::format("vertex {} has the rank {}, but {} in the CSR",
                                  trial.csr().key_of(vertex), rank, expected[vertex]));
  }
  trial.count_edges(trial.csr().edge_count() * page_rank_iterations);
}

void components_kernel(Trial& trial) {
  const auto found = trial.time([&] { return components(trial.snapshot().dense()); });
  const auto expected = trial.time_on_csr([](const ReferenceCsr& csr) { return components(csr); });
  const std::vector<Index> indices = dense_indices(trial);
  // Names each component found as the CSR does, by the first of its vertices in the CSR's order.
  std::vector<Index> names(indices.size(), unreached);
  for (Index vertex = 0; vertex < indices.size(); ++vertex) {
    Index& name = names[found[indices[vertex]]];
    name = std::min(name, vertex);
    if (name == expected[vertex]) continue;
    throw WrongAnswer(fmt::format("vertex {} is in another component than in the CSR",
                                  trial.csr().key_of(vertex)));
  }
  trial.count_edges(trial.csr().edge_count());
}

/// Edges and random pairs, evenly mixed.
std::vector<Arc> lookup_pairs(const Testbed& testbed) {
  constexpr std::size_t most = 1'000'000;
  const InitialGraph& graph = testbed.initial;
  Random random(testbed.seed);
  const auto vertex = [&] { return static_cast<std::uint32_t>(random.below(graph.vertices)); };
  std::vector<Arc> pairs(std::clamp<std::size_t>(2 * graph.edges.size(), 1000, most));
  for (Arc& pair : pairs) {
    const bool is_edge = !graph.edges.empty() && random.one_in(2);
    pair = is_edge ? graph.edges[random.below(graph.edges.size())] : Arc{vertex(), vertex()};
  }
  return pairs;
}

using Answers = std::vector<std::uint8_t>;

constexpr auto one_by_one = [](auto& graph, std::span<const Arc> pairs) {
  Answers answers(pairs.size());
  std::ranges::transform(pairs, answers.begin(),
                         [&](Arc pair) { return graph.contains_edge(pair.source, pair.target); });
  return answers;
};

constexpr auto in_a_batch = [](auto& graph, std::span<const Arc> pairs) {
  Answers answers(pairs.size());
  graph.contains_edges(pairs, answers.begin());
  return answers;
};

template <class LookUp>
void compare_lookups(Trial& trial, LookUp look_up) {
  const std::vector<Arc> pairs = lookup_pairs(trial.testbed());
  const Answers found = trial.time([&] { return look_up(trial.testbed().graph, pairs); });
  // With no writer, indices are keys.
  const Answers expected =
      trial.time_on_csr([&](const ReferenceCsr& csr) { return one_by_one(csr, pairs); });
  if (found != expected) {
    const Arc pair = pairs.begin()[std::ranges::mismatch(found, expected).in1 - found.begin()];
    throw WrongAnswer(
        fmt::format("contains_edge({}, {}) differs from the CSR's", pair.source, pair.target));
  }
  trial.count_edges(pairs.size());
}

using Reads = Kernel::Reads;

constexpr Kernel kernel_table[] = {
    {"index", Reads::snapshot, index_kernel},
    {"scan", Reads::index, scan_kernel},
    {"bfs", Reads::index, bfs_kernel},
    {"pagerank", Reads::index, page_rank_kernel},
    {"components", Reads::index, components_kernel},
    {"copy", Reads::index, copy_kernel},
    {"scan-by-key", Reads::snapshot, [](Trial& trial) { scan_by_key(trial, trial.snapshot()); }},
    {"bfs-by-key", Reads::snapshot, bfs_by_key_kernel},
    {"live-scan", Reads::live_graph,
     [](Trial& trial) { scan_by_key(trial, trial.testbed().graph); }},
    {"live-lookups", Reads::live_graph, [](Trial& trial) { compare_lookups(trial, one_by_one); }},
    {"live-batch", Reads::live_graph, [](Trial& trial) { compare_lookups(trial, in_a_batch); }},
};

}  // namespace

std::span<const Kernel> all_kernels() { return kernel_table; }

}  // namespace graphbench
