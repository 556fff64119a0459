// A leaf is a small open-addressed table, probed linearly. A slot holds a key and a value.
//
//              home of C
//                  v
//   |  empty  | A: on   | B: off  | C: on   |  empty  | ...      B was removed, and keeps its slot
//
//  - A key's *home* is the first slot of a *bucket*. For edges that is a cache line of slots.
//  - A key takes the first empty slot from its home, and keeps it for the life of the leaf. So a
//    leaf has at most one slot for a key, and an empty slot ends a search.
//  - A value of zero means absent. Only a CAS changes a value, and none can once it is frozen.
//  - A leaf is replaced only when all its values are frozen (see rebuild.hpp).
//
// A frozen value stays the key's true value until the leaf is replaced. Whatever a search reads
// was therefore true at some instant since it read the link: lookups never retry, and need no help.
//
// An edge may have a *payload* in a second word. It is written only by a CAS on both words that
// leaves the edge present. So a reader needs no wide load: if it finds the edge present and then
// loads the payload, the edge had that payload at the first load, or just after a CAS between them.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "bucket.hpp"
#include "change.hpp"
#include "trie.hpp"

namespace wfgraph::detail {

/// What a search found.
template <class Sync>
struct Reading {
  typename Sync::template Atomic<Word>* holder = nullptr;  // Of the value; null without a slot.
  Word word = 0;                                           // What was read from it.

  /// Loads it anew, so call this once. For a slot that has a payload.
  Word payload() const { return holder[1].load(); }
};

/// A view of a leaf; a null one has no slots. `Table` says how many words a slot has, and which
/// bits are key and value.
template <class Table>
class Leaf {
  using Sync = typename Table::Sync;
  using Atomic = typename Sync::template Atomic<Word>;

  static constexpr bool is_packed = Table::is_packed;

 public:
  static constexpr std::size_t most_slots = max_leaf_words / Table::slot_words;

  explicit Leaf(BlockRef<Sync> ref) : ref_(ref) {}

  std::size_t size() const { return ref_.leaf_words() / Table::slot_words; }
  Atomic& key_holder(std::size_t slot) const { return ref_.words()[slot * Table::slot_words]; }
  Atomic& value_holder(std::size_t slot) const { return (&key_holder(slot))[is_packed ? 0 : 1]; }
  Atomic& payload_holder(std::size_t slot) const { return (&key_holder(slot))[1]; }

  /// The key's slot. An edge that has none gets the empty one that it would take, if that is among
  /// the first `reach` buckets from its home.
  [[gnu::always_inline]] Reading<Sync> find(Rank rank, Word key, std::size_t reach = 0) const {
    if (!ref_.is_leaf()) [[unlikely]] {
      return {};
    }
    if constexpr (Table::bucket_slots == 1) {
      return find_slot_by_slot(home_of(rank), key);
    } else {
      return find_bucket_by_bucket(home_of(rank), key, reach);
    }
  }

  /// The first slot that a search for `rank` reads.
  const Atomic* home(Rank rank) const { return ref_.words() + home_of(rank) * Table::slot_words; }

  /// Asks for the lines that a search for `rank` is likely to read. With payloads a bucket has only
  /// four slots, and is often full.
  [[gnu::always_inline]] void prefetch(Rank rank) const {
    const Word first = address_of(home(rank));
    prefetch_for_read(first);
    if (Table::has_payloads) prefetch_for_read(first + cache_line);
  }

  /// Finds the key's slot or gives it one, if there is room. Before it takes a slot it asks
  /// `may_take(buckets from home)`.
  template <class MayTake>
  Reading<Sync> claim(Rank rank, Word key, MayTake may_take) const {
    std::size_t slot = home_of(rank);
    for (std::size_t distance = 0; distance < size(); ++distance, slot = after(slot)) {
      Word found = key_holder(slot).load();
      if (found == 0 && may_take(distance / Table::bucket_slots) &&
          key_holder(slot).compare_exchange_strong(found, key)) {
        found = key;
      }
      if ((found & Table::key_mask) == key) return reading(slot, found);
      if ((found & Table::key_mask) == 0) break;
    }
    return {};
  }

  /// How many slots are taken, going by a few lines. No count is kept, for every new key would
  /// have to write it.
  std::size_t estimate_taken(Rank rank) const {
    const std::size_t sample = std::min(size(), sample_words / Table::slot_words);
    std::size_t slot = (home_of(rank) + size() / 2) % size();  // Away from the key's own cluster.
    std::size_t taken = 0;
    for (std::size_t left = sample; left != 0; --left, slot = after(slot)) {
      taken += key_holder(slot).load() != 0 ? 1 : 0;
    }
    return taken * size() / sample;
  }

  /// For an empty leaf that is not yet published, and has room for those `entries` that are
  /// present. Relaxed, like the link to it.
  template <class Entries>
  void fill(const Entries& entries) const {
    // A count for each bucket spares a search for its first empty slot, which is hard to predict.
    std::array<std::uint8_t, most_slots / Table::bucket_slots + 1> taken{};
    constexpr auto relaxed = std::memory_order_relaxed;
    for (const auto& entry : entries) {
      if (entry.value == 0) continue;
      std::size_t first = home_of(entry.rank);
      while (first + taken[first / Table::bucket_slots] == end_of_bucket(first)) {
        first = after(end_of_bucket(first) - 1);
      }
      const std::size_t slot = first + taken[first / Table::bucket_slots]++;
      if constexpr (!is_packed) key_holder(slot).store(entry.key, relaxed);
      if constexpr (Table::has_payloads) payload_holder(slot).store(entry.payload, relaxed);
      value_holder(slot).store(Table::encode(entry.key, entry.value), relaxed);
    }
  }

  /// For a leaf that is not yet published, and has the size of `other`, which is frozen.
  void copy_unfrozen(const Leaf& other) const {
    for (std::size_t slot = 0; slot < other.size(); ++slot) {
      const Word word = other.value_holder(slot).load() & ~frozen;
      if constexpr (!is_packed) key_holder(slot).store(other.key_holder(slot).load());
      if constexpr (Table::has_payloads) {
        payload_holder(slot).store(other.payload_holder(slot).load());
      }
      value_holder(slot).store(word);
    }
  }

  /// Has no result, so that compilers emit one instruction and not a CAS loop.
  void freeze(std::size_t slot) const { value_holder(slot).fetch_or(frozen); }

  /// A slot's key and value. The key means nothing if the value is zero.
  std::pair<Word, Word> at(std::size_t slot) const {
    // Read the value first: a slot gets its key before its value, so the key is then there too.
    const Word word = value_holder(slot).load();
    const Word key = is_packed ? word : key_holder(slot).load();
    return {key & Table::key_mask, Table::value_in(word)};
  }

  /// Calls `visit(key, value)` if the slot's key is present.
  template <class Visit>
  void visit_slot(std::size_t slot, Visit&& visit) const {
    if (const auto [key, value] = at(slot); value != 0) visit(key, value);
  }

  template <class Visit>
  void for_each(Visit&& visit) const {
    for (std::size_t slot = 0; slot < size(); ++slot) visit_slot(slot, visit);
  }

  /// The keys that a rebuild would keep, or `limit` if that is fewer.
  std::size_t count_up_to(std::size_t limit, const Table& table, auto& reader) const {
    std::size_t keys = 0;
    for (std::size_t slot = 0; slot < size() && keys < limit; ++slot) {
      visit_slot(slot,
                 [&](Word key, Word /*value*/) { keys += table.is_orphan(key, reader) ? 0 : 1; });
    }
    return keys;
  }

  /// Whether a rebuild would keep at most `most` keys. Keys are spread evenly, so it says no as
  /// soon as it has met clearly more than their share.
  bool is_sparse(std::size_t most, const Table& table, auto& reader) const {
    constexpr std::size_t by_chance = 3;
    std::size_t keys = 0;
    for (std::size_t slot = 0; slot < size(); ++slot) {
      visit_slot(slot,
                 [&](Word key, Word /*value*/) { keys += table.is_orphan(key, reader) ? 0 : 1; });
      if (keys * size() > most * slot + by_chance * size()) return false;
    }
    return keys <= most;
  }

 private:
  static constexpr std::size_t sample_words = std::size_t{8} * words_per_line;

  // The rank's low 32 bits, scaled to the leaf's size. The high bits have chosen the leaf.
  std::size_t home_of(Rank rank) const {
    return (static_cast<std::uint32_t>(rank) * size() >> 32) & ~(Table::bucket_slots - 1);
  }

  // The last bucket is short, since it shares its line with the trailer.
  std::size_t end_of_bucket(std::size_t first) const {
    return std::min(first + Table::bucket_slots, size());
  }

  [[gnu::always_inline]] Reading<Sync> find_slot_by_slot(std::size_t home, Word key) const {
    std::size_t slot = home;
    do {
      const Word found = key_holder(slot).load();
      if (found == key) [[likely]] {
        return reading(slot, found);
      }
      if (found == 0) break;
      slot = after(slot);
    } while (slot != home);
    return {};
  }

  [[gnu::always_inline]] Reading<Sync> find_bucket_by_bucket(std::size_t home, Word key,
                                                             std::size_t reach) const {
    constexpr std::size_t step = Table::slot_words;
    Atomic* const end = ref_.words() + size() * step;
    Atomic* bucket = ref_.words() + home * step;
    for (std::size_t buckets = 0;; ++buckets) {
      for (Atomic* slot = skip_others<step>(bucket, end, key); slot < end; slot += step) {
        const Word found = slot->load();
        // One branch for this key and for an empty slot, since the answer is hard to predict.
        if (std::min(found, found ^ key) <= ~Table::key_mask) [[likely]] {
          return {found > ~Table::key_mask || buckets < reach ? slot : nullptr, found};
        }
        if (slot + step >= bucket + words_per_line) break;
      }
      bucket = bucket + words_per_line < end ? bucket + words_per_line : ref_.words();
      if (bucket == ref_.words() + home * step) return {};
    }
  }

  std::size_t after(std::size_t slot) const { return slot + 1 == size() ? 0 : slot + 1; }

  Reading<Sync> reading(std::size_t slot, Word first_word) const {
    Atomic& holder = value_holder(slot);
    return {&holder, is_packed ? first_word : holder.load()};
  }

  BlockRef<Sync> ref_;
};

/// Finds `key` in `table`, and writes nothing to it.
template <class Table, class Reader>
[[gnu::always_inline]] inline Reading<typename Table::Sync> read(const Table& table, Rank rank,
                                                                 Word key, Reader& reader) {
  return Leaf<Table>(locate(table, rank, reader).ref).find(rank, key);
}

}  // namespace wfgraph::detail
