// WfHash's tables are tries of blocks. A directory holds sixteen links; a leaf holds the keys.
//
//   directory  [ link 0 | link 1 | ... | link 15 | birth | unused ]
//   leaf       [ slot 0 | slot 1 | ...           | birth | status ]     1 to 63 cache lines
//
// A reference carries the size of its leaf, so a search touches only the line of its slot:
//
//    63   48 47      6      5         4         3           2          1        0
//   +-------+---------+-----------+------+-----------+-----------+---------+--------+
//   | words | address | in anchor | leaf | directory | cancelled | merging | frozen |
//   +-------+---------+-----------+------+-----------+-----------+---------+--------+
//
// The last three bits are tags, which belong to the link that holds it (see merge.hpp).
#pragma once

#include <cstddef>

#include "../../../sync.hpp"
#include "../../memory/virtual_memory.hpp"

namespace wfgraph::detail {

inline constexpr unsigned words_per_line = cache_line / sizeof(Word);
inline constexpr unsigned directory_bits = 4;
inline constexpr unsigned directory_size = 1U << directory_bits;
inline constexpr unsigned first_leaf_words = 5;
inline constexpr unsigned trailer_words = 2;
inline constexpr unsigned max_block_words = 63 * words_per_line;
inline constexpr unsigned max_leaf_words = max_block_words - trailer_words;

/// The lowest bit of a slot's value, and of a link. No CAS changes a frozen value.
inline constexpr Word frozen = 1;

/// The value of an edge that is present (see tables.hpp).
inline constexpr Word edge_present = 2;

/// Leads to a leaf, to a directory, or nowhere.
template <class Sync>
class BlockRef {
 public:
  using Atomic = AtomicWord<Sync>;

  static constexpr Word merging = 2;
  static constexpr Word cancelled = 4;
  static constexpr Word tags = frozen | merging | cancelled;

  static BlockRef leaf(Atomic* block, std::size_t words) {
    return BlockRef(address_of(block) | Word{words} << address_bits | leaf_bit);
  }

  static BlockRef directory(Atomic* block) { return BlockRef(address_of(block) | directory_bit); }

  /// The few slots that an anchor has room for. It has no trailer, and goes with the anchor.
  static BlockRef first_leaf(Atomic* slots) {
    return leaf(slots, first_leaf_words).with(in_anchor);
  }

  BlockRef() = default;
  explicit BlockRef(Word word) : word_(word) {}

  Word word() const { return word_; }
  Atomic* words() const { return reinterpret_cast<Atomic*>(word_ & address_mask); }
  std::size_t leaf_words() const { return word_ >> address_bits; }

  /// The cache lines of a leaf; one for a null link.
  std::int64_t lines() const {
    return static_cast<std::int64_t>(leaf_words() / words_per_line + 1);
  }

  /// A directory's `words()`, with less work.
  Atomic* links() const { return reinterpret_cast<Atomic*>(word_ & ~Word{cache_line - 1}); }

  // For a block from a pool.
  Atomic& birth() const { return words()[body_words()]; }
  Atomic& status() const { return words()[leaf_words() + 1]; }  // A leaf's; see announcements.hpp.

  bool is_null() const { return (word_ & ~tags) == 0; }
  bool is_leaf() const { return (word_ & leaf_bit) != 0; }
  bool is_directory() const { return (word_ & directory_bit) != 0; }
  bool is_from_pool() const { return !is_null() && (word_ & in_anchor) == 0; }

  /// Asks for the whole block. Left to itself, the processor would start to fetch ahead only when
  /// most of a leaf had been read.
  [[gnu::always_inline]] void prefetch() const {
    const Word first = word_ & address_mask;
    const Word end = first + body_words() * sizeof(Word);
    for (Word line = first; line < end; line += cache_line) prefetch_for_read(line);
  }

  bool has(Word tag) const { return (word_ & tag) != 0; }
  BlockRef with(Word tag) const { return BlockRef(word_ | tag); }
  BlockRef untagged() const { return BlockRef(word_ & ~tags); }

  friend bool operator==(BlockRef, BlockRef) = default;

 private:
  static constexpr Word directory_bit = 8;
  static constexpr Word leaf_bit = 16;
  static constexpr Word in_anchor = 32;
  static constexpr Word address_mask = (Word{1} << address_bits) - cache_line;

  std::size_t body_words() const { return is_directory() ? directory_size : leaf_words(); }

  Word word_ = 0;
};

/// The kinds of word whose changes change the graph. Snapshots keep each kind in its own way.
enum class Cell : Word { edge, vertex, root_link, anchor_link, directory_link, valued_edge };

}  // namespace wfgraph::detail
