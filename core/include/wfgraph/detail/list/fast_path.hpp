// The lock-free algorithm: search, then change the node with one CAS. An attempt fails only because
// another thread changed a link, or because its walk was cut short.
#pragma once

#include "nonblocking_thread.hpp"
#include "search.hpp"

namespace wfgraph::detail {

/// Walks up to a marked node, to purge it. If this gives up, the next update to pass does it.
template <class Node, class Sync, class Thread>
[[gnu::noinline]] void purge_up_to(AtomicLink<Sync>& list, Rank rank, Thread& thread) {
  Walk walk(thread.pin, HopBudget(2 * thread.walk_limit));  // As far as an approach and an attempt.
  find_window<Node>(list, rank, walk, thread);
}

template <Op op, class Sync, class Thread, class AnyWalk>
[[gnu::always_inline]] inline Outcome attempt(Store<Sync, Thread>& store, Starts<Sync> starts,
                                              Thread& thread, Key u, Key v, AnyWalk& walk) {
  const auto [outcome, window, list] = search<op, Path::fast>(starts, thread, u, v, walk);
  if (is_lookup(op) || window.match == nullptr) return outcome;

  if (!thread.replace(window.match->next, window.state, changed<op>(window.state))) {
    return Outcome::undecided;
  }
  using Node = NodeOf<op, Sync>;
  if (!is_add(op) && !try_unlink<Node>(window.before, window.state, thread)) {
    purge_up_to<Node>(is_on_edge(op) ? *list : store.vertices, window.match->rank, thread);
  }
  return Outcome::yes;
}

}  // namespace wfgraph::detail
