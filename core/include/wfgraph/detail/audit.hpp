// Checks a store's invariants. No operation may be running.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "nodes.hpp"
#include "ordered_list.hpp"
#include "store.hpp"

namespace wfgraph::detail {

inline void require_invariant(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(std::string("broken invariant: ") + invariant);
}

template <class Node, class List, class Visit>
void audit_list(List& list, bool is_hashed, Visit visit_live) {
  Unlimited patience;
  std::optional<Rank> previous;
  scan<Node>(list.head.load(), list, patience, [&](Node& node, Link state) {
    const Rank rank = node.rank;
    require_invariant(!previous || *previous < rank, "ranks rise along a list");
    require_invariant(!state.has(Link::fill_unclaimed), "no node is left locked or unclaimed");
    previous = rank;
    if (state.is_live()) {
      require_invariant(!is_hashed || lookup<Node>(list, rank, patience) == &node,
                        "a live node is found through its bucket");
      visit_live(node);
    }
    return true;
  });
}

template <class Layout, class Thread>
void audit(Store<Layout, Thread>& store) {
  audit_list<Vertex<Layout>>(store.vertices, Layout::is_hashed, [&](Vertex<Layout>& source) {
    audit_list<Edge<Layout>>(source.edges(), Layout::is_hashed, [&](const Edge<Layout>& edge) {
      require_invariant(edge.is_orphan() || store.order.key(edge.rank, source.rank) ==
                                                store.order.key(edge.target()->rank),
                        "an edge leads to the vertex of its key");
    });
  });
}

}  // namespace wfgraph::detail
