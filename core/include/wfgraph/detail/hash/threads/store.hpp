// WfHash's data and its threads' records, and how a pinned thread looks things up in them.
#pragma once

#include <atomic>
#include <type_traits>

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

template <class SyncPolicy, class ValueType = void, Direction direction = Direction::out>
class HashStore : public ThreadRegistry<HashThread<SyncPolicy>> {
 public:
  using Sync = SyncPolicy;
  using Value = ValueType;

  static constexpr bool has_values = !std::is_void_v<Value>;
  static constexpr bool has_in_edges = direction == Direction::both;

  using Thread = HashThread<Sync>;
  using Vertices = VertexTable<Sync>;
  using Edges = EdgeTable<Sync, has_values ? Payload::value : Payload::none>;
  using InEdges = EdgeTable<Sync, Payload::count>;

  explicit HashStore(const Options& chosen)
      : ThreadRegistry<Thread>(chosen, direction),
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

  /// A vertex's Edges or InEdges. The caller holds its anchor.
  template <class Table = Edges>
  Table edges_of(Life owner) const {
    return {root_of<Table>(owner.name()), anchors(), vertices, hash};
  }

  template <class Table = Edges>
  BlockLink<Sync>& root_of(Name owner) const {
    return (Table::is_inward ? anchor(owner).twin() : anchor(owner)).edges();
  }

  /// Asks for the line where a vertex's edge to `other` probably is. It needs no pin.
  template <class Table = Edges>
  [[gnu::always_inline]] void prefetch_edge(Rank owner, Rank other) const {
    if (const std::atomic<Word>* hint = hint_of<Table>(owner)) {
      Leaf<Table>(BlockRef<Sync>(hint->load(std::memory_order_relaxed))).prefetch(other);
    }
  }

  /// For an update that holds the owner's anchor. Only every other one may write, which halves
  /// the traffic from vertices that share a hint.
  template <class Table = Edges>
  [[gnu::always_inline]] void renew_hint(const VertexLookup<Sync>& owner, Thread& thread) {
    std::atomic<Word>* hint = hint_of<Table>(owner.rank);
    if (hint == nullptr) return;
    if constexpr (!Table::is_inward) ++thread.hinted_updates;
    if (thread.hinted_updates % 2 != 0) return;
    const Word root = root_of<Table>(owner.life().name()).load().word();
    if (hint->load(std::memory_order_relaxed) != root) hint->store(root, std::memory_order_relaxed);
  }

  const KeyHash hash;
  const Vertices vertices;
  RootHints hints{this->shared.footprint};
  std::atomic<bool> has_lost_a_count{false};  // For the audit; see update/in_edge.hpp.

 private:
  template <class Table>
  [[gnu::always_inline]] std::atomic<Word>* hint_of(Rank owner) const {
    return hints.find(Table::is_inward ? ~owner : owner);
  }

  [[gnu::noinline]] Reading<Sync> search(Rank rank, Thread& thread) const {
    return find_vertex(rank, thread).reading;
  }
};

}  // namespace wfgraph::detail
