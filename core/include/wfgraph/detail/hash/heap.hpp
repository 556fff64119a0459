// WfHash's memory as one thread sees it: allocate, retire, and a bounded round of collection.
//
// Removing a vertex leaves its edges alone, so it costs the same at any degree. Operations that
// found the vertex earlier may still update them. Once its anchor has expired they have all ended,
// and its trie is freed from the root down, a level at a time.
#pragma once

#include <atomic>
#include <cstddef>
#include <span>
#include <utility>

#include "../../options.hpp"
#include "../memory/arena.hpp"
#include "../memory/epochs.hpp"
#include "../memory/limbo.hpp"
#include "../memory/pool.hpp"
#include "anchor.hpp"
#include "anchor_index.hpp"
#include "block_pool.hpp"

namespace wfgraph::detail {

template <class SyncPolicy>
class HashHeap {
 public:
  using Sync = SyncPolicy;

  /// What the heaps of one graph have in common.
  struct Shared {
    explicit Shared(const Slots<Sync>& slots) : epochs(slots) {}

    Epochs<Sync> epochs;
    Depot<Bag, Sync> free_anchors, abandoned_anchors, abandoned_blocks, empty_bags;
    typename BlockPool<Sync>::Depots free_blocks;
    AnchorIndex<Sync> anchors;
    std::atomic<std::size_t> reserved_bytes{0};
  };

  HashHeap(Shared& shared, const Options& options)
      : epochs_(shared.epochs),
        reclaims_(options.reclaim == Reclaim::epoch),
        frees_per_round_(frees_per_update * options.tuning.chore_period),
        arena_(shared.reserved_bytes),
        bags_(shared.empty_bags, arena_, options.tuning.bag_size),
        blocks_(shared.free_blocks, bags_, arena_),
        anchors_(shared.free_anchors, bags_, arena_, {&shared.anchors}),
        retired_blocks_(shared.abandoned_blocks, bags_, epochs_),
        retired_anchors_(shared.abandoned_anchors, bags_, epochs_) {}

  BlockPool<Sync>& blocks() { return blocks_; }

  Anchor<Sync>& create_anchor(Rank rank, const KeyHash& hash) {
    Anchor<Sync>& anchor = *anchors_.allocate();
    anchor.initialise(rank, hash);
    return anchor;
  }

  /// For an anchor that was just created, and never published. It does not throw.
  void give_back(Anchor<Sync>& anchor) {
    if (!anchor.is_worn_out()) anchors_.give_back(&anchor);
  }

  /// For a block that can no longer be reached, though other threads may still hold it.
  void retire(BlockRef<Sync> ref) {
    if (reclaims_ && ref.is_from_pool()) retired_blocks_.add(reinterpret_cast<void*>(ref.word()));
  }

  void retire(Anchor<Sync>& anchor) {
    if (!reclaims_) return;
    retired_anchors_.add(&anchor);
    // A hub holds too much memory to wait for a full bag, or for its remover to update again.
    if (anchor.edges.load().is_directory()) retired_anchors_.abandon_open();
  }

  /// Bags of garbage that still wait for the epoch, or for their turn.
  std::size_t backlog() const {
    return retired_blocks_.sealed_bags() + retired_anchors_.sealed_bags();
  }

  /// One round, whose work is bounded by that of the updates since the last.
  void collect() {
    if (!reclaims_) return;
    retired_blocks_.maintain(frees_per_round_ / 2);
    retired_anchors_.maintain(frees_per_round_ / 2);
    if (backlog() == 0) return;
    epochs_.try_advance(scan_);
    free_expired(retired_anchors_, [&](Bag& bag) { free_anchors(bag); });
    free_expired(retired_blocks_, [&](Bag& bag) { free_blocks(bag); });
  }

  /// For a thread that detaches.
  void abandon_garbage() noexcept {
    retired_blocks_.abandon_most();
    retired_anchors_.abandon_most();
  }

 private:
  static constexpr std::size_t frees_per_update = 8;

  struct FromIndex {
    std::span<Anchor<Sync>> operator()(Arena& arena) const { return index->carve(arena); }

    AnchorIndex<Sync>* index;
  };

  template <class Free>
  void free_expired(Limbo<Sync>& limbo, Free free_bag) {
    for (std::size_t freed = 0; limbo.has_expired();) {
      if (freed >= frees_per_round_) {
        limbo.try_abandon_oldest();  // Whoever made all this makes enough updates to free it.
        return;
      }
      Bag& bag = *limbo.take_oldest();
      freed += bag.count;
      free_bag(bag);
    }
  }

  // The bag goes to the pool as it is, so that this cannot throw.
  void free_anchors(Bag& bag) {
    for (void* item : std::span(bag.items, std::exchange(bag.count, 0))) {
      auto& anchor = *static_cast<Anchor<Sync>*>(item);
      free_block(anchor.edges.load());
      if (!anchor.is_worn_out()) bag.items[bag.count++] = item;
    }
    bag.count != 0 ? anchors_.give_back(&bag) : bags_.put(&bag);
  }

  void free_blocks(Bag& bag) {
    while (bag.count != 0) {
      free_block(BlockRef<Sync>(reinterpret_cast<Word>(bag.items[--bag.count])));
    }
    bags_.put(&bag);
  }

  // Limbo doubles as the list of what is left to do.
  void free_block(BlockRef<Sync> ref) {
    if (!ref.is_from_pool()) return;
    if (ref.is_directory()) {
      for (auto& link : std::span(BlockLink<Sync>::in(ref), directory_size)) retire(link.load());
    }
    blocks_.give_back(ref);
  }

  Epochs<Sync>& epochs_;
  bool reclaims_;
  std::size_t frees_per_round_;
  typename Epochs<Sync>::Scan scan_;
  Arena arena_;
  BagSupply<Sync> bags_;
  BlockPool<Sync> blocks_;
  Pool<Anchor<Sync>, Sync, FromIndex> anchors_;
  Limbo<Sync> retired_blocks_;
  Limbo<Sync> retired_anchors_;
};

}  // namespace wfgraph::detail
