// The read-only parts of the operations. A negative answer means nothing if the walk was cut short.
#pragma once

#include <algorithm>

#include "../../types.hpp"
#include "approach.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"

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

template <class Sync, class AnyWalk>
[[gnu::always_inline]] inline Vertex<Sync>* find_vertex(Starts<Sync> starts, Key key,
                                                        AnyWalk& walk) {
  return lookup<Vertex<Sync>>(*starts.lower, rank_of(key), walk);
}

template <class Sync, class AnyWalk>
[[gnu::always_inline]] inline Endpoints<Sync> find_endpoints(Starts<Sync> starts, Key u, Key v,
                                                             AnyWalk& walk) {
  // One walk finds both.
  auto* lower = find_vertex(starts, std::min(u, v), walk);
  if (lower == nullptr || u == v) return {lower, lower};
  // The walk may have extended its reservation since the higher start was confirmed (see walk.hpp).
  const bool can_skip = starts.higher != nullptr && !starts.higher->load().has(Link::removed);
  const AtomicLink<Sync>& onward = can_skip ? *starts.higher : lower->next;
  auto* higher = lookup<Vertex<Sync>>(onward, rank_of(std::max(u, v)), walk);
  return u < v ? Endpoints<Sync>{lower, higher} : Endpoints<Sync>{higher, lower};
}

/// The edge knows its target, so only the source is looked up.
template <class Sync, class AnyWalk>
[[gnu::always_inline]] inline bool has_edge(Starts<Sync> starts, Key u, Key v, AnyWalk& walk) {
  auto* source = find_vertex(starts, u, walk);
  if (source == nullptr) return false;
  auto* edge = lookup<Edge<Sync>>(source->edges(), rank_of(v), walk);
  // Checked after the edge was seen live: both endpoints were then live as well.
  return edge != nullptr && !edge->is_orphan() && !source->is_removed();
}

}  // namespace wfgraph::detail
