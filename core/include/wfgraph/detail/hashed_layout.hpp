// WfHash's layout: the same lists in the order of a hash, with tables of shortcuts into them, after
// Shalev and Shavit's split-ordered lists. No node ever moves.
//
// A bucket is a bare link, spliced into the list at the first rank that it covers. A larger table
// has buckets of its own and is published empty; a search whose bucket is not ready enters through
// an older table, or at the head. Tables only shorten walks, so no result and no progress
// guarantee depends on the thread that is filling one (see growth.hpp).
#pragma once

#include <cstddef>
#include <cstdint>

#include "key_hash.hpp"
#include "link.hpp"

namespace wfgraph::detail {

/// A header, followed in memory by 2^bits buckets. A bucket is zero until a thread takes it on.
template <class Sync>
struct BucketTable {
  static constexpr unsigned max_bits = 47;  // All that a link to a bucket has room for.

  // A bucket is never removed or filled, so it gives two of the node flags its own meaning.
  static constexpr Link::Word taken = Link::vacant;
  static constexpr Link::Word ready = Link::fill_unclaimed;
  static constexpr Link untouched{0};

  static constexpr std::size_t bytes(unsigned bits) {
    return sizeof(BucketTable) + (sizeof(AtomicLink<Sync>) << bits);
  }

  AtomicLink<Sync>& bucket(std::uint64_t index) {
    return reinterpret_cast<AtomicLink<Sync>*>(this + 1)[index];
  }

  // The next smaller table, which has `growth_bits` fewer; in a free list, the next free one.
  BucketTable* next = nullptr;
  typename Sync::template Atomic<std::uint64_t> handed_out{0};  // Buckets given to splicers.
};

inline constexpr unsigned growth_bits = 2;

/// A table's address and size in one word, so that finding a bucket does not touch the header.
template <class Sync>
class TableRef {
 public:
  explicit TableRef(std::uint64_t word) : word_(word) {}
  TableRef(BucketTable<Sync>* table, unsigned bits)
      : word_(reinterpret_cast<std::uint64_t>(table) << 8 | bits) {}

  std::uint64_t word() const { return word_; }
  BucketTable<Sync>* table() const { return reinterpret_cast<BucketTable<Sync>*>(word_ >> 8); }
  explicit operator bool() const { return table() != nullptr; }

  unsigned bits() const { return word_ & 63; }
  std::uint64_t size() const { return std::uint64_t{1} << bits(); }
  std::uint64_t index_of(Rank rank) const { return rank >> (64 - bits()); }
  Rank position_of(std::uint64_t index) const { return index << (64 - bits()); }
  AtomicLink<Sync>& bucket_of(Rank rank) const { return table()->bucket(index_of(rank)); }

  TableRef smaller() const {
    return table()->next != nullptr ? TableRef(table()->next, bits() - growth_bits) : TableRef(0);
  }

  /// Every bucket has been handed to some thread.
  bool is_settled() const { return (word_ & settled_flag) != 0; }
  TableRef settled() const { return TableRef(word_ | settled_flag); }

 private:
  static constexpr std::uint64_t settled_flag = 64;

  std::uint64_t word_;
};

template <class SyncPolicy>
struct HashedLayout {
  using Sync = SyncPolicy;
  using Order = KeyHash;
  static constexpr bool is_hashed = true;

  class List {
   public:
    AtomicLink<Sync> head;

    void initialise() {
      head.initialise({});
      newest_.store(0, std::memory_order_relaxed);  // Published with its vertex, like the head.
    }

    TableRef<Sync> newest() const { return TableRef<Sync>(newest_.load()); }

    bool replace_newest(TableRef<Sync> expected, TableRef<Sync> desired) {
      std::uint64_t word = expected.word();
      return newest_.compare_exchange_strong(word, desired.word());
    }

    [[gnu::always_inline]] Cursor<Sync> enter(Rank rank) { return enter(rank, newest()); }

    /// Through `table` or a smaller one.
    [[gnu::always_inline]] Cursor<Sync> enter(Rank rank, TableRef<Sync> table) {
      for (; table; table = table.smaller()) {
        const auto bucket = Cursor<Sync>::at(table.bucket_of(rank));
        if (bucket.link.has(BucketTable<Sync>::ready)) [[likely]] {
          return bucket;
        }
      }
      return Cursor<Sync>::at(head);
    }

    /// The bucket that `link` leads to, if the way to `goal` goes through it.
    [[gnu::always_inline]] AtomicLink<Sync>* cross(Link link, Goal goal) const {
      if (!goal.lies_beyond(link) || link.is_end()) [[likely]] {
        return nullptr;
      }
      TableRef<Sync> table = newest();
      while (table.bits() != link.bucket_bits()) table = table.smaller();
      return &table.bucket_of(link.bucket_position());
    }

   private:
    typename Sync::template Atomic<std::uint64_t> newest_{0};
  };
};

}  // namespace wfgraph::detail
