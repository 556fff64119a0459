// Shrinks and merges the leaves that removals have emptied, and that no addition will rebuild.
//
// Sweeping is paid for, in cache lines, by the growth of leaves, by removals in excess of
// additions, and by a trickle from every update. So a graph of steady size does next to none. A
// step that finds something to shrink is free, so a sweep that meets garbage goes on until it is
// gone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#include "../threads/hash_thread.hpp"
#include "../threads/store.hpp"
#include "../update/updater.hpp"
#include "merge.hpp"

namespace wfgraph::detail {

template <class Sync>
class HashSweeper {
  using Thread = HashThread<Sync>;

 public:
  /// One round of maintenance. `rank` is the first vertex of the update that is about to run.
  static void sweep(HashStore<Sync>& store, Thread& thread, Rank rank) {
    const std::int64_t period = thread.tuning.chore_period;
    // The surplus leaks away, so that chance alone does not build one up.
    thread.removal_surplus = std::max<std::int64_t>(thread.removal_surplus - period / 8, 0);
    const bool is_shrinking = thread.removal_surplus >= period;
    if (is_shrinking)
      thread.sweep_credit += lines_per_removal * std::exchange(thread.removal_surplus, 0);
    if (thread.updates % updates_per_trickle < thread.tuning.chore_period) ++thread.sweep_credit;
    const bool is_paid = thread.sweep_credit >= thread.tuning.sweep_length;
    if (!is_shrinking && !is_paid) return;

    const auto guard = thread.pin.enter();
    const auto reserve = thread.heap.open_reserve();
    if (is_shrinking) HashSweeper(store, thread).shrink_around(rank, lines_per_removal * period);
    if (is_paid) HashSweeper(store, thread).sweep_graph(lines_per_update * period);
  }

  /// Shrinks every leaf of one vertex's edges. The caller holds its anchor.
  static void compact(HashStore<Sync>& store, Thread& thread, Life source) {
    const auto reserve = thread.heap.open_reserve();
    HashSweeper sweeper(store, thread);
    for (Rank rank = 0; (rank = sweeper.shrink(store.edges_of(source), rank)) != 0;) {
    }
  }

 private:
  static constexpr std::int64_t lines_per_removal = 4;
  static constexpr std::int64_t lines_per_update = 8;
  static constexpr std::uint64_t updates_per_trickle = 256;
  static constexpr std::size_t oversize = 4;

  HashSweeper(HashStore<Sync>& store, Thread& thread) : store_(store), thread_(thread) {}

  // Shrinks the tables of the vertex that is being updated. Removals tend to cluster, and the sweep
  // of a large graph would take long to reach them.
  void shrink_around(Rank rank, std::int64_t lines) {
    shrink(store_.vertices, rank, true);
    const Life life = store_.find_vertex(rank, thread_).life();
    if (!life.is_anchored() || !store_.try_hold(life, thread_)) return;
    const EdgeTable<Sync> edges = store_.edges_of(life);
    Rank& next = thread_.shrink_edges;
    for (next = shrink(edges, next, true); next != 0 && lines_ < lines;) next = shrink(edges, next);
  }

  void sweep_graph(std::int64_t lines) {
    lines = std::max<std::int64_t>(lines, thread_.tuning.sweep_length);
    while (lines_ < lines && fruitless_lines_ < thread_.sweep_credit) step();
    thread_.sweep_credit -= fruitless_lines_;
  }

  // Shrinks the next leaf: those of each vertex's edges first, then the vertices' own.
  void step() {
    const Rank rank = thread_.sweep_vertices;
    const Leaf<VertexTable<Sync>> leaf(locate(store_.vertices, rank, thread_).ref);
    for (; thread_.sweep_slot < leaf.size(); ++thread_.sweep_slot) {
      const Life life(VertexTable<Sync>::value_in(leaf.value_holder(thread_.sweep_slot).load()));
      if (!life.is_anchored() || !store_.try_hold(life, thread_)) continue;
      thread_.sweep_edges = shrink(store_.edges_of(life), thread_.sweep_edges);
      if (thread_.sweep_edges == 0) ++thread_.sweep_slot;
      return;
    }
    thread_.sweep_slot = 0;
    thread_.sweep_edges = 0;
    thread_.sweep_vertices = shrink(store_.vertices, rank);
  }

  // Shrinks the leaf of `rank`, and merges the directories that end with it, or with `is_eager` any
  // above it. Returns the first rank of the next leaf, or zero after the last.
  template <class Table>
  Rank shrink(const Table& table, Rank rank, bool is_eager = false) {
    const Place<Sync> place = locate(table, rank, thread_);
    const auto lines = static_cast<std::int64_t>(place.ref.leaf_words() / words_per_line + 1);
    lines_ += lines;
    // A link that a failed merge has left frozen would fail the next one.
    const bool is_untidy = place.ref.has(frozen) || is_oversized(table, place);
    if (!is_untidy || !Updater<Table>::try_tidy(table, place, rank, thread_)) {
      fruitless_lines_ += lines;
    }
    Rank last = place.last_rank(rank);
    for (unsigned depth = place.depth; depth > table.root_depth(); depth -= directory_bits) {
      const Rank last_of_parent = rank | ~Rank{0} >> (depth - directory_bits);
      if (!is_eager && last != last_of_parent) break;
      if (!try_merge(table, locate(table, rank, thread_, depth - directory_bits), rank)) break;
      last = last_of_parent;
      lines_ += directory_size;
      fruitless_lines_ -= std::int64_t{2} * directory_size;  // What it cost to pass its leaves.
    }
    return last + 1;
  }

  template <class Table>
  static bool is_oversized(const Table& table, Place<Sync> place) {
    const Leaf<Table> leaf(place.ref);
    const std::size_t slots_per_key = table.slots_for(1, place.depth);
    if (place.ref.leaf_words() + header_words < oversize * words_per_line) return false;
    const std::size_t most = leaf.size() / (oversize * slots_per_key);
    return leaf.count_up_to(most + 1, table) <= most;
  }

  template <class Table>
  bool try_merge(const Table& table, Place<Sync> place, Rank rank) try {
    if (!place.ref.is_directory()) return false;
    Merge<Table> merge(table, place, rank, thread_);
    if (!merge.is_worthwhile() || !thread_.heap.try_ensure_spare()) return false;
    const auto rebuilding = announce_rebuild(thread_);
    return merge.run();
  } catch (const std::bad_alloc&) {
    return false;  // A snapshot's log had no memory. The update that is about to run may need none.
  }

  HashStore<Sync>& store_;
  Thread& thread_;
  std::int64_t lines_ = 0;
  std::int64_t fruitless_lines_ = 0;
};

}  // namespace wfgraph::detail
