// The algorithms that `analyze` times. Both sides of a comparison run the same source.
//
// A `Graph` has `for_each_neighbor(Index, visit)`, and vertices from 0 to below `size()`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <wfgraph/wfgraph.hpp>

namespace graphbench {

using wfgraph::Index;

/// What a scan has seen. The sum does not depend on the order of the edges, and changes if any one
/// of them gets another source or target.
struct EdgeSum {
  std::uint64_t edges = 0;
  std::uint64_t sum = 0;

  /// `label` gives the number that stands for a vertex in the sum.
  template <class Graph, class Label = std::identity>
  void add_row(const Graph& graph, Index source, Label label = {}) {
    std::uint64_t degree = 0;
    std::uint64_t targets = 0;
    graph.for_each_neighbor(source, [&](Index target) {
      ++degree;
      targets += static_cast<std::uint64_t>(label(target));
    });
    edges += degree;
    sum += (static_cast<std::uint64_t>(label(source)) + 1) * (targets + degree);
  }

  friend bool operator==(EdgeSum, EdgeSum) = default;
};

template <class Graph, class Label = std::identity>
EdgeSum scan(const Graph& graph, Label label = {}) {
  EdgeSum total;
  for (Index source = 0; source < graph.size(); ++source) total.add_row(graph, source, label);
  return total;
}

inline constexpr Index unreached = std::numeric_limits<Index>::max();

/// Each vertex's distance from `source`, by the textbook's breadth-first search.
template <class Graph>
std::vector<Index> distances_from(const Graph& graph, Index source) {
  std::vector<Index> distances(graph.size(), unreached);
  std::vector<Index> queue(graph.size());
  std::size_t tail = 0;
  distances[source] = 0;
  queue[tail++] = source;
  for (std::size_t head = 0; head < tail; ++head) {
    const Index next = distances[queue[head]] + 1;
    graph.for_each_neighbor(queue[head], [&](Index target) {
      if (distances[target] != unreached) return;
      distances[target] = next;
      queue[tail++] = target;
    });
  }
  return distances;
}

inline constexpr unsigned page_rank_iterations = 10;

/// Pushes ranks along the edges, since the graph has no incoming lists to pull from. A vertex with
/// no edges shares its rank among all.
template <class Graph>
std::vector<double> page_rank(const Graph& graph) {
  constexpr double damping = 0.85;
  const Index size = graph.size();
  std::vector<Index> degrees(size);
  for (Index source = 0; source < size; ++source) {
    Index degree = 0;
    graph.for_each_neighbor(source, [&](Index /*target*/) { ++degree; });
    degrees[source] = degree;
  }
  std::vector<double> ranks(size, 1.0 / size);
  std::vector<double> received(size);
  for (unsigned iteration = 0; iteration < page_rank_iterations; ++iteration) {
    double shared = 0;
    for (Index source = 0; source < size; ++source) {
      if (degrees[source] == 0) {
        shared += ranks[source];
        continue;
      }
      const double share = ranks[source] / degrees[source];
      graph.for_each_neighbor(source, [&](Index target) { received[target] += share; });
    }
    const double base = (1 - damping + damping * shared) / size;
    for (Index vertex = 0; vertex < size; ++vertex) {
      ranks[vertex] = base + damping * std::exchange(received[vertex], 0);
    }
  }
  return ranks;
}

/// For each vertex, the lowest one of its weakly connected component. Union-find with path halving.
template <class Graph>
std::vector<Index> components(const Graph& graph) {
  std::vector<Index> parents(graph.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto find = [&](Index vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (Index source = 0; source < graph.size(); ++source) {
    Index root = find(source);
    graph.for_each_neighbor(source, [&](Index target) {
      if (parents[target] == root) return;
      Index other = find(target);
      if (other < root) std::swap(other, root);
      parents[other] = root;
    });
  }
  for (Index vertex = 0; vertex < graph.size(); ++vertex) parents[vertex] = find(vertex);
  return parents;
}

}  // namespace graphbench
