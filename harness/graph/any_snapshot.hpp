// A snapshot with its type erased. The members are the library's, with vectors in place of
// visitors.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "workloads/operation.hpp"

namespace graphbench {

/// A whole graph.
struct Contents {
  std::vector<Key> vertices;
  std::vector<std::pair<Key, Key>> edges;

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

  /// How many visits are made, in all, by a traversal of the vertices and one of `key`'s neighbours
  /// by key and by index, if each visitor asks to stop at once.
  virtual std::size_t visits_until_stopped(Key key) const {
    return (vertices().empty() ? 0 : 1) + (neighbors(key).empty() ? 0 : 2);
  }

  virtual std::size_t vertex_count() const = 0;
  virtual std::size_t edge_count() const = 0;
  virtual std::size_t out_degree(Key key) const = 0;

  /// What the two views by index hold, turned back into keys.
  virtual Contents dense() const = 0;
  virtual Contents csr() const = 0;

  /// The key at the index of `key`, if it has one.
  virtual std::optional<Key> through_index(Key key) const = 0;

  /// In the order of the visits.
  virtual Distances breadth_first(Key source) const = 0;
  virtual bool reachable(Key from, Key to) const = 0;
  virtual std::vector<Key> shortest_path(Key from, Key to) const = 0;
};

}  // namespace graphbench
