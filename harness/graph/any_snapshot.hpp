// A snapshot with its type erased. The members are the library's, with vectors in place of
// visitors.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "harness/graph/extras.hpp"

namespace graphbench {

/// A whole graph.
struct Contents {
  std::vector<Key> vertices;
  std::vector<Edge> edges;

  friend bool operator==(const Contents&, const Contents&) = default;
};

class AnySnapshot {
 public:
  using Distances = std::vector<std::pair<Key, std::size_t>>;

  virtual ~AnySnapshot() = default;

  virtual bool contains_vertex(Key key) const = 0;
  virtual bool contains_edge(Key from, Key to) const = 0;
  virtual bool contains_edge_in_a_batch(Key from, Key to) const { return contains_edge(from, to); }
  virtual std::vector<Key> vertices() const = 0;
  virtual std::vector<Key> neighbors(Key key) const = 0;

  /// How many visits are made, in all, by a traversal of the vertices and by each kind of traversal
  /// of `key`'s edges, by key and by index, if each visitor asks to stop at once.
  virtual std::size_t visits_until_stopped(Key key) const {
    const std::size_t outward = extras().values ? 4 : 2;
    return (vertices().empty() ? 0 : 1) + (neighbors(key).empty() ? 0 : outward) +
           (extras().in_edges && !in_neighbors(key).empty() ? 1 : 0);
  }

  virtual std::size_t vertex_count() const = 0;
  virtual std::size_t edge_count() const = 0;
  virtual std::size_t out_degree(Key key) const = 0;

  /// What the two views by index hold, turned back into keys. `dense` leaves out the values.
  virtual Contents dense() const = 0;
  virtual Contents csr() const = 0;

  /// The key at the index of `key`, if it has one.
  virtual std::optional<Key> through_index(Key key) const = 0;

  /// In the order of the visits.
  virtual Distances breadth_first(Key source) const = 0;
  virtual bool reachable(Key from, Key to) const = 0;
  virtual std::vector<Key> shortest_path(Key from, Key to) const = 0;

  /// Says which of the rest may be called.
  virtual Extras extras() const = 0;
  virtual std::optional<Value> edge_value(Key from, Key to) const = 0;
  virtual std::vector<Edge> out_edges(Key key) const = 0;
  virtual Contents dense_with_values() const = 0;
  virtual Contents in_csr() const = 0;  // With either extra.
  virtual std::vector<Key> in_neighbors(Key key) const = 0;
  virtual std::size_t in_degree(Key key) const = 0;
};

}  // namespace graphbench
