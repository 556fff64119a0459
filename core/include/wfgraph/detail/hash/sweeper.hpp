// Shrinks the leaves that removals have emptied, and that no addition will rebuild.
//
// Only a line that no pool could supply pays for sweeping, so a graph of steady size does none. A
// thread gets round the whole graph before it has taken half as many such lines as it found in use.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>

#include "rebuild.hpp"
#include "store.hpp"
#include "updater.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

template <class Sync>
class HashSweeper {
  using Thread = HashWorker<Sync>;

 public:
  /// One bounded stretch, if it has been paid for.
  static void sweep(HashStore<Sync>& store, Updater<Thread>& updater, Thread& thread) try {
    const auto fresh_lines = static_cast<std::int64_t>(thread.heap.blocks().take_fresh_lines());
    thread.sweep_credit += lines_per_fresh_line * fresh_lines;
    if (thread.sweep_credit < thread.tuning.sweep_length) return;
    const auto guard = store.pin(thread);
    for (HashSweeper sweeper(store, updater, thread); sweeper.lines_left_ > 0;) sweeper.step();
  } catch (const std::bad_alloc&) {
    // The update that is about to run may need no memory, and may well free some.
  }

 private:
  static constexpr std::int64_t lines_per_fresh_line = 2;
  static constexpr std::int64_t lines_per_update = 2;
  static constexpr unsigned oversize = 4;

  HashSweeper(HashStore<Sync>& store, Updater<Thread>& updater, Thread& thread)
      : store_(store), updater_(updater), thread_(thread) {}

  // A leaf of vertices comes after the edges of each of them.
  void step() {
    const Rank rank = thread_.sweep_vertices;
    const Place<Sync> place = locate(store_.vertices, rank);
    if (place.ref.is_leaf()) {
      const Leaf<VertexTable<Sync>> leaf(place.ref);
      for (; thread_.sweep_slot < leaf.size(); ++thread_.sweep_slot) {
        const Word word = leaf.value_holder(thread_.sweep_slot).load();
        const Life<Sync> life(VertexTable<Sync>::value_in(word));
        if (!life.is_anchored()) continue;
        thread_.sweep_edges = sweep_leaf(store_.edges_of(life.anchor()), thread_.sweep_edges);
        if (thread_.sweep_edges == 0) ++thread_.sweep_slot;
        return;
      }
    }
    thread_.sweep_slot = 0;
    thread_.sweep_edges = 0;
    thread_.sweep_vertices = sweep_leaf(store_.vertices, rank);
  }

  // Returns the first rank of the next leaf, or zero after the last.
  template <class Table>
  Rank sweep_leaf(const Table& table, Rank rank) {
    const Place<Sync> place = locate(table, rank);
    const unsigned lines = place.ref.is_leaf() ? place.ref.lines() : 1;
    lines_left_ -= lines;
    if (lines >= oversize && is_oversized(table, place)) {
      updater_.tidy(table, place, rank, thread_);
    } else {
      thread_.sweep_credit -= lines;
    }
    return place.last_rank(rank) + 1;
  }

  template <class Table>
  static bool is_oversized(const Table& table, Place<Sync> place) {
    const Leaf<Table> leaf(place.ref);
    std::size_t keys = 0;
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      leaf.visit_slot(slot, [&](Word key, Word) { keys += table.is_orphan(key) ? 0 : 1; });
      if (oversize * table.slots_for(keys, place.depth) > leaf.size()) return false;
    }
    return true;
  }

  HashStore<Sync>& store_;
  Updater<Thread>& updater_;
  Thread& thread_;
  std::int64_t lines_left_ = std::max<std::int64_t>(
      thread_.tuning.sweep_length, (lines_per_update * thread_.tuning.chore_period));
};

}  // namespace wfgraph::detail
