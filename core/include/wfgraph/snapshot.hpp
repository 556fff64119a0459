#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "csr.hpp"
#include "detail/edge_value.hpp"
#include "detail/hash/batch.hpp"
#include "detail/hash/traversal.hpp"
#include "detail/snapshot/breadth_first.hpp"
#include "detail/snapshot/dense_graph.hpp"
#include "detail/snapshot/path_search.hpp"
#include "detail/snapshot/registry.hpp"
#include "detail/visiting.hpp"
#include "sync.hpp"
#include "types.hpp"

namespace wfgraph {

/// A WfHash as it was at one instant. It never changes, and any number of threads may read it.
/// Copying it and every const member are wait-free: their steps follow the size of what they read,
/// whatever writers do. A visitor may return Control::stop.
///
/// Copies share one snapshot. Destroying the last of them frees what it kept. That is wait-free,
/// and takes time in proportion to what it frees or passes on to other snapshots.
/// One must last as long as any traversal, `dense()`, `csr()` or `in_csr()` is in use.
/// The graph must outlive them all; the handle need not.
template <class Sync, class Value = void, Direction direction = Direction::out>
class BasicSnapshot {
  using Store = detail::HashStore<Sync, Value, direction>;
  using Dense = BasicDenseGraph<Sync, Value, direction>;

  static constexpr bool has_values = Store::has_values;
  static constexpr bool has_in_edges = Store::has_in_edges;

 public:
  /// For a handle's `snapshot()`.
  explicit BasicSnapshot(detail::SnapshotSlot<Sync, Value, direction>& slot) : slot_(&slot) {}

  BasicSnapshot(const BasicSnapshot& other) : slot_(other.slot_) {
    if (slot_ != nullptr) slot_->add_owner();
  }

  BasicSnapshot(BasicSnapshot&& other) noexcept : slot_(std::exchange(other.slot_, nullptr)) {}

  BasicSnapshot& operator=(BasicSnapshot other) noexcept {
    std::swap(slot_, other.slot_);
    return *this;
  }

  ~BasicSnapshot() {
    if (slot_ != nullptr) slot_->drop_owner();
  }

  bool contains_vertex(Key key) const { return slot_->view().life_of(key).is_present(); }

  bool contains_edge(Key from, Key to) const {
    return slot_->view().find_edge(from, to) != nullptr;
  }

  std::optional<detail::ValueOrNone<Value>> edge_value(Key from, Key to) const
    requires has_values
  {
    const View view = slot_->view();
    const auto* edge = view.find_edge(from, to);
    if (edge == nullptr) return std::nullopt;
    return detail::from_payload<Value>(view.payload_in(*edge));
  }

  /// As on a handle.
  template <class Pairs, class Out>
  Out contains_edges(Pairs&& pairs, Out answers) const {
    const View view = slot_->view();
    const auto look_up = [&](auto group) {
      detail::BatchSearch(view.store(), view).look_up(group);
    };
    return detail::run_in_groups(pairs, std::move(answers), look_up, detail::is_yes);
  }

  template <class Visit>
  void for_each_vertex(Visit&& visit) const {
    const View view = slot_->view();
    view.for_each_leaf_of_vertices([&](std::span<typename View::Vertex> vertices) {
      if (view.store().options.hash_seed) std::ranges::sort(vertices, {}, &View::Vertex::rank);
      return std::ranges::all_of(vertices, [&](const typename View::Vertex& vertex) {
        return detail::call_visitor(visit, view.store().hash.key(vertex.rank));
      });
    });
  }

  template <class Visit>
  void for_each_neighbor(Key key, Visit&& visit) const {
    visit_edges<Edges, detail::Word>(key, visit);
  }

  /// Calls `visit(target, value)`.
  template <class Visit>
  void for_each_out_edge(Key key, Visit&& visit) const
    requires has_values
  {
    visit_edges<Edges, detail::ValuedTarget>(key, visit);
  }

  template <class Visit>
  void for_each_in_neighbor(Key key, Visit&& visit) const
    requires has_in_edges
  {
    visit_edges<InEdges, detail::Word>(key, visit);
  }

  // These two count the edges, so their time follows the degree. Zero if `key` is absent.

  std::size_t out_degree(Key key) const { return count_edges<Edges>(key); }

  std::size_t in_degree(Key key) const
    requires has_in_edges
  {
    return count_edges<InEdges>(key);
  }

  // These five go over the whole graph when they are first called, and keep their answers.

  std::size_t vertex_count() const {
    return slot_->vertex_count.get([&] {
      std::size_t count = 0;
      slot_->view().for_each_leaf_of_vertices([&](auto vertices) {
        count += vertices.size();
        return true;
      });
      return count;
    });
  }

  std::size_t edge_count() const {
    return slot_->edge_count.get([&graph = dense()] {
      std::size_t count = 0;
      for (Index source = 0; source < graph.size(); ++source) {
        graph.for_each_neighbor(source, [&](Index /*target*/) { ++count; });
      }
      return count;
    });
  }

  const Dense& dense() const WFGRAPH_LIFETIMEBOUND {
    return slot_->dense.get([&] { return Dense(slot_->view()); });
  }

  /// In the indices of `dense()`. A Csr or, with values, a CsrOf<Value>.
  const typename Dense::Rows& csr() const WFGRAPH_LIFETIMEBOUND {
    return slot_->csr.get([&] { return dense().to_csr(); });
  }

  const InCsr& in_csr() const WFGRAPH_LIFETIMEBOUND {
    return slot_->in_csr.get([&] { return InCsr(csr()); });
  }

  /// Calls `visit(key, distance)` for each vertex that `source` reaches, the nearest first.
  template <class Visit>
  void breadth_first(Key source, Visit&& visit) const {
    const View view = slot_->view();
    const detail::Life life = view.life_of(source);
    if (life.is_anchored()) {
      detail::BreadthFirstSearch<Store> search(view, life.name());
      std::size_t distance = 0;
      const auto visit_name = [&](detail::Name name) {
        return detail::call_visitor(visit, view.key_of(name), distance);
      };
      while (!search.frontier().empty() && search.advance(visit_name, [](auto) { return true; })) {
        ++distance;
      }
    } else if (life.is_present()) {
      detail::call_visitor(visit, source, std::size_t{0});
    }
  }

  /// A vertex reaches itself. With in-edges, this and the next search from both ends.
  bool reachable(Key from, Key to) const {
    return detail::PathSearch(slot_->view(), nullptr).run(from, to);
  }

  /// The keys along a path with the fewest edges, both ends included. Empty if there is none.
  std::vector<Key> shortest_path(Key from, Key to) const {
    std::vector<Key> path;
    detail::PathSearch(slot_->view(), &path).run(from, to);
    return path;
  }

 private:
  using View = detail::SnapshotView<Store>;
  using Edges = typename Store::Edges;
  using InEdges = typename Store::InEdges;

  template <class Table, class Item, class Visit>
  void visit_edges(Key key, Visit& visit) const {
    const View view = slot_->view();
    const Store& store = view.store();
    if (!store.options.hash_seed) {
      return view.template for_each_edge<Table, Item>(key, [&](Key target, Item item) {
        return detail::visit_edge<Value>(visit, target, item);
      });
    }
    detail::Buffer<Item> all;
    view.template for_each_edge<Table, Item>(key, [&](Key target, Item item) {
      detail::target_of(item) = static_cast<detail::Word>(target);
      all.push_back(item);
      return true;
    });
    sort_if_seeded(store, all.items(), store.hash.rank(key));
    detail::visit_each<Value>(all.items(), visit);
  }

  template <class Table>
  std::size_t count_edges(Key key) const {
    std::size_t count = 0;
    slot_->view().template for_each_edge<Table, detail::Word>(key, [&](auto... /*edge*/) {
      ++count;
      return true;
    });
    return count;
  }

  detail::SnapshotSlot<Sync, Value, direction>* slot_;
};

using Snapshot = BasicSnapshot<NativeSync>;

template <class Value, Direction direction = Direction::out>
using SnapshotOf = BasicSnapshot<NativeSync, Value, direction>;

}  // namespace wfgraph
