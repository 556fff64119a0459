// How a hashed list gets more buckets, a bounded piece with each insertion.
//
// No size is kept, for every update would have to write it. An insertion that meets other nodes
// now and then counts a few neighbouring buckets, and the table grows if they are crowded.
#pragma once

#include <algorithm>
#include <cstdint>
#include <new>

#include "hashed_layout.hpp"
#include "ordered_list.hpp"
#include "patience.hpp"

namespace wfgraph::detail {

template <class Node, class List, class Thread>
class Growth {
  using Sync = typename Thread::Sync;
  using Table = BucketTable<Sync>;

 public:
  Growth(List& list, Thread& thread) : list_(list), thread_(thread) {}

  /// Call after linking a node of `rank` behind `passed` others. True if links may have changed.
  [[gnu::always_inline]] bool after_insertion(Rank rank, unsigned passed) {
    const TableRef<Sync> table = list_.newest();
    bool is_due = passed >= thread_.tuning.long_chain;
    if (table) {
      thread_.collisions += passed;
      is_due = is_due || !table.is_settled() || thread_.collisions >= collisions_per_sample;
    }
    if (is_due) Growth(*this).work_on(table, rank);
    return is_due;
  }

 private:
  static constexpr unsigned collisions_per_sample = 32;
  static constexpr std::uint64_t sample_buckets = 64;
  static constexpr std::uint64_t splices_per_insertion = 16;
  static constexpr std::int64_t splice_hops = 64;

  // Caps what one bucket adds to a sample: keys that collide at any size must not grow the table.
  static constexpr unsigned longest_counted_chain = 6;

  // Nodes for every two buckets. Sparse tables are faster while they fit in the cache. A large
  // one is sampled so often that it grows on a fluke, at about 70% of this figure.
  static constexpr std::uint64_t crowded_load(unsigned bits) {
    return bits <= Node::sparse_table_bits ? Node::sparse_load : 5;
  }

  [[gnu::noinline]] void work_on(TableRef<Sync> table, Rank rank) {
    if (!table) {
      publish(table, thread_.tuning.first_table_bits);
    } else if (!table.is_settled()) {
      splice_some(table);
    } else {
      thread_.collisions = 0;
      const unsigned bits = table.bits() + growth_bits;
      if (bits <= Table::max_bits && is_crowded(table, table.index_of(rank))) publish(table, bits);
    }
  }

  void publish(TableRef<Sync> old, unsigned bits) {
    Table* table = nullptr;
    try {
      table = thread_.heap.tables().allocate(bits, old.table());
    } catch (const std::bad_alloc&) {
      return;  // The insertion has happened, and the list works without.
    }
    const TableRef<Sync> larger(table, bits);
    if (list_.replace_newest(old, larger)) {
      splice_some(larger);
    } else {
      thread_.heap.tables().give_back(table, bits);
    }
  }

  void splice_some(TableRef<Sync> table) {
    const std::uint64_t first = table.table()->handed_out.fetch_add(splices_per_insertion);
    const std::uint64_t end = std::min(first + splices_per_insertion, table.size());
    for (std::uint64_t index = first; index < end; ++index) try_splice(table, index);
    if (end == table.size()) list_.replace_newest(table, table.settled());
  }

  // One attempt. A bucket that misses its turn gets another from the next sample that covers it.
  void try_splice(TableRef<Sync> table, std::uint64_t index) {
    AtomicLink<Sync>& bucket = table.table()->bucket(index);
    if (!bucket.replace(Table::untouched, Link(Table::taken))) return;

    const Goal goal{table.position_of(index), table.bits()};
    HopBudget budget(splice_hops);
    const Cursor<Sync> before =
        find_window<Node>(list_.enter(goal.rank, table.smaller()), list_, goal, budget, thread_)
            .before;
    if (before.holder != nullptr) {
      bucket.initialise(before.link.target().with(Table::taken));
      const Link spliced = before.link.redirected(Link::to_bucket(goal.rank, goal.bucket_bits));
      if (thread_.replace(*before.holder, before.link, spliced)) return bucket.set(Table::ready);
    }
    bucket.store(Table::untouched, std::memory_order_seq_cst);
  }

  bool is_crowded(TableRef<Sync> table, std::uint64_t start) {
    const std::uint64_t buckets = std::min(sample_buckets, table.size());
    std::uint64_t nodes = 0;
    for (std::uint64_t offset = 0; offset < buckets; ++offset) {
      const std::uint64_t index = (start + offset) & (table.size() - 1);
      Link link = table.table()->bucket(index).load();
      if (!link.has(Table::ready)) {
        try_splice(table, index);
        continue;
      }
      for (unsigned hops = 0; hops < longest_counted_chain && link.leads_to_node(); ++hops) {
        const Node* node = link.node<Node>();
        link = node->next.load();
        if (!link.has(Link::removed) && !node->is_orphan()) ++nodes;
      }
    }
    return 2 * nodes > crowded_load(table.bits()) * buckets;
  }

  List& list_;
  Thread& thread_;
};

}  // namespace wfgraph::detail
