// WfHash's memory as one thread sees it: create, retire, and a bounded round of collection.
//
// Removing a vertex leaves its edges alone, so it costs the same at any degree. Operations that
// found the vertex earlier may still update them. Once its anchor has expired they have all ended,
// and its trie is freed with it, a bounded piece at a time. A merged directory takes its leaves
// with it in the same way.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <utility>

#include "../../../options.hpp"
#include "../../memory/limbo.hpp"
#include "../table/anchor.hpp"
#include "block_pool.hpp"

namespace wfgraph::detail {

template <class SyncPolicy>
class HashHeap {
 public:
  using Sync = SyncPolicy;
  using Ref = BlockRef<Sync>;

  /// What the heaps of one graph have in common.
  struct Shared {
    explicit Shared(const ThreadSlots<Sync>& slots, Direction chosen = Direction::out)
        : direction(chosen), eras(slots, std::max(max_snapshots, slots.limit()), footprint) {}

    const Direction direction;
    Footprint footprint;
    Eras<Sync> eras;
    PageHeap<Sync> block_pages{{.reserve_pages = 64}, footprint};
    PageHeap<Sync> anchor_pages{Anchor<Sync>::heap_shape, footprint};
    typename Pool<Sync>::Queue anchors;
    typename BlockPool<Sync>::Queues blocks;
    SharedGarbage<Sync> garbage;
  };

  /// ThreadRecord passes every heap its pin, but only the lists' reads anything that needs one.
  HashHeap(Shared& shared, Pin<Sync>& /*pin*/, const Options& options)
      : shared_(shared),
        reclaims_(options.reclaim != Reclaim::none),
        has_twins_(shared.direction == Direction::both),
        frees_per_round_(frees_per_update * options.tuning.chore_period),
        most_cached_(std::min<std::size_t>(options.tuning.page_slots / 2, anchor_cache_.size())),
        block_pages_(shared.block_pages, options.tuning),
        anchor_pages_(shared.anchor_pages, options.tuning, &block_pages_),
        anchors_(Anchor<Sync>::format_for(shared.direction), shared.anchors, anchor_pages_,
                 shared.eras),
        blocks_(shared.blocks, block_pages_, shared.eras),
        limbo_(shared.garbage, shared.eras, blocks_.pool_for(Bag<Sync>::slot_bytes / sizeof(Word)),
               options.tuning.bag_size) {}

  BlockPool<Sync>& blocks() { return blocks_; }
  auto open_reserve(bool is_open = true) { return block_pages_.open_reserve(is_open); }

  /// An empty leaf of at least `words`.
  Ref create_leaf(std::size_t words) {
    const std::size_t block_words = BlockPool<Sync>::rounded(trailer_words + words);
    return born(Ref::leaf(blocks_.allocate(block_words), block_words - trailer_words));
  }

  Ref create_directory() {
    return born(Ref::directory(blocks_.allocate(trailer_words + directory_size)));
  }

  /// A thread freezes a leaf only while it has a spare block, large enough for any leaf. So it can
  /// always put an unfrozen one in its place.
  bool try_ensure_spare() noexcept try {
    if (spare_ == nullptr) spare_ = blocks_.pool_for(max_block_words).allocate();
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  Ref leaf_from_spare(std::size_t words) noexcept {
    void* block = std::exchange(spare_, nullptr);
    return born(Ref::leaf(BlockPool<Sync>::cleared(block, trailer_words + words), words));
  }

  Name create_anchor(Key key) {
    void* memory = nullptr;
    if (cached_ != 0) {
      Sync::revive(anchor_cache_[cached_ - 1], Anchor<Sync>::format.poisoned_bytes);
      memory = anchor_cache_[--cached_];
    } else {
      memory = anchors_.allocate();
    }
    auto* anchor = static_cast<Anchor<Sync>*>(memory);
    if (has_twins_) anchor->twin().clear_edges();
    return anchor->initialise(key, shared_.eras.now(), shared_.anchor_pages.regions);
  }

  // These two are for what was never published, or what no other thread can hold any more.

  void give_back(Ref ref) noexcept {
    if (ref.is_directory()) {
      for (auto& link : BlockLink<Sync>::in(ref)) give_back(link.load());
    }
    if (!ref.is_null()) blocks_.free(ref.words());
  }

  void give_back(Anchor<Sync>& anchor) noexcept {
    if (anchor.is_worn_out()) return;
    if (cached_ == most_cached_) return anchors_.free(&anchor);
    Sync::poison(&anchor, Anchor<Sync>::format.poisoned_bytes);
    anchor_cache_[cached_++] = &anchor;
  }

  // These are for what can no longer be reached, though other threads may still hold it.

  void retire(Ref ref) noexcept {
    if (!ref.is_from_pool()) return;
    Weight weight = weight_with_leaf(ref);
    if (ref.is_directory()) {  // It has been merged, and has only leaves.
      for (const auto& link : BlockLink<Sync>::in(ref)) weight += weight_with_leaf(link.load());
    }
    add_to_limbo(ref.untagged().word(), ref.birth().load(), weight);
  }

  void retire(Anchor<Sync>& anchor) noexcept {
    const Ref edges = anchor.edges().load();
    const Ref in_edges = has_twins_ ? anchor.twin().edges().load() : Ref();
    const std::size_t words = edges.leaf_words() + in_edges.leaf_words();
    add_to_limbo(address_of(&anchor) | anchor_tag, anchor.birth,
                 edges.is_directory() || in_edges.is_directory() ? unweighed
                                                                 : weight_of(words * sizeof(Word)));
    limbo_.share_if_overfull();
  }

  /// Retires a snapshot's log: a list of blocks, each of which starts with the address of the next.
  /// No other snapshot reads it.
  void retire_chain(AtomicWord<Sync>* first, Era birth) noexcept {
    add_to_limbo(address_of(first) | chain_tag, birth, first->load() != 0 ? unweighed : 1,
                 Readers::threads);
  }

  /// One round, whose work is bounded by that of the updates since the last.
  void maintain() {
    if (!reclaims_) return;
    const std::size_t new_pages = anchor_pages_.count_taken() + block_pages_.count_taken();
    if (limbo_.is_collection_due(new_pages)) collect();
    anchor_pages_.trim();
    block_pages_.trim();
  }

  /// For a snapshot that has ended. Its work follows the size of its log and of the `kept` bags.
  void release(Bag<Sync>* kept) noexcept {
    if (!reclaims_) return;
    limbo_.collect_kept(kept, Disposer{*this, std::numeric_limits<std::int64_t>::max()});
    // Lookups can hold up a log too, and there may be no update to try it again.
    limbo_.collect_held(block_pages_.count_taken(), Disposer{*this, frees_per_update});
    while (cached_ != 0) anchors_.free(anchor_cache_[--cached_]);
    flush();
    anchor_pages_.trim_own();
    block_pages_.trim_own();
  }

  [[gnu::noinline]] void collect() noexcept {
    limbo_.collect(Disposer{*this, frees_per_round_});
    flush();
  }

 private:
  static constexpr std::int64_t frees_per_update = 64;

  // These say what a retired word is. They use the tag bits, which a retired BlockRef has clear.
  static constexpr Word anchor_tag = 1;
  static constexpr Word chain_tag = 2;

  Ref born(Ref ref) const {
    ref.birth().store(shared_.eras.now(), std::memory_order_relaxed);  // Published with the block.
    return ref;
  }

  static Weight weight_with_leaf(Ref leaf) { return weight_of(leaf.leaf_words() * sizeof(Word)); }

  void add_to_limbo(Word node, Era birth, Weight weight,
                    Readers readers = Readers::threads_and_snapshots) noexcept {
    if (reclaims_) limbo_.add(node, birth, weight, readers, [this] { collect(); });
  }

  void flush() noexcept {
    anchors_.flush();
    blocks_.flush();
  }

  // For Limbo. It frees up to `budget` blocks, besides the retired nodes that they hang from.
  struct Disposer {
    Disposal operator()(Word node) {
      if ((node & anchor_tag) != 0) {
        return heap.dispose(*reinterpret_cast<Anchor<Sync>*>(node - anchor_tag), budget);
      }
      if ((node & chain_tag) != 0) {
        return heap.dispose_of_chain(reinterpret_cast<AtomicWord<Sync>*>(node - chain_tag), budget);
      }
      return heap.dispose(Ref(node), budget);
    }

    HashHeap& heap;
    std::int64_t budget;
  };

  bool is_held(const void* node) const {
    return limbo_.scan().points_into(node, BlockPool<Sync>::bytes_of(node));
  }

  Disposal dispose(Anchor<Sync>& anchor, std::int64_t& budget) {
    const ReservationScan<Sync>& scan = limbo_.scan();
    const std::size_t lines = has_twins_ ? 2 : 1;
    if (scan.points_into(&anchor, lines * sizeof anchor) ||
        scan.points_into(&anchor.edges(), lines * sizeof(Word))) {
      return Disposal::held;
    }
    Disposal disposal = dispose_under(anchor.edges(), budget);
    if (has_twins_ && disposal == Disposal::freed) {
      disposal = dispose_under(anchor.twin().edges(), budget);
    }
    if (disposal == Disposal::freed) give_back(anchor);
    return disposal;
  }

  Disposal dispose(Ref ref, std::int64_t& budget) {
    if (is_held(ref.words())) return Disposal::held;
    for (unsigned digit = 0; ref.is_directory() && digit < directory_size; ++digit) {
      const Disposal disposal = dispose_under(BlockLink<Sync>::in(ref)[digit], budget);
      if (disposal != Disposal::freed) return disposal;
    }
    blocks_.free(ref.words());
    return Disposal::freed;
  }

  // Clears the link, so that a later collection can go on from here.
  Disposal dispose_under(BlockLink<Sync>& link, std::int64_t& budget) {
    const Ref ref = link.load();
    if (!ref.is_from_pool()) return Disposal::freed;
    if (--budget < 0) return Disposal::unfinished;
    const Disposal disposal = dispose(ref, budget);
    if (disposal == Disposal::freed) link.initialise({});
    return disposal;
  }

  Disposal dispose_of_chain(AtomicWord<Sync>* first, std::int64_t& budget) {
    if (is_held(first)) return Disposal::held;
    while (auto* second = reinterpret_cast<AtomicWord<Sync>*>(first->load())) {
      if (--budget < 0) return Disposal::unfinished;
      first->store(second->load(), std::memory_order_relaxed);  // No other thread can reach it.
      blocks_.free(second);
    }
    blocks_.free(first);
    return Disposal::freed;
  }

  Shared& shared_;
  bool reclaims_;
  bool has_twins_;
  std::int64_t frees_per_round_;
  void* spare_ = nullptr;

  // Anchors that this thread has removed are still in its cache, so it reuses them itself.
  std::size_t cached_ = 0;
  std::array<Anchor<Sync>*, 128> anchor_cache_{};
  std::size_t most_cached_;  // Each keeps its page in use.

  PageSource<Sync> block_pages_, anchor_pages_;
  Pool<Sync> anchors_;
  BlockPool<Sync> blocks_;
  Limbo<Sync> limbo_;
};

}  // namespace wfgraph::detail
