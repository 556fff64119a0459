// Vertices and edges.
//
//   Vertex  [ next | rank ]  ...one page further on...  [ edges | birth ]
//   Edge    [ next | rank | target | birth ]
//
// An edge outlives its target for as long as nobody walks past it, which no reservation covers. It
// is then an *orphan*. Vertices have a heap of their own, so the target's `birth` can always be
// read. It is `retired` once the vertex is, or zero if the system has its page back, and any later
// vertex at that address is younger than the edge (see memory/limbo.hpp). A thread that holds the
// edge, and finds a birth no later than the edge's own, therefore holds the target too.
#pragma once

#include <atomic>
#include <cstddef>

#include "../memory/eras.hpp"
#include "link.hpp"

namespace wfgraph::detail {

template <class Sync>
struct VertexBody {
  static constexpr Era retired = ~Era{0};

  AtomicLink<Sync> edges;
  AtomicWord<Sync> birth{0};
};

/// A walk is as fast as the list is small, and the paper's thousand vertices fit the L1 cache only
/// at 16 bytes each. So their bodies lie apart, a fixed distance away.
template <class Sync>
struct Vertex : ListNode<Sync> {
  void initialise(Era birth, Rank new_rank) {
    this->rank = new_rank;
    edges().initialise({});
    body().birth.store(birth, std::memory_order_relaxed);  // Published by the CAS that links it.
  }

  VertexBody<Sync>& body() {
    static_assert(sizeof(Vertex) == sizeof(VertexBody<Sync>));
    return *reinterpret_cast<VertexBody<Sync>*>(address_of(this) + page_bytes);
  }

  AtomicLink<Sync>& edges() { return body().edges; }
  bool is_removed() const { return this->next.load().has(Link::removed); }

  /// False once it is retired. The thread need not hold it.
  bool was_born_by(Era era) {
    return body().birth.load() - 1 < era;  // A birth of zero wraps round to the latest of all.
  }

  static constexpr bool is_orphan() { return false; }
};

template <class Sync>
struct alignas(32) Edge : ListNode<Sync> {
  /// The caller holds `to`, which may have been removed.
  void initialise(Era birth, Rank new_rank, Vertex<Sync>* to) {
    this->rank = new_rank;
    target_ = to;
    birth_ = birth;
  }

  Era birth() const { return birth_; }

  /// Not to be followed if the edge is an orphan.
  Vertex<Sync>* target() const { return target_; }

  /// Whether the vertex that it leads to has been removed. Once true, it stays true.
  bool is_orphan() const { return !target()->was_born_by(birth()) || target()->is_removed(); }

 private:
  typename Sync::template Plain<Vertex<Sync>*> target_{};
  typename Sync::template Plain<Era> birth_{};
};

}  // namespace wfgraph::detail
