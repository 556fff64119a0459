// Replaces a directory whose leaves have few keys by one leaf.
//
//  1. Tag the directory's own link `merging`. Only this thread will take that tag off.
//  2. Tag each of the sixteen links `frozen`. That fails every copy that is being built for them.
//  3. Freeze and copy the leaves, and swing the directory's link from `merging` to the new leaf.
//
// A merge is only tidying, so nobody helps it, and it gives up at its first failed CAS. An update
// that needs to replace a block behind a frozen link first tags the directory's link `cancelled`,
// which fails step 3. No merge begins while a request for its keys is posted. So no leaf's status
// word is lost, and only the merges already under way can cost a request a rebuild.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>

#include "../../memory/scope_guard.hpp"
#include "../table/leaf.hpp"
#include "../threads/hash_thread.hpp"
#include "../update/rebuild.hpp"

namespace wfgraph::detail {

template <class Table>
class Merge {
  using Sync = typename Table::Sync;
  using Ref = BlockRef<Sync>;

 public:
  /// `place` has a directory, and holds `rank`. The caller is pinned.
  Merge(const Table& table, Place<Sync> place, Rank rank, HashThread<Sync>& thread)
      : table_(table), place_(place), rank_(rank), thread_(thread) {}

  /// Whether the keys would fill a third of a leaf at most, so that it does not soon split again.
  bool is_worthwhile() {
    const std::size_t most = std::min<std::size_t>(table_.keys_for(Leaf<Table>::most_slots / 3, 64),
                                                   (thread_.tuning.leaf_keys + 2) / 3);
    for (unsigned digit = 0; digit < directory_size; ++digit) {
      children_[digit] = thread_.load(links()[digit], Cell::directory_link);
      if (children_[digit].is_directory() || children_[digit].has(frozen)) return false;
    }
    std::size_t keys = 0;
    for (const Ref child : children_) {
      keys += Leaf<Table>(child).count_up_to(most + 1 - keys, table_, thread_);
      if (keys > most) return false;
    }
    return true;
  }

  /// Call once `is_worthwhile` has said yes, and the thread has its spare block. True if it merged.
  [[gnu::noinline]] bool run() {
    // Asked after the leaves were read. One that records an outcome later is a new leaf, which
    // fails its link's tag below, or has cancelled the merge.
    if (thread_.shared.announcements.has_request_in(table_.root(rank_), place_, rank_))
      return false;
    if (!place_.link->try_tag(place_.ref.untagged(), Ref::merging)) return false;
    place_.ref = place_.ref.untagged().with(Ref::merging);
    ScopeGuard give_up([&] { place_.link->word.fetch_and(~(Ref::merging | Ref::cancelled)); });

    for (unsigned digit = 0; digit < directory_size; ++digit) {
      if (!links()[digit].try_tag(children_[digit], frozen)) return false;
    }

    LeafCopy<Table> copy(table_, thread_);
    for (const Ref child : children_) {
      const Leaf<Table> leaf(child);
      for (std::size_t slot = 0; slot < leaf.size(); ++slot) leaf.freeze(slot);
      if (!copy.add(leaf, rank_)) return false;
    }
    const Ref built = create_leaf(table_.slots_for(copy.entries().size(), place_.depth));
    Leaf<Table>(built).fill(copy.entries());
    if (!try_install(table_, place_, rank_, built, thread_)) return false;
    give_up.cancel();
    return true;
  }

  /// Of the leaves that `is_worthwhile` has read.
  std::int64_t lines() const {
    std::int64_t sum = 0;
    for (const Ref child : children_) sum += child.lines();
    return sum;
  }

 private:
  auto links() const { return BlockLink<Sync>::in(place_.ref); }

  Ref create_leaf(std::size_t slots) {
    const std::size_t words = std::min(slots, Leaf<Table>::most_slots) * Table::slot_words;
    try {
      return thread_.heap.create_leaf(words);
    } catch (const std::bad_alloc&) {
    }
    return thread_.heap.leaf_from_spare(max_leaf_words);
  }

  const Table& table_;
  Place<Sync> place_;
  Rank rank_;
  HashThread<Sync>& thread_;
  std::array<Ref, directory_size> children_;
};

}  // namespace wfgraph::detail
