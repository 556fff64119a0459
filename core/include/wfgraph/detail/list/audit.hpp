// Checks a store's invariants. No operation may be running.
#pragma once

#include <optional>

#include "../invariant.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"
#include "store.hpp"

namespace wfgraph::detail {

template <class Node, class Sync, class Visit>
void audit_list(const AtomicLink<Sync>& list, Visit visit) {
  UncheckedWalk walk;
  std::optional<Rank> previous;
  scan<Node>(list, walk, [&](Node& node, Link state) {
    const Rank rank = node.rank;
    require_invariant(!previous || *previous < rank, "ranks rise along a list");
    require_invariant(!state.has(Link::fill_unclaimed), "no node is left locked or unclaimed");
    previous = rank;
    note_reached<Sync>(&node);
    visit(node, state);
    return true;
  });
}

template <class Sync, class Thread>
void audit(Store<Sync, Thread>& store) {
  audit_reservations(store.shared.eras);
  audit_list<Vertex<Sync>>(store.vertices, [](Vertex<Sync>& source, Link /*state*/) {
    audit_list<Edge<Sync>>(source.edges(), [](const Edge<Sync>& edge, Link state) {
      require_invariant(
          !state.is_live() || edge.is_orphan() || Rank{edge.rank} == Rank{edge.target()->rank},
          "an edge leads to the vertex of its key");
    });
  });
}

}  // namespace wfgraph::detail
