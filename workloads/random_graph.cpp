#include "workloads/random_graph.hpp"

#include <algorithm>

namespace graphbench {
namespace {

bool is_absent(const InitialGraph& graph, Arc pair) {
  return pair.source != pair.target && !std::ranges::binary_search(graph.edges, pair);
}

// Knuth's selection sampling: one pass over all the pairs.
std::vector<Arc> select_in_one_pass(const InitialGraph& graph, std::uint64_t count,
                                    Random& random) {
  std::vector<Arc> sample;
  std::uint64_t unseen = absent_pair_count(graph);
  for (std::uint32_t source = 0; source < graph.vertices; ++source) {
    for (std::uint32_t target = 0; target < graph.vertices; ++target) {
      if (is_absent(graph, {source, target}) && random.below(unseen--) < count - sample.size()) {
        sample.push_back({source, target});
      }
    }
  }
  return sample;
}

// In place, since any scratch memory would count towards the run's peak.
std::vector<Arc> draw_until_distinct(const InitialGraph& graph, std::uint64_t count,
                                     Random& random) {
  const auto vertex = [&] { return static_cast<std::uint32_t>(random.below(graph.vertices)); };
  std::vector<Arc> sample;
  sample.reserve(count);
  while (sample.size() < count) {
    const auto sorted = std::ssize(sample);
    while (sample.size() < count) {
      if (const Arc pair{vertex(), vertex()}; is_absent(graph, pair)) sample.push_back(pair);
    }
    std::sort(sample.begin() + sorted, sample.end());
    std::inplace_merge(sample.begin(), sample.begin() + sorted, sample.end());
    sample.erase(std::unique(sample.begin(), sample.end()), sample.end());
  }
  return sample;
}

}  // namespace

std::uint64_t default_edge_count(std::uint32_t vertices) {
  return std::min(std::uint64_t{vertices} * 999, pair_count(vertices)) / 8;
}

std::uint64_t absent_pair_count(const InitialGraph& graph) {
  const auto present =
      std::ranges::count_if(graph.edges, [](Arc edge) { return edge.source != edge.target; });
  return pair_count(graph.vertices) - static_cast<std::uint64_t>(present);
}

std::vector<Arc> sample_absent_pairs(const InitialGraph& graph, std::uint64_t count,
                                     Random& random) {
  const bool is_dense = 2 * (graph.edges.size() + count) > pair_count(graph.vertices);
  return is_dense ? select_in_one_pass(graph, count, random)
                  : draw_until_distinct(graph, count, random);
}

InitialGraph random_graph(std::uint32_t vertices, std::uint64_t edges, std::uint64_t seed) {
  Random random(seed, ~std::uint64_t{0});
  return {vertices, sample_absent_pairs({vertices, {}}, edges, random)};
}

}  // namespace graphbench
