// WfHash's tables are tries of blocks. A directory holds sixteen links; a leaf holds the keys.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "../../sync.hpp"
#include "../operation.hpp"

namespace wfgraph::detail {

static_assert(sizeof(void*) == 8, "links need 64-bit words, and addresses below 2^58");

using Word = std::uint64_t;

inline constexpr unsigned words_per_line = cache_line / sizeof(Word);
inline constexpr unsigned directory_bits = 4;
inline constexpr unsigned directory_size = 1U << directory_bits;
inline constexpr unsigned first_leaf_words = 4;
inline constexpr unsigned max_leaf_lines = 64;
inline constexpr std::size_t max_leaf_bytes = max_leaf_lines * cache_line;

/// Leads to a leaf, to a directory, or nowhere. A block is bare words, on a power of two of cache
/// lines. All else is in the reference, so a search touches one line of a leaf.
template <class Sync>
class BlockRef {
 public:
  using Atomic = typename Sync::template Atomic<Word>;

  /// A leaf and a directory as they are to be, for `BlockPool` to find memory for.
  static BlockRef leaf(unsigned lines) { return BlockRef(lines * cache_line - sizeof(Word)); }
  static BlockRef directory() { return BlockRef((directory_lines - 1) * cache_line | branches); }

  /// The half line that an anchor has room for. It comes and goes with the anchor.
  static BlockRef first_leaf() { return BlockRef((first_leaf_words - 1) * sizeof(Word)); }

  BlockRef() = default;
  explicit BlockRef(Word word) : word_(word) {}

  BlockRef at(Atomic* words) const {
    return BlockRef(word_ % max_leaf_bytes | reinterpret_cast<Word>(words) * max_leaf_lines);
  }

  /// The leaf gets a word after its slots (see request_board.hpp), which doubles its block.
  BlockRef with_receipt() const { return BlockRef(word_ | receipted); }
  bool has_receipt() const { return (word_ & receipted) != 0; }
  Atomic& receipt() const { return words()[leaf_words()]; }

  Word word() const { return word_; }
  Atomic* words() const { return reinterpret_cast<Atomic*>(word_ / max_leaf_bytes * cache_line); }
  unsigned lines() const { return static_cast<unsigned>(word_ % max_leaf_bytes / cache_line) + 1; }
  std::size_t leaf_words() const { return word_ % max_leaf_bytes / sizeof(Word) + 1; }
  unsigned block_lines() const { return has_receipt() ? 2 * lines() : lines(); }

  /// `offset` in bytes, wrapped to the leaf and rounded down to a multiple of `stride`.
  std::size_t wrap(std::size_t offset, std::size_t stride) const {
    return offset & word_ & (max_leaf_bytes - stride);
  }

  bool is_null() const { return word_ == 0; }
  bool is_leaf() const { return (word_ & sizeof(Word)) != 0; }
  bool is_from_pool() const { return !is_null() && at(nullptr) != first_leaf(); }
  bool is_directory() const { return (word_ & branches) != 0; }

  friend bool operator==(BlockRef, BlockRef) = default;

 private:
  static constexpr unsigned directory_lines = directory_size / words_per_line;
  static constexpr Word branches = 1;
  static constexpr Word receipted = 2;

  // [address / 64: 52][offset of a leaf's last word / 8: 9][0][receipted][branches]
  Word word_ = 0;
};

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
