// The way from a table's root to a leaf, by the leading bits of a rank.
#pragma once

#include <atomic>

#include "../operation.hpp"
#include "block.hpp"

namespace wfgraph::detail {

/// Goes from null through a series of leaves to a directory, which is final. It never returns to a
/// value that a pinned thread has seen.
template <class Sync>
class BlockLink {
 public:
  /// The links of a directory.
  static BlockLink* in(BlockRef<Sync> directory) {
    return reinterpret_cast<BlockLink*>(directory.words());
  }

  BlockRef<Sync> load() const { return BlockRef<Sync>(word_.load()); }

  /// For a link that no other thread can follow. Relaxed: the CAS that publishes it releases it.
  void initialise(BlockRef<Sync> ref) { word_.store(ref.word(), std::memory_order_relaxed); }

  bool replace(BlockRef<Sync> expected, BlockRef<Sync> desired) {
    Word word = expected.word();
    return word_.compare_exchange_strong(word, desired.word());
  }

 private:
  typename Sync::template Atomic<Word> word_{0};
};

/// Which of a directory's links leads to `rank`, when `depth` of its bits have led to the
/// directory.
constexpr unsigned digit_of(Rank rank, unsigned depth) {
  return static_cast<unsigned>(rank << depth >> (64 - directory_bits));
}

/// A link, what was read from it, and how many leading bits of a rank lead there.
template <class Sync>
struct Place {
  BlockLink<Sync>* link;
  BlockRef<Sync> ref;
  unsigned depth;

  /// The highest of the ranks that share this place with `rank`.
  Rank last_rank(Rank rank) const { return rank | ~Rank{0} >> depth; }
};

/// The leaf of `rank` in `table`, or the null link where it would be.
template <class Table>
[[gnu::always_inline]] inline auto locate(const Table& table, Rank rank) {
  using Sync = typename Table::Sync;
  BlockLink<Sync>* root = &table.root(rank);
  Place<Sync> place{root, root->load(), table.root_depth()};
  while (!place.ref.is_leaf() && !place.ref.is_null()) {
    place.link = BlockLink<Sync>::in(place.ref) + digit_of(rank, place.depth);
    place.ref = place.link->load();
    place.depth += directory_bits;
  }
  return place;
}

}  // namespace wfgraph::detail
