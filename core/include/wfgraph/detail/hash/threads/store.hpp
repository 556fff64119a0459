// WfHash's data and its threads' records, and how a pinned thread looks things up in them.
#pragma once

#include "../../../options.hpp"
#include "../../../types.hpp"
#include "../../thread_registry.hpp"
#include "../table/key_hash.hpp"
#include "../table/leaf.hpp"
#include "../table/root_hints.hpp"
#include "../table/tables.hpp"
#include "hash_thread.hpp"

namespace wfgraph::detail {

/// A vertex as one search found it.
template <class Sync>
struct VertexLookup {
  Life life() const { return Life(VertexTable<Sync>::value_in(reading.word)); }

  Rank rank;
  Reading<Sync> reading;
};

template <class Sync>
class HashStore : public ThreadRegistry<HashThread<Sync>> {
  using Thread = HashThread<Sync>;
  using Vertices = VertexTable<Sync>;
  using Edges = EdgeTable<Sync>;

 public:
  explicit HashStore(const Options& chosen)
      : ThreadRegistry<Thread>(chosen),
        hash(chosen),
        vertices(chosen.tuning, this->shared.footprint) {}

  template <class Reader>
  [[gnu::always_inline]] VertexLookup<Sync> find_vertex(Rank rank, Reader& reader) const {
    return {rank, read(vertices, rank, Vertices::key_of(rank), reader)};
  }

  /// Rereads a vertex that has a slot. It searches again only if the slot has been frozen.
  [[gnu::always_inline]] VertexLookup<Sync> look_again(VertexLookup<Sync> vertex,
                                                       Thread& thread) const {
    vertex.reading.word = vertex.reading.holder->load();
    if ((vertex.reading.word & frozen) != 0) [[unlikely]] {
      vertex.reading = search(vertex.rank, thread);
    }
    return vertex;
  }

  [[gnu::always_inline]] VertexLookup<Sync> look_again_or_search(VertexLookup<Sync> vertex,
                                                                 Thread& thread) const {
    if (vertex.reading.holder != nullptr) [[likely]] {
      return look_again(vertex, thread);
    }
    return {vertex.rank, search(vertex.rank, thread)};
  }

  const Regions<Sync>& anchors() const { return this->shared.anchor_pages.regions; }

  /// Only its key and state may be read, unless the caller holds it.
  Anchor<Sync>& anchor(Name name) const { return Anchor<Sync>::named(name, anchors()); }

  /// Holds the anchor of a life that this operation has seen. False if that life has ended.
  [[gnu::always_inline]] bool try_hold(Life life, Thread& thread) const {
    if (thread.pin.is_current()) [[likely]] {
      return true;
    }
    thread.pin.extend();
    return anchor(life.name()).answers_to(life.name());
  }

  /// The caller holds the source's anchor.
  Edges edges_of(Life source) const {
    return {anchor(source.name()).edges(), anchors(), vertices, hash};
  }

  /// Asks for the line where an edge probably is. It needs no pin.
  [[gnu::always_inline]] void prefetch_edge(Rank source, Rank target) const {
    if (const std::atomic<Word>* hint = hints.find(source)) {
      prefetch_for_read(
          Leaf<Edges>(BlockRef<Sync>(hint->load(std::memory_order_relaxed))).home(target));
    }
  }

  /// For an update that holds the source's anchor. Only every other one may write, which halves
  /// the traffic from vertices that share a hint.
  [[gnu::always_inline]] void renew_hint(const VertexLookup<Sync>& source, Thread& thread) {
    std::atomic<Word>* hint = hints.find(source.rank);
    if (hint == nullptr || ++thread.hinted_updates % 2 != 0) return;
    const Word root = anchor(source.life().name()).edges().load().word();
    if (hint->load(std::memory_order_relaxed) != root) hint->store(root, std::memory_order_relaxed);
  }

  const KeyHash hash;
  const Vertices vertices;
  RootHints hints{this->shared.footprint};

 private:
  [[gnu::noinline]] Reading<Sync> search(Rank rank, Thread& thread) const {
    return find_vertex(rank, thread).reading;
  }
};

}  // namespace wfgraph::detail
