#pragma once

#include "harness/graph/any_snapshot.hpp"

namespace graphbench {

/// The answers that a snapshot with given contents owes, worked out in the plainest way.
class ModelSnapshot : public AnySnapshot {
 public:
  /// Sorts them, and drops repeats.
  explicit ModelSnapshot(Contents contents);

  const Contents& contents() const { return contents_; }

  bool contains_vertex(Key key) const override;
  bool contains_edge(Key from, Key to) const override;
  std::vector<Key> vertices() const override { return contents_.vertices; }
  std::vector<Key> neighbors(Key key) const override;

  std::size_t vertex_count() const override { return contents_.vertices.size(); }
  std::size_t edge_count() const override { return contents_.edges.size(); }
  std::size_t out_degree(Key key) const override { return neighbors(key).size(); }

  Contents dense() const override { return contents_; }
  Contents csr() const override { return contents_; }
  std::optional<Key> through_index(Key key) const override;

  Distances breadth_first(Key source) const override;
  bool reachable(Key from, Key to) const override { return !shortest_path(from, to).empty(); }
  std::vector<Key> shortest_path(Key from, Key to) const override;

 private:
  Contents contents_;
};

}  // namespace graphbench
