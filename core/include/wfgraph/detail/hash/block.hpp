// WfHash's tables are tries of blocks. A directory holds sixteen links; a leaf holds the keys.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../../sync.hpp"

namespace wfgraph::detail {

static_assert(sizeof(void*) == 8, "links need 64-bit words, and addresses below 2^58");

using Word = std::uint64_t;

inline constexpr unsigned words_per_line = cache_line / sizeof(Word);
inline constexpr unsigned directory_bits = 4;
inline constexpr unsigned directory_size = 1U << directory_bits;
inline constexpr unsigned first_leaf_words = 4;
inline constexpr unsigned max_leaf_lines = 64;
inline constexpr std::size_t max_leaf_bytes = max_leaf_lines * cache_line;

/// Leads to a leaf, to a directory, or nowhere. A block is bare words, a power of two of them.
/// All else is in the reference, so a search touches one line of a leaf.
template <class Sync>
class BlockRef {
 public:
  using Atomic = typename Sync::template Atomic<Word>;

  /// A leaf and a directory as they are to be, for `BlockPool` to find memory for.
  static BlockRef leaf(unsigned lines) { return BlockRef(lines * cache_line - sizeof(Word)); }
  static BlockRef directory() { return BlockRef((directory_lines - 1) * cache_line | branches); }

  /// The half line that an anchor has room for. It comes and goes with the anchor.
  static BlockRef first_leaf() {
    return BlockRef((first_leaf_words - 1) * sizeof(Word) | in_anchor);
  }

  /// The shape of this leaf, or of a smallest one, in memory from a pool.
  BlockRef twin() const { return is_null() ? leaf(1) : BlockRef(word_ & ~in_anchor); }

  BlockRef() = default;
  explicit BlockRef(Word word) : word_(word) {}

  BlockRef at(Atomic* words) const {
    return BlockRef(word_ % max_leaf_bytes | reinterpret_cast<Word>(words) * max_leaf_lines);
  }

  /// The leaf gets a word after its slots (see announcements.hpp), which doubles its block.
  BlockRef with_status() const { return BlockRef(word_ | status_bit); }
  bool has_status() const { return (word_ & status_bit) != 0; }
  Atomic& status() const { return words()[leaf_words()]; }

  Word word() const { return word_; }
  Atomic* words() const { return reinterpret_cast<Atomic*>(word_ / max_leaf_bytes * cache_line); }
  unsigned lines() const { return static_cast<unsigned>(word_ % max_leaf_bytes / cache_line) + 1; }
  std::size_t leaf_words() const { return word_ % max_leaf_bytes / sizeof(Word) + 1; }
  unsigned block_lines() const { return has_status() ? 2 * lines() : lines(); }

  /// `offset` in bytes, wrapped to the leaf and rounded down to a multiple of `stride`.
  std::size_t wrap(std::size_t offset, std::size_t stride) const {
    return offset & word_ & (max_leaf_bytes - stride);
  }

  bool is_null() const { return word_ == 0; }
  bool is_leaf() const { return (word_ & sizeof(Word)) != 0; }
  bool is_from_pool() const { return !is_null() && (word_ & in_anchor) == 0; }
  bool is_directory() const { return (word_ & branches) != 0; }

  friend bool operator==(BlockRef, BlockRef) = default;

 private:
  static constexpr unsigned directory_lines = directory_size / words_per_line;
  static constexpr Word branches = 1;
  static constexpr Word status_bit = 2;
  static constexpr Word in_anchor = 4;

  // [address / 64: 52][offset of a leaf's last word / 8: 9][in_anchor][status_bit][branches]
  Word word_ = 0;
};

}  // namespace wfgraph::detail
