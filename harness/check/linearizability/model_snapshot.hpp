#pragma once

#include <span>

#include "harness/graph/any_snapshot.hpp"

namespace graphbench {

/// The answers that a snapshot with given contents owes, worked out in the plainest way.
class ModelSnapshot : public AnySnapshot {
 public:
  /// Sorts them, and drops repeats.
  explicit ModelSnapshot(Contents contents, Extras extras = {});

  const Contents& contents() const { return contents_; }

  bool contains_vertex(Key key) const override;
  bool contains_edge(Key from, Key to) const override;
  std::vector<Key> vertices() const override { return contents_.vertices; }
  std::vector<Key> neighbors(Key key) const override;

  std::size_t vertex_count() const override { return contents_.vertices.size(); }
  std::size_t edge_count() const override { return contents_.edges.size(); }
  std::size_t out_degree(Key key) const override { return neighbors(key).size(); }

  Contents dense() const override;
  Contents csr() const override { return contents_; }
  std::optional<Key> through_index(Key key) const override;

  Distances breadth_first(Key source) const override;
  bool reachable(Key from, Key to) const override { return !shortest_path(from, to).empty(); }
  std::vector<Key> shortest_path(Key from, Key to) const override;

  Extras extras() const override { return extras_; }
  std::optional<Value> edge_value(Key from, Key to) const override;
  std::vector<Edge> out_edges(Key key) const override;
  Contents dense_with_values() const override { return contents_; }
  Contents in_csr() const override { return contents_; }
  std::vector<Key> in_neighbors(Key key) const override;
  std::size_t in_degree(Key key) const override { return in_neighbors(key).size(); }

 private:
  std::span<const Edge> edges_from(Key key) const;
  const Edge* find(Key from, Key to) const;

  Contents contents_;
  Extras extras_;
};

}  // namespace graphbench
