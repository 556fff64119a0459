// The two kinds of table. Each maps a key, which is never zero, to a value.
//
//   vertex slot  [ rank, with its first bit set ]  [ name or stamp | anchored | frozen ]
//   edge slot    [ name of the target | present | frozen ]  [ payload, in some tables ]
//
// The payload of an edge is the user's value. A table of in-edges has the same form, with the
// source as its "target" and a count as its payload (see update/in_edge.hpp).
//
// A key's *rank* chooses its leaf, and its home there. A vertex's is a permutation of the user's
// key, so a trie is at most sixteen directories deep. An edge has the rank of its target, and not a
// hash of the name: its line can then be fetched before the target's slot has been read.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../../options.hpp"
#include "anchor.hpp"
#include "bucket.hpp"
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
  static constexpr bool is_packed = false;  // Whether key and value share a word.
  static constexpr bool has_payloads = false;
  static constexpr std::size_t slot_words = 2;
  static constexpr std::size_t bucket_slots = 1;
  static constexpr std::size_t oversize = 4;  // A leaf this many times too large is shrunk.
  static constexpr Word key_mask = ~Word{0};

  static constexpr Word encode(Word /*key*/, Word value) { return value; }
  static constexpr Word value_in(Word word) { return word & ~frozen; }

  // The first bit of a rank is known from its leaf, so it can tell a key from an empty slot.
  static constexpr Word key_of(Rank rank) { return rank | first_bit; }
  static constexpr Rank rank_of(Word key, Rank nearby) { return key & (nearby | ~first_bit); }
  static constexpr bool is_orphan(Word /*key*/, auto& /*reader*/) { return false; }
  static constexpr void prefetch_target(Word /*key*/) {}

  VertexTable(const Tuning& tuning, Footprint& footprint)
      : depth_(tuning.first_table_bits), roots_(std::size_t{1} << depth_) {
    footprint.add(roots_.size() * sizeof(Word));
  }

  BlockLink<Sync>& root(Rank rank) const { return roots_[rank >> shift_]; }
  unsigned root_depth() const { return depth_; }

  /// The size of a new leaf. Each collision is a mispredicted branch, which is most of the cost of
  /// a search while the table is in the cache. So a small table is kept sparser.
  std::size_t slots_for(std::size_t keys, unsigned depth) const {
    return std::max((5 * keys + 1) / 2, std::min(16 * keys, sparse_slots(depth)));
  }

  /// The most keys for which a new leaf is no larger than `slots`.
  std::size_t keys_for(std::size_t slots, unsigned depth) const {
    return slots < sparse_slots(depth) ? slots / 16 : 2 * slots / 5;
  }

  /// About seven tenths full, or less while it is kept sparse.
  bool is_crowded(std::size_t taken, std::size_t slots, unsigned depth) const {
    return slots_for(9 * taken / 16, depth) > slots;
  }

 private:
  static constexpr Word first_bit = Word{1} << 63;

  // Up to this size a leaf is sparse. The first level's leaves then take about 256 KB in all.
  std::size_t sparse_slots(unsigned depth) const {
    constexpr std::size_t in_all = 15'000;
    return depth == depth_ ? std::min(in_all >> depth_, max_leaf_words / slot_words) : 0;
  }

  unsigned depth_;
  unsigned shift_ = 64 - depth_;
  mutable std::vector<BlockLink<Sync>> roots_;
};

enum class Payload : std::uint8_t { none, value, count };

/// A view of one anchor's edges: from the name of a target to whether the edge is present.
template <class SyncPolicy, Payload payload = Payload::none>
class EdgeTable {
 public:
  using Sync = SyncPolicy;

  static constexpr Cell root_cell = Cell::anchor_link;
  // A snapshot has no use for an old count.
  static constexpr Cell value_cell = payload == Payload::value ? Cell::valued_edge : Cell::edge;
  static constexpr bool is_packed = true;
  static constexpr bool has_payloads = payload != Payload::none;
  static constexpr bool is_inward = payload == Payload::count;
  static constexpr std::size_t slot_words = has_payloads ? 2 : 1;
  static constexpr std::size_t bucket_slots = words_per_line / slot_words;
  static constexpr std::size_t oversize = 8;
  static constexpr Word key_mask = name_mask;

  static constexpr Word encode(Word key, Word value) { return key | value; }
  static constexpr Word value_in(Word word) { return word & edge_present; }

  EdgeTable(BlockLink<Sync>& root, const Regions<Sync>& anchors, const VertexTable<Sync>& vertices,
            const KeyHash& hash)
      : root_(root), anchors_(anchors), vertices_(vertices), hash_(hash) {}

  /// That of the target's key. Anything, for an orphan.
  Rank rank_of(Name name, Rank /*nearby*/ = 0) const {
    return hash_.rank(Anchor<Sync>::named(name, anchors_).key.load());
  }

  /// Whether the target's life has ended. Once true, it stays true.
  template <class Reader>
  [[gnu::always_inline]] bool is_orphan(Name name, Reader& reader) const {
    const Word state = Anchor<Sync>::named(name, anchors_).state.load();
    if (state == name) [[likely]] {
      return false;
    }
    // A state of zero means that the system had taken the page back.
    if (state == 0) anchors_.note_stale_read();
    return state != (name | Anchor<Sync>::dying) || !is_among_vertices(name, reader);
  }

  void prefetch_target(Name name) const { prefetch_for_read(&Anchor<Sync>::named(name, anchors_)); }

  BlockLink<Sync>& root(Rank /*rank*/) const { return root_; }
  static constexpr unsigned root_depth() { return 0; }

  // As for vertices. A search reads a whole bucket at once, so these leaves can be much fuller. One
  // with payloads starts emptier: a line holds half as many slots, and a rebuild moves twice as
  // much.
  static constexpr std::size_t slots_for(std::size_t keys, unsigned /*depth*/) {
    return has_payloads ? 2 * keys : (3 * keys + 1) / 2;
  }
  static constexpr std::size_t keys_for(std::size_t slots, unsigned /*depth*/) {
    return has_payloads ? slots / 2 : 2 * slots / 3;
  }
  static constexpr bool is_crowded(std::size_t taken, std::size_t slots, unsigned /*depth*/) {
    return 8 * taken > 7 * slots;
  }

 private:
  template <class Reader>
  [[gnu::noinline]] bool is_among_vertices(Name name, Reader& reader) const {
    using Vertices = VertexTable<Sync>;
    const Rank rank = rank_of(name);
    const Word word = read(vertices_, rank, Vertices::key_of(rank), reader).word;
    return Life(Vertices::value_in(word)) == Life::anchored_as(name);
  }

  BlockLink<Sync>& root_;
  const Regions<Sync>& anchors_;
  const VertexTable<Sync>& vertices_;
  const KeyHash& hash_;
};

}  // namespace wfgraph::detail
