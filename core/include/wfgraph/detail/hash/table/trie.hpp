// The way from a table's root to a leaf, by the leading bits of a rank.
//
// Every function here reads links through a `Reader`, with `reader.load(link, kind of cell)`. A
// thread's reader makes the block safe to follow, and a snapshot's gives the link's old value.
#pragma once

#include <atomic>
#include <optional>
#include <span>

#include "../../operation.hpp"
#include "block.hpp"

namespace wfgraph::detail {

/// Starts null, and then leads to a series of blocks. It never returns to a block that a thread
/// still holds.
template <class Sync>
struct BlockLink {
  static std::span<BlockLink, directory_size> in(BlockRef<Sync> directory) {
    return std::span<BlockLink, directory_size>(reinterpret_cast<BlockLink*>(directory.links()),
                                                directory_size);
  }

  BlockRef<Sync> load() const { return BlockRef<Sync>(word.load()); }

  /// For a link that no other thread can follow. Relaxed: the CAS that publishes it releases it.
  void initialise(BlockRef<Sync> ref) { word.store(ref.word(), std::memory_order_relaxed); }

  /// Only for adding a tag. A change of block goes through the write barrier.
  bool try_tag(BlockRef<Sync> expected, Word tag) {
    Word found = expected.word();
    return word.compare_exchange_strong(found, found | tag);
  }

  AtomicWord<Sync> word{0};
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

/// The leaf of `rank` in `table`, or the null link where it would be. It stops at a directory that
/// is `deepest` bits down.
template <class Table, class Reader>
[[gnu::always_inline]] inline auto locate(const Table& table, Rank rank, Reader& reader,
                                          std::optional<unsigned> deepest = std::nullopt) {
  using Sync = typename Table::Sync;
  // Not the members of a Place, which GCC would keep on the stack.
  BlockLink<Sync>* link = &table.root(rank);
  BlockRef<Sync> ref = reader.load(*link, Table::root_cell);
  unsigned depth = table.root_depth();
  for (Rank digits = rank << depth; ref.is_directory() && (!deepest || depth < *deepest);
       digits <<= directory_bits, depth += directory_bits) {
    link = &BlockLink<Sync>::in(ref)[digit_of(digits, 0)];
    ref = reader.load(*link, Cell::directory_link);
  }
  return Place<Sync>{link, ref, depth};
}

/// Calls `visit(leaf, its last rank)` for each leaf of `table`, while it returns true. Each step
/// starts from the root, so the table must not be merging.
template <class Table, class Reader, class Visit>
bool for_each_leaf(const Table& table, Reader& reader, Visit visit) {
  Rank rank = 0;
  do {
    const auto place = locate(table, rank, reader);
    rank = place.last_rank(rank);
    if (place.ref.is_leaf() && !visit(place.ref, rank)) return false;
  } while (++rank != 0);
  return true;
}

}  // namespace wfgraph::detail
