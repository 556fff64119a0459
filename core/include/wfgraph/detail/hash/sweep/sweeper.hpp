// Shrinks and merges the leaves that removals have emptied, and that no addition will rebuild.
//
// Updates pay for it (see threads/sweep_account.hpp). But a step that finds something to shrink is
// free, so a sweep that meets garbage goes on until it is gone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>

#include "../threads/hash_thread.hpp"
#include "../threads/store.hpp"
#include "../update/recovery.hpp"
#include "merge.hpp"

namespace wfgraph::detail {

template <class Store>
class HashSweeper {
  using Sync = typename Store::Sync;
  using Thread = HashThread<Sync>;
  using InEdges = typename Store::InEdges;

 public:
  /// One round of maintenance. `rank` is the first vertex of the update that is about to run.
  static void sweep(Store& store, Thread& thread, Rank rank) {
    const std::int64_t period = thread.tuning.chore_period;
    const auto losses = thread.sweep_account.close_round(thread.updates, period);
    const bool is_paid = thread.sweep_account.credit() >= thread.tuning.sweep_length;
    const bool is_losing_edges = losses.has_lost_edges || thread.has_shrunk_edges;
    if (!losses.has_lost_vertices && !is_losing_edges && !is_paid) return;

    const auto guard = thread.pin.enter();
    const auto reserve = thread.heap.open_reserve();
    // Removals tend to cluster, and the sweep of a large graph would take long to reach them. So
    // they first shrink the tables of the vertex that is being updated.
    if (losses.has_lost_vertices) HashSweeper(store, thread).shrink(store.vertices, rank, true);
    if (losses.has_lost_vertices || is_losing_edges) {
      thread.has_shrunk_edges =
          HashSweeper(store, thread).shrink_edges_of(rank, lines_per_update / 2 * period);
    }
    if (is_paid) HashSweeper(store, thread).sweep_graph(lines_per_update * period);
  }

  /// Shrinks every leaf of one table of edges. The caller holds its anchor.
  template <class Table>
  static void compact(Store& store, Thread& thread, const Table& edges) {
    const auto reserve = thread.heap.open_reserve();
    HashSweeper sweeper(store, thread);
    for (Rank rank = 0; (rank = sweeper.shrink(edges, rank)) != 0;) {
    }
  }

 private:
  static constexpr std::int64_t lines_per_update = 8;

  // A smaller leaf is not worth shrinking. One in a directory waits longer, for a merge: shrinking
  // all sixteen first would take time, and memory that a full heap does not have.
  static constexpr std::int64_t least_lines = 4;
  static constexpr std::int64_t least_lines_in_a_directory = 16;

  HashSweeper(Store& store, Thread& thread) : store_(store), thread_(thread) {}

  // True if much of what it has looked at was garbage.
  bool shrink_edges_of(Rank rank, std::int64_t lines) {
    const Life life = store_.find_vertex(rank, thread_).life();
    if (!life.is_anchored() || !store_.try_hold(life, thread_)) return false;
    Rank& next = thread_.shrink_edges;
    next = shrink_edges(life, next, true);
    while (next != 0 && lines_ < lines) next = shrink_edges(life, next);
    return 2 * fruitless_lines_ < lines_;
  }

  void sweep_graph(std::int64_t lines) {
    lines = std::max<std::int64_t>(lines, thread_.tuning.sweep_length);
    while (lines_ < lines && fruitless_lines_ < thread_.sweep_account.credit()) step();
    thread_.sweep_account.spend(fruitless_lines_);
  }

  // Shrinks the next leaf: those of each vertex's edges first, then the vertices' own.
  void step() {
    const Rank rank = thread_.sweep_vertices;
    const Leaf<VertexTable<Sync>> leaf(locate(store_.vertices, rank, thread_).ref);
    for (; thread_.sweep_slot < leaf.size(); ++thread_.sweep_slot) {
      const Life life(VertexTable<Sync>::value_in(leaf.value_holder(thread_.sweep_slot).load()));
      if (!life.is_anchored() || !store_.try_hold(life, thread_)) continue;
      thread_.sweep_edges = shrink_edges(life, thread_.sweep_edges);
      if (thread_.sweep_edges == 0) ++thread_.sweep_slot;
      return;
    }
    thread_.sweep_slot = 0;
    thread_.sweep_edges = 0;
    thread_.sweep_vertices = shrink(store_.vertices, rank);
  }

  // As `shrink`, for a vertex's edges in both directions at once. Their leaves end at different
  // ranks, and it goes on from the nearer end.
  Rank shrink_edges(Life life, Rank rank, bool is_eager = false) {
    const Rank next = shrink(store_.edges_of(life), rank, is_eager);
    if constexpr (!Store::has_in_edges) {
      return next;
    } else {
      const Rank next_in = shrink(store_.template edges_of<InEdges>(life), rank, is_eager);
      return std::min(next - 1, next_in - 1) + 1;
    }
  }

  // Shrinks the leaf of `rank`, and merges the directories that end with it, or with `is_eager` any
  // above it. Returns the first rank of the next leaf, or zero after the last.
  template <class Table>
  Rank shrink(const Table& table, Rank rank, bool is_eager = false) {
    const Place<Sync> place = locate(table, rank, thread_);
    const auto lines = place.ref.lines();
    lines_ += lines;
    // A link that a failed merge has left frozen would fail the next one.
    const bool is_untidy = place.ref.has(frozen) || is_oversized(table, place);
    if (!is_untidy || !try_tidy(table, place, rank, thread_)) {
      fruitless_lines_ += lines;
    }
    Rank last = place.last_rank(rank);
    for (unsigned depth = place.depth; depth > table.root_depth(); depth -= directory_bits) {
      const Rank last_of_parent = rank | ~Rank{0} >> (depth - directory_bits);
      if (!is_eager && last != last_of_parent) break;
      if (!try_merge(table, locate(table, rank, thread_, depth - directory_bits), rank)) break;
      last = last_of_parent;
    }
    return last + 1;
  }

  template <class Table>
  bool is_oversized(const Table& table, Place<Sync> place) {
    const Leaf<Table> leaf(place.ref);
    const bool is_root = place.depth == table.root_depth();
    if (place.ref.lines() < (is_root ? least_lines : least_lines_in_a_directory)) return false;
    return leaf.is_sparse(table.keys_for(leaf.size() / Table::oversize, place.depth), table,
                          thread_);
  }

  template <class Table>
  bool try_merge(const Table& table, Place<Sync> place, Rank rank) try {
    if (!place.ref.is_directory()) return false;
    Merge<Table> merge(table, place, rank, thread_);
    if (!merge.is_worthwhile() || !thread_.heap.try_ensure_spare()) return false;
    const auto rebuilding = announce_rebuild(thread_);
    if (!merge.run()) return false;
    lines_ += directory_size;
    fruitless_lines_ -= directory_size + merge.lines();  // What it cost to pass its leaves.
    return true;
  } catch (const std::bad_alloc&) {
    return false;  // A snapshot's log had no memory. The update that is about to run may need none.
  }

  Store& store_;
  Thread& thread_;
  std::int64_t lines_ = 0;
  std::int64_t fruitless_lines_ = 0;
};

}  // namespace wfgraph::detail
