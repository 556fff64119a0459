// The long walk to an operation's vertices, made before the thread is pinned.
//
// A thread that is preempted while pinned holds every vertex of its era. With more threads than
// CPUs, no removed vertex's slot could then be used again soon, and the list would spread beyond
// the L1 cache. An approach holds nothing. It only *peeks* at vertices, whose pages hold nothing
// else and can always be read, and one that is freed under it may lead it astray. So all that it
// gives is a guess at the last vertex before a key, which is checked once the thread is pinned:
//
//  - The approach follows no marked link, and freeing a removed vertex leaves its link marked. Any
//    other link that it reads leads to a vertex that is in the list, or that the link's writer held
//    after the approach began. So each address that it meets was a published vertex's since then,
//    and whatever is born there afterwards is of a later era (see limbo.hpp).
//  - So a guess that was born by the approach's era, and is not retired, has been published, and
//    the pin holds it. If it is not removed either, it is in the list, and a walk can start there.
//
// A guess that fails costs a walk from the head.
#pragma once

#include <algorithm>

#include "../../types.hpp"
#include "nodes.hpp"
#include "walk.hpp"

namespace wfgraph::detail {

/// Where an operation's walks along the vertices start: at the head, or at the link of a vertex
/// that has been seen in the list since the thread was pinned.
template <class Sync>
struct Starts {
  AtomicLink<Sync>* lower;             // For the lower key, or the only one.
  AtomicLink<Sync>* higher = nullptr;  // Null to go on from the lower key's vertex.
};

template <class Sync>
class Approach {
 public:
  explicit Approach(AtomicLink<Sync>& vertices) : vertices_(vertices) {}

  /// For two keys in either order, or the same twice. The caller is not pinned.
  [[gnu::always_inline]] void walk(Key u, Key v, const Pin<Sync>& pin, HopBudget& budget) {
    if constexpr (can_peek<Sync>) {
      era_ = pin.clock().load();
      lower_.rank = rank_of(std::min(u, v));
      if (!advance(lower_, budget) || u == v) return;
      higher_ = {lower_.before, rank_of(std::max(u, v))};
      advance(higher_, budget);
    }
  }

  /// The caller is pinned now.
  template <class Heap>
  [[gnu::always_inline]] Starts<Sync> confirm(Heap& heap) const {
    AtomicLink<Sync>* lower = confirm(lower_, heap);
    return {lower != nullptr ? lower : &vertices_, confirm(higher_, heap)};
  }

 private:
  struct Guess {
    Vertex<Sync>* before = nullptr;
    Rank rank = 0;
  };

  // Returns whether a vertex of the guess's rank seems to come next. It stops short of a removed
  // one, so that an update of a vertex will purge that.
  [[gnu::always_inline]] bool advance(Guess& guess, HopBudget& budget) const {
    Vertex<Sync>* node = guess.before;
    for (Link link = (node != nullptr ? node->next : vertices_).peek();; link = node->next.peek()) {
      if (!link.is_plain()) [[unlikely]] {
        if (link.has(Link::removed) || !link.leads_to_node()) return false;
        link = link.target();
      }
      guess.before = node;
      node = link.flagless_node<Vertex<Sync>>();
      if (node == nullptr) return false;  // The system has taken the last one's page back.
      const Rank reached = node->rank.peek();
      if (reached >= guess.rank) return reached == guess.rank;
      if (!budget.hop(reached)) return false;
    }
  }

  template <class Heap>
  [[gnu::always_inline]] AtomicLink<Sync>* confirm(Guess guess, Heap& heap) const {
    Vertex<Sync>* vertex = guess.before;
    if (vertex == nullptr) return nullptr;
    if (!vertex->was_born_by(era_)) [[unlikely]] {
      heap.note_outlived(*vertex);
      return nullptr;
    }
    return vertex->rank < guess.rank && !vertex->is_removed() ? &vertex->next : nullptr;
  }

  AtomicLink<Sync>& vertices_;
  Era era_ = 0;
  Guess lower_, higher_;
};

}  // namespace wfgraph::detail
