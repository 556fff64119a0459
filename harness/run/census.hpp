// The check of a timed run: count what the graph holds, and compare that with its answers.
#pragma once

#include <cstdint>
#include <functional>

#include "harness/graph/any_graph.hpp"
#include "harness/results/fields.hpp"

namespace graphbench {

struct Census {
  std::uint64_t vertices = 0;
  std::uint64_t key_sum = 0;  // Of the vertices, modulo 2^64.
  std::uint64_t edges = 0;

  GRAPHBENCH_FIELDS(vertices, edges)
};

/// Counts a graph that no thread is using, and calls `on_progress` as it goes.
/// Throws std::logic_error if what it finds is not a graph, or the graph's own audit fails.
Census take_census(
    AnyGraph& graph, const std::function<void()>& on_progress = [] {});

/// Throws std::logic_error, naming the figure that differs.
void require_census(const Census& found, const Census& expected, bool check_edges);

}  // namespace graphbench
