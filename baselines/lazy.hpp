#pragma once

#include "baselines/locked_graph.hpp"

namespace graphbench {

/// Heller et al.'s lazy list: walk without locks, lock the window, validate it. Lookups only read.
template <class Sync>
struct LazyWalk {
  static constexpr bool lookups_lock = false;
  static constexpr bool approaches = true;

  template <class Node, class Thread, class Action>
  static auto with_window(AtomicLink<Sync>& head, AtomicLink<Sync>& start, Rank rank,
                          Thread& thread, Action action) {
    for (AtomicLink<Sync>* before = &start;;) {
      Walk walk(thread.pin);
      before = advance<Node>(before, rank, walk);
      for (unsigned tries = 0; is_locked<Node>(*before, walk); ++tries) Sync::wait(tries);
      LockedWindow<Node, SpinLocks<Sync>, Thread> window(*before, thread);
      if (!window.is_in_list()) {
        before = &head;
        continue;
      }
      thread.pin.extend();  // The locks keep an edge, but only the pin keeps its target.
      if (!window.try_purge_orphan() && window.has_reached(rank)) return action(window);
    }
  }

 private:
  using Walk = wfgraph::detail::Walk<Sync>;

  // A thread waits until both locks are free, and so seldom waits with one in hand. Otherwise a
  // preempted holder would gather a convoy, which outlasts its cause.
  template <class Node>
  static bool is_locked(const AtomicLink<Sync>& before, Walk& walk) {
    Link link = before.load();
    if (link.has(SpinLocks<Sync>::locked)) return true;
    return walk.cover(before, link) && !link.has(Link::removed) && link.leads_to_node() &&
           link.node<Node>()->next.load().has(SpinLocks<Sync>::locked);
  }

  // The link before `rank`, or before an earlier orphan, or where the walk lost its way.
  template <class Node>
  static AtomicLink<Sync>* advance(AtomicLink<Sync>* before, Rank rank, Walk& walk) {
    for (Link link = before->load(); walk.cover(*before, link) && link.leads_to_node();) {
      for (Node* node = link.node<Node>();; node = link.flagless_node<Node>()) {
        if (node->rank >= rank || node->is_orphan()) return before;
        before = &node->next;
        link = before->load();
        if (!link.is_plain() || !walk.is_covered()) break;
      }
    }
    return before;
  }
};

template <class Sync>
using Lazy = LockedGraph<Sync, LazyWalk<Sync>>;

}  // namespace graphbench
