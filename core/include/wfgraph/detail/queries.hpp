// The read-only parts of the operations. A negative answer means nothing once patience is spent.
#pragma once

#include <algorithm>

#include "../types.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"
#include "store.hpp"

namespace wfgraph::detail {

template <class Layout>
struct Endpoints {
  Vertex<Layout>* source = nullptr;
  Vertex<Layout>* target = nullptr;

  bool are_found() const { return source != nullptr && target != nullptr; }

  /// A vertex is live over one unbroken interval. So true means that both have been live from the
  /// time they were found until this call began.
  bool are_still_live() const { return !source->is_removed() && !target->is_removed(); }
};

template <class Layout, class Thread, class Patience>
[[gnu::always_inline]] inline Vertex<Layout>* find_vertex(Store<Layout, Thread>& store, Key key,
                                                          Patience& patience) {
  return lookup<Vertex<Layout>>(store.vertices, store.order.rank(key), patience);
}

template <class Layout, class Thread, class Patience>
[[gnu::always_inline]] inline Endpoints<Layout> find_endpoints(Store<Layout, Thread>& store, Key u,
                                                               Key v, Patience& patience) {
  using Found = Endpoints<Layout>;
  if constexpr (Layout::is_hashed) {
    auto* source = find_vertex(store, u, patience);
    return source != nullptr ? Found{source, find_vertex(store, v, patience)} : Found{};
  } else {
    // One walk finds both.
    auto* lower = find_vertex(store, std::min(u, v), patience);
    if (lower == nullptr || u == v) return {lower, lower};
    auto* higher = lookup_from<Vertex<Layout>>(lower->next.load(), store.vertices,
                                               store.order.rank(std::max(u, v)), patience);
    return u < v ? Found{lower, higher} : Found{higher, lower};
  }
}

/// The edge knows its target, so only the source is looked up.
template <class Layout, class Thread, class Patience>
[[gnu::always_inline]] inline bool has_edge(Store<Layout, Thread>& store, Key u, Key v,
                                            Patience& patience) {
  const Rank source_rank = store.order.rank(u);
  auto* source = lookup<Vertex<Layout>>(store.vertices, source_rank, patience);
  if (source == nullptr) return false;
  auto* edge = lookup<Edge<Layout>>(source->edges(), store.order.rank(v, source_rank), patience);
  // Checked after the edge was seen live: both endpoints were then live as well.
  return edge != nullptr && !edge->is_orphan() && !source->is_removed();
}

}  // namespace wfgraph::detail
