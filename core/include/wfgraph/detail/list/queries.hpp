// The read-only parts of the operations. A negative answer means nothing if the walk was cut short.
#pragma once

#include <algorithm>

#include "../../types.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"
#include "store.hpp"

namespace wfgraph::detail {

template <class Sync>
struct Endpoints {
  Vertex<Sync>* source = nullptr;
  Vertex<Sync>* target = nullptr;

  bool are_found() const { return source != nullptr && target != nullptr; }

  /// A vertex is live over one unbroken interval. So true means that both have been live from the
  /// time they were found until this call began.
  bool are_still_live() const { return !source->is_removed() && !target->is_removed(); }
};

template <class Sync, class Thread, class AnyWalk>
[[gnu::always_inline]] inline Vertex<Sync>* find_vertex(Store<Sync, Thread>& store, Key key,
                                                        AnyWalk& walk) {
  return lookup<Vertex<Sync>>(store.vertices, rank_of(key), walk);
}

template <class Sync, class Thread, class AnyWalk>
[[gnu::always_inline]] inline Endpoints<Sync> find_endpoints(Store<Sync, Thread>& store, Key u,
                                                             Key v, AnyWalk& walk) {
  // One walk finds both.
  auto* lower = find_vertex(store, std::min(u, v), walk);
  if (lower == nullptr || u == v) return {lower, lower};
  auto* higher = lookup<Vertex<Sync>>(lower->next, rank_of(std::max(u, v)), walk);
  return u < v ? Endpoints<Sync>{lower, higher} : Endpoints<Sync>{higher, lower};
}

/// The edge knows its target, so only the source is looked up.
template <class Sync, class Thread, class AnyWalk>
[[gnu::always_inline]] inline bool has_edge(Store<Sync, Thread>& store, Key u, Key v,
                                            AnyWalk& walk) {
  auto* source = find_vertex(store, u, walk);
  if (source == nullptr) return false;
  auto* edge = lookup<Edge<Sync>>(source->edges(), rank_of(v), walk);
  // Checked after the edge was seen live: both endpoints were then live as well.
  return edge != nullptr && !edge->is_orphan() && !source->is_removed();
}

}  // namespace wfgraph::detail
