// OWFGraph's updates: up to MAX_FAIL lock-free tries, and then the slow path (Figure 9).
// Section 5 counts every failed CAS, so one that fails inside a search ends a try too.
#pragma once

#include "baselines/printed/wf_updates.hpp"

namespace graphbench::printed {

template <class Sync>
class FastPath {
 public:
  FastPath(Store<Sync>& store, ThreadRecord<Sync>& self)
      : store_(store), self_(self), slow_path_(store, self) {}

  /// AddVertex, Figure 9, lines 429-444.
  bool add_vertex(Key key) {
    help_others();
    for (unsigned tries = 0; tries < store_.max_fail; ++tries) {
      const auto window = try_locate_vertex(store_.head, key, self_);
      if (!window) continue;
      if (window->curr->key == key) return false;
      if (link(self_.new_vertex(key), *window)) return true;
    }
    return slow_path_.add_vertex(key);
  }

  /// RemoveVertex, Figure 9, lines 445-462.
  bool remove_vertex(Key key) {
    help_others();
    for (unsigned tries = 0; tries < store_.max_fail; ++tries) {
      const auto window = try_locate_vertex(store_.head, key, self_);
      if (!window) continue;
      if (window->curr->key != key) return false;
      if (mark_and_unlink(*window)) return true;
    }
    return slow_path_.remove_vertex(key);
  }

  /// AddEdge, Figure 9, lines 473-494.
  EdgeResult add_edge(Key source, Key target) {
    help_others();
    for (unsigned tries = 0; tries < store_.max_fail; ++tries) {
      const auto ends = locate_endpoints(store_.head, source, target);
      if (!ends) return EdgeResult::vertex_missing;
      const auto window = try_locate_edge(*ends->source, target, self_);
      if (!window) continue;
      if (window->curr->key == target) return EdgeResult::already_present;
      if (ENode<Sync>* edge = self_.new_edge(target); link(edge, *window)) {
        edge->target.store(ends->target);
        return EdgeResult::added;
      }
    }
    return slow_path_.add_edge(source, target);
  }

  /// RemoveEdge, Figure 9, lines 495-517.
  EdgeResult remove_edge(Key source, Key target) {
    help_others();
    for (unsigned tries = 0; tries < store_.max_fail; ++tries) {
      const auto ends = locate_endpoints(store_.head, source, target);
      if (!ends) return EdgeResult::vertex_missing;
      const auto window = try_locate_edge(*ends->source, target, self_);
      if (!window) continue;
      if (window->curr->key != target) return EdgeResult::edge_missing;
      if (mark_and_unlink(*window)) return EdgeResult::removed;
    }
    return slow_path_.remove_edge(source, target);
  }

 private:
  /// Step (1) of Section 5, which Figure 9 leaves out: first help whatever is on the slow path.
  void help_others() { slow_path_.help_up_to(store_.max_phase.load()); }

  /// Lines 436-438 of AddVertex, and 484-486 of AddEdge.
  template <class Node>
  bool link(Node* node, Window<Node> window) {
    node->next.replace(node->successor(), window.curr);
    return self_.counted(window.pred->next.replace(window.curr, node));
  }

  /// Lines 451-456 of RemoveVertex, and 505-510 of RemoveEdge. If only the unlink fails, the caller
  /// tries again, although the node is by then removed.
  template <class Node>
  bool mark_and_unlink(Window<Node> window) {
    Node* next = window.curr->successor();
    return self_.counted(window.curr->next.mark(next)) &&
           self_.counted(window.pred->next.replace(window.curr, next));
  }

  Store<Sync>& store_;
  ThreadRecord<Sync>& self_;
  SlowPath<Sync> slow_path_;
};

}  // namespace graphbench::printed
