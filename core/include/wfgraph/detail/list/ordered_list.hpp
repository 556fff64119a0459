// The one list algorithm, for vertices and edges: Harris's marked links with Michael's unlinking.
// A list is just its first link. There are no sentinel nodes, so no key is reserved.
//
// Invariants:
//  - Ranks rise strictly along every link, those of removed nodes included.
//  - A node that is not removed is reachable, so at most one such node has a given rank.
//  - Only a removed node is unlinked, and the thread whose CAS unlinks it retires it.
//
// Every node that a read-only walk meets was reachable at some instant since its start was seen
// in the list, even if it got there through removed nodes. Finding no live node of a rank thus
// shows that, at some instant since then, there was none.
//
// All functions need the caller to be pinned.
#pragma once

#include "link.hpp"
#include "walk.hpp"

namespace wfgraph::detail {

/// The live node of `rank` beyond `start`, if any. Only reads. A null result means nothing if the
/// walk was cut short.
template <class Node, class Sync, class AnyWalk>
[[gnu::always_inline]] inline Node* lookup(const AtomicLink<Sync>& start, Rank rank,
                                           AnyWalk& walk) {
  const AtomicLink<Sync>* holder = &start;
  for (Link link = start.load(); walk.cover(*holder, link) && link.leads_to_node();) {
    Node* node = link.node<Node>();
    for (;; node = link.flagless_node<Node>()) {
      const Rank reached = node->rank;
      link = node->next.load();
      if (reached >= rank) return reached == rank && link.is_live() ? node : nullptr;
      if (!walk.hop(reached)) return nullptr;
      if (!link.is_plain() || !walk.is_covered()) [[unlikely]]
        break;
    }
    holder = &node->next;
  }
  return nullptr;
}

/// Calls `visit(node, state)` for each node, removed ones too, while it returns true. Only reads.
template <class Node, class Sync, class AnyWalk, class Visit>
void scan(const AtomicLink<Sync>& list, AnyWalk& walk, Visit visit) {
  const AtomicLink<Sync>* holder = &list;
  for (Link link = list.load(); walk.cover(*holder, link) && link.leads_to_node();) {
    Node* node = link.node<Node>();
    holder = &node->next;
    link = holder->load();
    if (!visit(*node, link) || !walk.hop(node->rank)) return;
  }
}

/// The place of a rank in a list, with nothing removed on either side when it was read.
template <class Sync>
struct Window {
  Cursor<Sync> before;              // Null if the search gave up.
  ListNode<Sync>* match = nullptr;  // The node of that rank, live or vacant.
  Link state;                       // The match's link.

  bool is_found() const { return before.holder != nullptr; }
};

/// Links `node` into a window that has no match.
template <class Sync, class Thread>
bool try_insert(Window<Sync>& window, ListNode<Sync>* node, Link::Word flags, Thread& thread) {
  const Cursor<Sync> before = window.before;
  const Link state = before.link.target().with(flags);
  node->next.initialise(state);
  if (!thread.replace(*before.holder, before.link, before.link.redirected(Link::to(node)))) {
    return false;
  }
  window.match = node;
  window.state = state;
  return true;
}

/// Unlinks the removed node that follows `before`, whose own link is `state`.
template <class Node, class Sync, class Thread>
bool try_unlink(Cursor<Sync> before, Link state, Thread& thread) {
  if (!thread.replace(*before.holder, before.link, before.link.redirected(state))) return false;
  thread.heap.retire(before.link.template node<Node>());
  return true;
}

/// Unlinks the node that follows `before`, first marking it if it is an orphan.
template <class Node, class Sync, class Thread>
[[gnu::noinline]] bool try_purge(Cursor<Sync> before, Link state, Thread& thread) {
  // The mark is left unclaimed: a slow remove_edge that chose this edge while it was sound is
  // ordered before the endpoint's removal, and must succeed.
  if (!state.has(Link::removed) &&
      !thread.replace(before.link.template node<Node>()->next, state,
                      state.with(Link::removed | Link::mark_unclaimed))) {
    return false;
  }
  ++thread.purged;
  thread.heap.note_purged(*before.link.template node<Node>());
  return try_unlink<Node>(before, state, thread);
}

/// Walks to `rank`, purging removed nodes and orphans on the way. It never restarts: it gives up
/// at its first failed CAS, when the walk is cut short, or if `start` is a removed node's link.
template <class Node, class Sync, class AnyWalk, class Thread>
[[gnu::always_inline]] inline Window<Sync> find_window(AtomicLink<Sync>& start, Rank rank,
                                                       AnyWalk& walk, Thread& thread) {
  auto before = Cursor<Sync>::at(start);
  if (before.link.has(Link::removed)) return {};
  for (;;) {
    if (!walk.cover(*before.holder, before.link)) return {};
    if (!before.link.leads_to_node()) return {before, nullptr, {}};
    Node* node = before.link.template node<Node>();
    Link state = node->next.load();
    while (state.is_plain() && node->rank < rank && !node->is_orphan() && walk.is_covered()) {
      if (!walk.hop(node->rank)) return {};
      before = {&node->next, state};
      node = state.flagless_node<Node>();
      state = node->next.load();
    }

    const Rank reached = node->rank;
    if (state.has(Link::removed) || node->is_orphan()) [[unlikely]] {
      if (!try_purge<Node>(before, state, thread)) return {};
      before.link = before.link.redirected(state);
    } else if (reached >= rank) {
      return {before, reached == rank ? node : nullptr, state};
    } else {
      before = {&node->next, state};
    }
    if (!walk.hop(reached)) return {};
  }
}

}  // namespace wfgraph::detail
