#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "detail/hash/batch.hpp"
#include "detail/hash/traversal.hpp"
#include "detail/snapshot/breadth_first.hpp"
#include "detail/snapshot/dense_graph.hpp"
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
/// One must last as long as any traversal, `dense()` or `csr()` is in use.
/// The graph must outlive them all; the handle need not.
template <class Sync>
class BasicSnapshot {
 public:
  /// For a handle's `snapshot()`.
  explicit BasicSnapshot(detail::SnapshotSlot<Sync>& slot) : slot_(&slot) {}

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

  bool contains_edge(Key from, Key to) const { return slot_->view().has_edge(from, to); }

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
    const View view = slot_->view();
    if (!view.store().options.hash_seed) return for_each_neighbor_unsorted(key, visit);
    detail::WordBuffer targets;
    for_each_neighbor_unsorted(key,
                               [&](Key to) { targets.push_back(static_cast<detail::Word>(to)); });
    sort_if_seeded(view.store(), targets.words(), view.store().hash.rank(key));
    detail::visit_keys(targets.words(), visit);
  }

  /// Counts the edges, so its time follows the degree. Zero if `key` is absent.
  std::size_t out_degree(Key key) const {
    std::size_t degree = 0;
    for_each_neighbor_unsorted(key, [&](Key /*target*/) { ++degree; });
    return degree;
  }

  // These four go over the whole graph when they are first called, and keep their answers.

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

  const BasicDenseGraph<Sync>& dense() const {
    return slot_->dense.get([&] { return BasicDenseGraph<Sync>(slot_->view()); });
  }

  /// In the indices of `dense()`.
  const Csr& csr() const {
    return slot_->csr.get([&] { return dense().to_csr(); });
  }

  /// Calls `visit(key, distance)` for each vertex that `source` reaches, the nearest first.
  template <class Visit>
  void breadth_first(Key source, Visit&& visit) const {
    const View view = slot_->view();
    const detail::Life life = view.life_of(source);
    if (life.is_anchored()) {
      detail::BreadthFirstSearch<Sync>(view, life.name())
          .run([&](std::size_t /*position*/, detail::Name name, std::size_t distance) {
            return detail::call_visitor(visit, view.key_of(name), distance);
          });
    } else if (life.is_present()) {
      detail::call_visitor(visit, source, std::size_t{0});
    }
  }

  /// A vertex reaches itself.
  bool reachable(Key from, Key to) const {
    if (!contains_vertex(to)) return false;
    bool is_reached = false;
    breadth_first(from, [&](Key key, std::size_t /*distance*/) {
      is_reached = key == to;
      return is_reached ? Control::stop : Control::proceed;
    });
    return is_reached;
  }

  /// The keys along a path with the fewest edges, both ends included. Empty if there is none.
  std::vector<Key> shortest_path(Key from, Key to) const {
    const View view = slot_->view();
    const detail::Life source = view.life_of(from);
    const detail::Life target = view.life_of(to);
    if (from == to && source.is_present()) return {from};
    if (!source.is_anchored() || !target.is_anchored()) return {};
    std::vector<Key> path;
    detail::BreadthFirstSearch<Sync, true> search(view, source.name());
    search.run([&](std::size_t position, detail::Name name, std::size_t /*distance*/) {
      if (name == target.name()) path = search.path_to(position);
      return path.empty();
    });
    return path;
  }

 private:
  using View = detail::SnapshotView<Sync>;

  template <class Visit>
  void for_each_neighbor_unsorted(Key key, Visit&& visit) const {
    const View view = slot_->view();
    const detail::Life life = view.life_of(key);
    if (!life.is_anchored()) return;
    const detail::BlockRef<Sync> edges = view.edges_of(life.name());
    view.prefetch(edges);
    view.for_each_batch_of_names(edges, [&](std::span<detail::Name> names) {
      return detail::visit_keys(names.first(view.replace_names_by_keys(names)), visit);
    });
  }

  detail::SnapshotSlot<Sync>* slot_;
};

using Snapshot = BasicSnapshot<NativeSync>;

}  // namespace wfgraph
