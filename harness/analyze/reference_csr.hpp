// The static graph that a snapshot is timed and checked against: compressed sparse rows.
//
//   keys      3    5    8          the vertices, in the order of their keys
//   offsets   0    2    2    3     where each one's row starts
//   targets   1 2       0          sorted rows: 3 -> 5, 3 -> 8 and 8 -> 3
//
// It is read from a snapshot by key, and so shares nothing with the snapshot's own index or CSR.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "harness/system/huge_pages.hpp"
#include "workloads/initial_graph.hpp"

namespace graphbench {

using wfgraph::Index;

/// The graph under test did something that it must not.
class WrongAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class ReferenceCsr {
 public:
  /// Throws WrongAnswer unless the snapshot is a graph, with keys from 0 to below `key_limit`.
  ReferenceCsr(const wfgraph::Snapshot& snapshot, Index key_limit);

  Index size() const { return static_cast<Index>(keys_.size()); }
  std::size_t edge_count() const { return targets_.size(); }

  wfgraph::Key key_of(Index vertex) const { return keys_[vertex]; }

  /// Throws WrongAnswer if there is no such vertex.
  Index index_of(wfgraph::Key key) const;

  std::span<const Index> neighbors(Index vertex) const {
    return {targets_.data() + offsets_[vertex], targets_.data() + offsets_[vertex + 1]};
  }

  template <class Visit>
  void for_each_neighbor(Index vertex, Visit&& visit) const {
    for (const Index target : neighbors(vertex)) visit(target);
  }

  bool contains_edge(Index source, Index target) const {
    return std::ranges::binary_search(neighbors(source), target);
  }

  /// Whether this is `graph`, with its vertices' numbers as keys.
  bool equals(const InitialGraph& graph) const;

 private:
  void read_vertices(const wfgraph::Snapshot& snapshot);
  void read_edges(const wfgraph::Snapshot& snapshot);

  std::vector<wfgraph::Key> keys_;
  std::vector<Index> indices_;  // By key.
  HugePageVector<std::size_t> offsets_;
  HugePageVector<Index> targets_;
};

}  // namespace graphbench
