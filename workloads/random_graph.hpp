#pragma once

#include <cstdint>
#include <vector>

#include "workloads/initial_graph.hpp"
#include "workloads/random.hpp"

namespace graphbench {

/// Ordered pairs of different vertices.
constexpr std::uint64_t pair_count(std::uint64_t vertices) { return vertices * (vertices - 1); }

/// The paper's 124.875 edges a vertex, but at most an eighth of the pairs.
std::uint64_t default_edge_count(std::uint32_t vertices);

/// How many pairs are not edges.
std::uint64_t absent_pair_count(const InitialGraph& graph);

/// A uniform sample of `count` of those, sorted. There must be that many.
std::vector<Arc> sample_absent_pairs(const InitialGraph& graph, std::uint64_t count,
                                     Random& random);

InitialGraph random_graph(std::uint32_t vertices, std::uint64_t edges, std::uint64_t seed);

}  // namespace graphbench
