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
#include <type_traits>

#include "arena.hpp"
#include "link.hpp"

namespace wfgraph::detail {

template <class Layout>
struct VertexBody {
  typename Layout::List edges;
  typename Layout::Sync::template Atomic<std::uint64_t> generation{0};
};

/// A walk of a sorted list is as fast as the list is small, and the paper's thousand vertices fit
/// the L1 cache only at 16 bytes each. So their bodies lie apart, a fixed distance away.
template <class Layout, class Vertex>
struct BodyApart : ListNode<typename Layout::Sync> {
  static constexpr std::size_t page_length = 256;

  VertexBody<Layout>& body() {
    static_assert(sizeof(Vertex) == sizeof(VertexBody<Layout>));
    const auto address = reinterpret_cast<std::uintptr_t>(this) + page_length * sizeof(Vertex);
    return *reinterpret_cast<VertexBody<Layout>*>(address);
  }

  static std::span<Vertex> carve(Arena& arena) {
    struct Page {
      Vertex vertices[page_length];
      VertexBody<Layout> bodies[page_length];
    };
    return arena.create<Page>(1).front().vertices;
  }
};

/// A hashed lookup visits one vertex and wants all of it, on a line that no other vertex's updates
/// take away.
template <class Layout, class Vertex>
struct alignas(cache_line) BodyWithin : ListNode<typename Layout::Sync>, CarvedByPage<Vertex> {
  VertexBody<Layout>& body() { return body_; }

 private:
  VertexBody<Layout> body_;
};

template <class Layout>
struct Vertex : std::conditional_t<Layout::is_hashed, BodyWithin<Layout, Vertex<Layout>>,
                                   BodyApart<Layout, Vertex<Layout>>> {
  // Not the generation, which edges read even while the vertex is free.
  static constexpr std::size_t poisoned_bytes() { return sizeof(ListNode<typename Layout::Sync>); }

  static constexpr unsigned sparse_table_bits = 14;
  static constexpr unsigned sparse_load = 1;

  void initialise(Rank new_rank) {
    this->rank = new_rank;
    edges().initialise();
  }

  typename Layout::List& edges() { return this->body().edges; }
  bool is_removed() const { return this->next.load().has(Link::removed); }
  static constexpr bool is_orphan() { return false; }
};

template <class Layout>
struct alignas(32) Edge : ListNode<typename Layout::Sync>, CarvedByPage<Edge<Layout>> {
  static constexpr std::size_t poisoned_bytes() { return sizeof(Edge); }

  static constexpr unsigned sparse_table_bits = 8;
  static constexpr unsigned sparse_load = 3;

  void initialise(Rank new_rank, Vertex<Layout>* to) {
    this->rank = new_rank;
    target_ = to;
    // Checked after the read: a removed vertex may already bear the generation of its successor.
    const std::uint64_t generation = to->body().generation.load();
    generation_ = to->is_removed() ? no_generation : generation;
  }

  /// Not to be followed if the edge is an orphan.
  Vertex<Layout>* target() const { return target_; }

  /// Whether the vertex that it leads to has been removed. Once true, it stays true.
  bool is_orphan() const {
    return target()->body().generation.load() != generation_ || target()->is_removed();
  }

 private:
  static constexpr std::uint64_t no_generation = ~std::uint64_t{0};

  typename Layout::Sync::template Plain<Vertex<Layout>*> target_{};
  typename Layout::Sync::template Plain<std::uint64_t> generation_{};
};

}  // namespace wfgraph::detail
