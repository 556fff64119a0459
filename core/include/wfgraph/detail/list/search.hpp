// One pass at an operation, shared by the fast path and by helpers. A search either learns the
// answer, or finds the node whose next change of state is the operation: a vacant node to fill,
// or a live one to mark. It changes the set itself only for a vertex added on the fast path.
//
// Every other addition links a vacant node first, which settles two races at once:
//  - A helper that slept may link a node long after the operation is over. Nobody fills it.
//  - An endpoint may be removed, and the edge purged, between the search and the CAS. So endpoints
//    are checked once the node is in place. A node that then changes state was the only one of its
//    key all the way from that check, when both endpoints lived. If one has gone meanwhile, the
//    change is ordered just before its removal, and nobody can have seen otherwise.
#pragma once

#include <type_traits>

#include "../operation.hpp"
#include "ordered_list.hpp"
#include "queries.hpp"
#include "store.hpp"

namespace wfgraph::detail {

enum class Path : bool { fast, slow };

template <class Sync>
struct SearchResult {
  Outcome outcome = Outcome::undecided;
  // While undecided: the match is the node to change, or null if the search was cut short.
  Window<Sync> window = {};
  AtomicLink<Sync>* list = nullptr;
};

template <Op op, class Sync>
using NodeOf = std::conditional_t<is_on_edge(op), Edge<Sync>, Vertex<Sync>>;

/// The link of a node that `op` has changed.
template <Op op>
constexpr Link changed(Link state) {
  return is_add(op) ? state.without(Link::vacant) : state.with(Link::removed);
}

template <Op op, Path path, class Sync, class Thread, class AnyWalk>
[[gnu::always_inline]] inline SearchResult<Sync> search_list(AtomicLink<Sync>& list, Rank rank,
                                                             Endpoints<Sync> endpoints,
                                                             Thread& thread, AnyWalk& walk) {
  using Node = NodeOf<op, Sync>;
  auto window = find_window<Node>(list, rank, walk, thread);
  if (!window.is_found()) return {};

  if (is_add(op) && window.match == nullptr) {
    constexpr bool is_born_live = op == Op::add_vertex && path == Path::fast;
    Node* node = nullptr;
    if constexpr (is_on_edge(op)) {
      node = thread.heap.template create<Node>(rank, endpoints.target);
      ++thread.sweep_credit;
    } else {
      node = thread.heap.template create<Node>(rank);
    }
    if (!try_insert(window, node, is_born_live ? 0 : Link::vacant, thread)) {
      thread.heap.give_back(node);
      return {};
    }
    if constexpr (path == Path::slow) thread.last_linked = node;
    if (is_born_live) return {Outcome::yes};
  }

  if constexpr (is_on_edge(op)) {
    if (!endpoints.are_still_live()) return {Outcome::vertex_missing};
  }
  const bool is_present = window.match != nullptr && window.state.is_live();
  if (is_present == is_add(op)) return {Outcome::no};
  return {Outcome::undecided, window, &list};
}

template <Op op, Path path, class Sync, class Thread, class AnyWalk>
[[gnu::always_inline]] inline SearchResult<Sync> search(Starts<Sync> starts, Thread& thread, Key u,
                                                        Key v, AnyWalk& walk) {
  if constexpr (is_lookup(op)) {
    const bool is_present =
        is_on_edge(op) ? has_edge(starts, u, v, walk) : find_vertex(starts, u, walk) != nullptr;
    if (walk.is_cut_short()) return {};
    return {to_outcome(is_present)};
  } else if constexpr (is_on_edge(op)) {
    const Endpoints<Sync> endpoints = find_endpoints(starts, u, v, walk);
    if (walk.is_cut_short()) return {};
    if (!endpoints.are_found()) return {Outcome::vertex_missing};
    return search_list<op, path>(endpoints.source->edges(), rank_of(v), endpoints, thread, walk);
  } else {
    return search_list<op, path, Sync>(*starts.lower, rank_of(u), {}, thread, walk);
  }
}

}  // namespace wfgraph::detail
