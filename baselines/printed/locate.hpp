// The paper's searches (Figure 7), and its lookups without helping (Figures 5 and 6).
#pragma once

#include <optional>

#include "baselines/printed/globals.hpp"

namespace graphbench::printed {

template <class Node>
struct Window {
  Node* pred;
  Node* curr;  // The first node whose key is not below the one sought.
};

template <class Sync>
struct Endpoints {
  bool is_either_marked() const { return source->is_marked() || target->is_marked(); }

  VNode<Sync>* source;
  VNode<Sync>* target;
};

/// One pass of WFLocV, Figure 7, lines 319-337. Empty where that starts again, after a failed CAS.
template <class Sync>
std::optional<Window<VNode<Sync>>> try_locate_vertex(VNode<Sync>& head, Key key,
                                                     ThreadRecord<Sync>& self) {
  VNode<Sync>* pred = &head;
  VNode<Sync>* curr = pred->successor();
  for (;;) {
    auto next = curr->next.load();
    while (next.is_marked) {
      if (!self.counted(pred->next.replace(curr, next.node))) return std::nullopt;  // 325-327
      curr = next.node;
      next = curr->next.load();
    }
    if (curr->key >= key) return {{pred, curr}};
    pred = curr;
    curr = next.node;
  }
}

/// One pass of LocE, Figure 7, lines 338-369. It also removes the edges whose target is marked.
template <class Sync>
std::optional<Window<ENode<Sync>>> try_locate_edge(VNode<Sync>& source, Key key,
                                                   ThreadRecord<Sync>& self) {
  ENode<Sync>* pred = source.edges;
  ENode<Sync>* curr = pred->successor();
  for (;;) {
    auto next = curr->next.load();
    VNode<Sync>* target = curr->target.load();
    // ETail has no target, and nor has an edge between its link and line 240 or 487.
    const auto is_target_marked = [&] { return target != nullptr && target->is_marked(); };
    const auto unlink_and_advance = [&] {  // 347-351, 354-358
      if (!self.counted(pred->next.replace(curr, next.node))) return false;
      curr = next.node;
      next = curr->next.load();
      target = curr->target.load();
      return true;
    };

    while (is_target_marked() && !next.is_marked) {
      if (!self.counted(curr->next.mark(next.node)) || !unlink_and_advance()) return std::nullopt;
    }
    while (next.is_marked) {
      if (!unlink_and_advance()) return std::nullopt;
    }
    if (is_target_marked()) continue;  // 360-361
    if (curr->key >= key) return {{pred, curr}};
    pred = curr;
    curr = next.node;
  }
}

/// WFLocV as the slow path has it. Nothing limits its restarts.
template <class Sync>
Window<VNode<Sync>> locate_vertex(VNode<Sync>& head, Key key, ThreadRecord<Sync>& self) {
  for (;;) {
    if (const auto window = try_locate_vertex(head, key, self)) return *window;
  }
}

/// LocE, likewise.
template <class Sync>
Window<ENode<Sync>> locate_edge(VNode<Sync>& source, Key key, ThreadRecord<Sync>& self) {
  for (;;) {
    if (const auto window = try_locate_edge(source, key, self)) return *window;
  }
}

/// The read-only walk of ConV, ConE and LocateUV. Null unless it ends at an unmarked `key`.
template <class Node>
Node* find_unmarked(Node* node, Key key) {
  while (node->key < key) node = node->successor();
  return node->key == key && !node->is_marked() ? node : nullptr;
}

/// LocateUV, Figure 7, lines 370-404. The second walk starts after the first key (lines 379 and
/// 394), so it cannot find the same key again.
template <class Sync>
std::optional<Endpoints<Sync>> locate_endpoints(VNode<Sync>& head, Key source, Key target) {
  const bool is_source_first = source < target;
  VNode<Sync>* first = find_unmarked(&head, is_source_first ? source : target);
  if (first == nullptr) return std::nullopt;
  VNode<Sync>* second = find_unmarked(first->successor(), is_source_first ? target : source);
  if (second == nullptr) return std::nullopt;
  return is_source_first ? Endpoints<Sync>{first, second} : Endpoints<Sync>{second, first};
}

/// ConV, Figure 5, lines 198-204.
template <class Sync>
bool contains_vertex(VNode<Sync>& head, Key key) {
  return find_unmarked(&head, key) != nullptr;
}

/// ConE, Figure 6, lines 299-318. Line 313 does not ask which vertex the edge points to.
template <class Sync>
bool contains_edge(VNode<Sync>& head, Key source, Key target) {
  const auto ends = locate_endpoints(head, source, target);
  if (!ends || ends->is_either_marked()) return false;
  return find_unmarked(ends->source->edges, target) != nullptr && !ends->is_either_marked();
}

}  // namespace graphbench::printed
