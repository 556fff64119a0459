#pragma once

#include <array>
#include <concepts>
#include <memory>
#include <utility>

#include <wfgraph/types.hpp>

#include "harness/graph/any_snapshot.hpp"

namespace graphbench {

// These two read a handle or a snapshot.

template <class Reader>
std::vector<Edge> gather_out_edges(Reader& reader, Key source) {
  if constexpr (extras_of<Reader>.values) {
    std::vector<Edge> edges;
    reader.for_each_out_edge(source, [&](Key key, Value value) {
      edges.push_back({source, key, value});
    });
    return edges;
  }
  lacks("values");
}

template <class Reader>
std::vector<Key> gather_in_neighbors(Reader& reader, Key target) {
  if constexpr (extras_of<Reader>.in_edges) {
    std::vector<Key> keys;
    reader.for_each_in_neighbor(target, [&](Key key) { keys.push_back(key); });
    return keys;
  }
  lacks("in-edges");
}

/// For a type with the members of wfgraph::Snapshot.
template <class Snapshot>
class SnapshotAdapter final : public AnySnapshot {
 public:
  explicit SnapshotAdapter(Snapshot snapshot) : snapshot_(std::move(snapshot)) {}

  bool contains_vertex(Key key) const override { return snapshot_.contains_vertex(key); }
  bool contains_edge(Key from, Key to) const override { return snapshot_.contains_edge(from, to); }

  bool contains_edge_in_a_batch(Key from, Key to) const override {
    const std::array pairs = {std::pair(to, from), std::pair(from, to)};
    std::array<bool, pairs.size()> answers{};
    if constexpr (requires { snapshot_.contains_edges(pairs, answers.begin()); }) {
      snapshot_.contains_edges(pairs, answers.begin());
      return answers[1];
    }
    return contains_edge(from, to);
  }

  std::vector<Key> vertices() const override {
    std::vector<Key> keys;
    snapshot_.for_each_vertex([&](Key key) { keys.push_back(key); });
    return keys;
  }

  std::vector<Key> neighbors(Key source) const override {
    std::vector<Key> keys;
    snapshot_.for_each_neighbor(source, [&](Key key) { keys.push_back(key); });
    return keys;
  }

  std::size_t visits_until_stopped(Key key) const override {
    std::size_t visits = 0;
    const auto stop = [&](auto /*key_or_index*/, auto... /*value*/) {
      ++visits;
      return wfgraph::Control::stop;
    };
    snapshot_.for_each_vertex(stop);
    snapshot_.for_each_neighbor(key, stop);
    if constexpr (has.values) snapshot_.for_each_out_edge(key, stop);
    if constexpr (has.in_edges) snapshot_.for_each_in_neighbor(key, stop);
    if (const auto index = snapshot_.dense().index_of(key)) {
      snapshot_.dense().for_each_neighbor(*index, stop);
      if constexpr (has.values) snapshot_.dense().for_each_out_edge(*index, stop);
    }
    return visits;
  }

  std::size_t vertex_count() const override { return snapshot_.vertex_count(); }
  std::size_t edge_count() const override { return snapshot_.edge_count(); }
  std::size_t out_degree(Key key) const override { return snapshot_.out_degree(key); }

  Contents dense() const override {
    const auto& view = snapshot_.dense();
    return by_index([&](auto source, auto visit) { view.for_each_neighbor(source, visit); });
  }

  Contents csr() const override {
    const auto& view = snapshot_.csr();
    return by_index([&](auto source, auto visit) {
      [[maybe_unused]] std::size_t place = view.offsets[source];
      for (const auto target : view.neighbors(source)) {
        if constexpr (has.values) {
          visit(target, view.values.at(place++));
        } else {
          visit(target);
        }
      }
    });
  }

  std::optional<Key> through_index(Key key) const override {
    const auto index = snapshot_.dense().index_of(key);
    if (!index) return std::nullopt;
    return snapshot_.dense().key_of(*index);
  }

  Distances breadth_first(Key source) const override {
    Distances visits;
    snapshot_.breadth_first(
        source, [&](Key key, std::size_t distance) { visits.emplace_back(key, distance); });
    return visits;
  }

  bool reachable(Key from, Key to) const override { return snapshot_.reachable(from, to); }

  std::vector<Key> shortest_path(Key from, Key to) const override {
    return snapshot_.shortest_path(from, to);
  }

  Extras extras() const override { return has; }

  std::optional<Value> edge_value(Key from, Key to) const override {
    if constexpr (has.values) return snapshot_.edge_value(from, to);
    lacks("values");
  }

  std::vector<Edge> out_edges(Key key) const override { return gather_out_edges(snapshot_, key); }

  Contents dense_with_values() const override {
    if constexpr (has.values) {
      const auto& view = snapshot_.dense();
      return by_index([&](auto source, auto visit) { view.for_each_out_edge(source, visit); });
    }
    lacks("values");
  }

  // Each value is reached through the edge's place in `csr()`, which checks that too.
  Contents in_csr() const override {
    if constexpr (has.any()) {
      const auto& view = snapshot_.in_csr();
      Contents contents = by_index([&](auto target, auto visit) {
        for (std::size_t place = view.offsets[target]; place < view.offsets[target + 1]; ++place) {
          if constexpr (has.values) {
            visit(view.targets.at(place), snapshot_.csr().values.at(view.edges.at(place)));
          } else {
            visit(view.targets.at(place));
          }
        }
      });
      for (Edge& edge : contents.edges) std::swap(edge.from, edge.to);
      return contents;
    }
    lacks("values or in-edges");
  }

  std::vector<Key> in_neighbors(Key key) const override {
    return gather_in_neighbors(snapshot_, key);
  }

  std::size_t in_degree(Key key) const override {
    if constexpr (has.in_edges) return snapshot_.in_degree(key);
    lacks("in-edges");
  }

 private:
  static constexpr Extras has = extras_of<Snapshot>;

  Contents by_index(auto for_each_neighbor) const {
    const auto& view = snapshot_.dense();
    using Index = decltype(view.size());
    Contents contents;
    for (Index source = 0; source < view.size(); ++source) {
      const Key key = contents.vertices.emplace_back(view.key_of(source));
      for_each_neighbor(source, [&](Index target, auto... value) {
        contents.edges.push_back({key, view.key_of(target), value...});
      });
    }
    return contents;
  }

  Snapshot snapshot_;
};

/// A graph's snapshot either has the members of wfgraph::Snapshot, or is an AnySnapshot already.
template <class Snapshot>
std::unique_ptr<AnySnapshot> to_any_snapshot(Snapshot snapshot) {
  if constexpr (std::derived_from<Snapshot, AnySnapshot>) {
    return std::make_unique<Snapshot>(std::move(snapshot));
  } else {
    return std::make_unique<SnapshotAdapter<Snapshot>>(std::move(snapshot));
  }
}

}  // namespace graphbench
