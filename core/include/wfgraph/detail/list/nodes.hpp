// Vertices and edges.
//
// An edge outlives its target for as long as nobody walks past it, which no grace period covers.
// So it names the target by address and generation. Pools only ever reuse a vertex's memory for
// another vertex, and the generation changes before the vertex is retired: a pinned thread that
// finds it unchanged may read the rest. It counts the reuses of one node in 64 bits, which would
// take centuries to wrap.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "../memory/arena.hpp"
#include "link.hpp"

namespace wfgraph::detail {

template <class Sync>
struct VertexBody {
  AtomicLink<Sync> edges;
  typename Sync::template Atomic<std::uint64_t> generation{0};
};

/// A walk is as fast as the list is small, and the paper's thousand vertices fit the L1 cache only
/// at 16 bytes each. So their bodies lie apart, a fixed distance away.
template <class Sync>
struct Vertex : ListNode<Sync> {
  static constexpr std::size_t page_length = 256;

  static std::span<Vertex> carve(Arena& arena) {
    struct Page {
      Vertex vertices[page_length];
      VertexBody<Sync> bodies[page_length];
    };
    return arena.create<Page>(1).front().vertices;
  }

  // Not the body: edges read the generation even while the vertex is free.
  static constexpr std::size_t poisoned_bytes() { return sizeof(Vertex); }

  void initialise(Rank new_rank) {
    this->rank = new_rank;
    edges().initialise({});
  }

  VertexBody<Sync>& body() {
    static_assert(sizeof(Vertex) == sizeof(VertexBody<Sync>));
    const auto address = reinterpret_cast<std::uintptr_t>(this) + page_length * sizeof(Vertex);
    return *reinterpret_cast<VertexBody<Sync>*>(address);
  }

  AtomicLink<Sync>& edges() { return body().edges; }
  bool is_removed() const { return this->next.load().has(Link::removed); }
  static constexpr bool is_orphan() { return false; }
};

template <class Sync>
struct alignas(32) Edge : ListNode<Sync>, CarvedByPage<Edge<Sync>> {
  static constexpr std::size_t poisoned_bytes() { return sizeof(Edge); }

  void initialise(Rank new_rank, Vertex<Sync>* to) {
    this->rank = new_rank;
    target_ = to;
    // Checked after the read: a removed vertex may already bear the generation of its successor.
    const std::uint64_t generation = to->body().generation.load();
    generation_ = to->is_removed() ? no_generation : generation;
  }

  /// Not to be followed if the edge is an orphan.
  Vertex<Sync>* target() const { return target_; }

  /// Whether the vertex that it leads to has been removed. Once true, it stays true.
  bool is_orphan() const {
    return target()->body().generation.load() != generation_ || target()->is_removed();
  }

 private:
  static constexpr std::uint64_t no_generation = ~std::uint64_t{0};

  typename Sync::template Plain<Vertex<Sync>*> target_{};
  typename Sync::template Plain<std::uint64_t> generation_{};
};

}  // namespace wfgraph::detail
