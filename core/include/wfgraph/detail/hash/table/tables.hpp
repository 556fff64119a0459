// The two kinds of table. Each maps a key, which is never zero, to a value, and ranks its keys one
// to one, so a trie is at most sixteen directories deep.
//
//   vertex slot  [ rank, with its first bit set ]  [ name or stamp | anchored | frozen ]
//   edge slot    [ name of the target | present | frozen ]
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../../../options.hpp"
#include "../undo/undo_log.hpp"
#include "anchor.hpp"
#include "key_hash.hpp"
#include "leaf.hpp"

namespace wfgraph::detail {

/// The value of a vertex: absent, *bare* with a stamp, or with the name of its anchor. One *life*
/// lasts from an addition to a removal, and may go from bare to anchored. No value but absence ever
/// comes back.
class Life {
 public:
  static constexpr Word one_stamp = 4;

  explicit Life(Word value) : value_(value) {}
  static Life anchored_as(Name name) { return Life(name | anchored); }

  Word value() const { return value_; }
  bool is_present() const { return value_ != 0; }
  bool is_anchored() const { return (value_ & anchored) != 0; }
  Name name() const { return value_ - anchored; }

  friend bool operator==(Life, Life) = default;

 private:
  static constexpr Word anchored = 2;

  Word value_;
};

/// From the rank of a vertex to its life. The trie's first level is always there.
template <class SyncPolicy>
class VertexTable {
 public:
  using Sync = SyncPolicy;

  static constexpr Cell root_cell = Cell::root_link;
  static constexpr Cell value_cell = Cell::vertex;
  static constexpr std::size_t slot_words = 2;
  static constexpr Word key_mask = ~Word{0};

  static constexpr Word encode(Word /*key*/, Word value) { return value; }
  static constexpr Word value_in(Word word) { return word & ~frozen; }

  // The first bit of a rank is known from its leaf, so it can tell a key from an empty slot.
  static constexpr Word key_of(Rank rank) { return rank | first_bit; }
  static constexpr Rank rank_of(Word key, Rank nearby) { return key & (nearby | ~first_bit); }
  static constexpr bool is_orphan(Word /*key*/) { return false; }
  static constexpr void prefetch_target(Word /*key*/) {}

  VertexTable(const Tuning& tuning, Footprint& footprint)
      : depth_(tuning.first_table_bits), roots_(std::size_t{1} << depth_) {
    footprint.add(roots_.size() * sizeof(Word));
  }

  BlockLink<Sync>& root(Rank rank) const { return roots_[rank >> shift_]; }
  unsigned root_depth() const { return depth_; }

  /// The size of a new leaf. Each collision is a mispredicted branch, which is most of the cost of
  /// a search while the table is in the cache. So the first level, which is small, is kept sparser.
  std::size_t slots_for(std::size_t keys, unsigned depth) const {
    constexpr std::size_t most = max_leaf_words / slot_words;
    return std::max(4 * keys, depth == depth_ ? std::min(16 * keys, most) : 0);
  }

 private:
  static constexpr Word first_bit = Word{1} << 63;

  unsigned depth_;
  unsigned shift_ = 64 - depth_;
  mutable std::vector<BlockLink<Sync>> roots_;
};

/// A view of one anchor's edges: from the name of a target to whether the edge is present.
template <class SyncPolicy>
class EdgeTable {
 public:
  using Sync = SyncPolicy;

  static constexpr Cell root_cell = Cell::anchor_link;
  static constexpr Cell value_cell = Cell::edge;
  static constexpr std::size_t slot_words = 1;
  static constexpr Word key_mask = name_mask;

  static constexpr Word encode(Word key, Word value) { return key | value; }
  static constexpr Word value_in(Word word) { return word & edge_present; }

  EdgeTable(Anchor<Sync>& source, const Regions<Sync>& anchors, const KeyHash& hash)
      : source_(source), anchors_(anchors), hash_(hash) {}

  Rank rank_of(Name name, Rank /*nearby*/ = 0) const { return hash_.rank(static_cast<Key>(name)); }

  /// Whether the target's name has ended. Once true, it stays true.
  bool is_orphan(Name name) const {
    const Anchor<Sync>& target = Anchor<Sync>::named(name, anchors_);
    if (target.answers_to(name)) return false;
    // A state of zero means that the system had taken the page back.
    if (target.state.load() == 0) anchors_.note_stale_read();
    return true;
  }
  void prefetch_target(Name name) const { prefetch_for_read(&Anchor<Sync>::named(name, anchors_)); }

  BlockLink<Sync>& root(Rank /*rank*/) const { return source_.edges; }
  static constexpr unsigned root_depth() { return 0; }
  static constexpr std::size_t slots_for(std::size_t keys, unsigned /*depth*/) { return 3 * keys; }

 private:
  Anchor<Sync>& source_;
  const Regions<Sync>& anchors_;
  const KeyHash& hash_;
};

}  // namespace wfgraph::detail
