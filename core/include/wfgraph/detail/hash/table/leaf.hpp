// A leaf is a small open-addressed table, probed linearly. A slot holds a key and a value.
//
//              home of C
//                  v
//   |  empty  | A: on   | B: off  | C: on   |  empty  | ...      B was removed, and keeps its slot
//
//  - A key takes the first empty slot from its home, and keeps it for the life of the leaf. So a
//    leaf has at most one slot for a key, and an empty slot ends a search.
//  - A value of zero means absent. Only a CAS changes a value, and none can once it is frozen.
//  - A leaf is replaced only when all its values are frozen (see rebuild.hpp).
//
// A frozen value stays the key's true value until the leaf is replaced. Whatever a search reads
// was therefore true at some instant since it read the link: lookups never retry, and need no help.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "trie.hpp"

namespace wfgraph::detail {

/// What a search found.
template <class Sync>
struct Reading {
  typename Sync::template Atomic<Word>* holder = nullptr;  // Of the value; null without a slot.
  Word word = 0;                                           // What was read from it.
};

/// A view of a leaf; a null one has no slots. `Table` says how many words a slot has, and which
/// bits are key and value.
template <class Table>
class Leaf {
  using Sync = typename Table::Sync;
  using Atomic = typename Sync::template Atomic<Word>;

 public:
  static constexpr std::size_t most_slots = max_leaf_words / Table::slot_words;

  explicit Leaf(BlockRef<Sync> ref) : ref_(ref) {}

  std::size_t size() const { return ref_.leaf_words() / Table::slot_words; }
  Atomic& key_holder(std::size_t slot) const { return ref_.words()[slot * Table::slot_words]; }
  Atomic& value_holder(std::size_t slot) const {
    return (&key_holder(slot))[Table::slot_words - 1];
  }

  [[gnu::always_inline]] Reading<Sync> find(Rank rank, Word key) const {
    const std::size_t home = home_of(rank);
    std::size_t slot = home;
    do {
      const Word found = key_holder(slot).load();
      if ((found & Table::key_mask) == key) [[likely]] {
        return reading(slot, found);
      }
      if ((found & Table::key_mask) == 0) break;
      slot = after(slot);
    } while (slot != home);
    return {};
  }

  /// Asks for the line where a search for `rank` starts, and the next if it may soon get there.
  [[gnu::always_inline]] void prefetch(Rank rank) const {
    const Word home = address_of(ref_.words()) + home_of(rank) * Table::slot_words * sizeof(Word);
    prefetch_for_read(reinterpret_cast<const void*>(home));
    prefetch_for_read(reinterpret_cast<const void*>(home + 2 * sizeof(Word)));
  }

  /// Finds the key's slot or gives it one, if there is room. Before it takes a slot it asks
  /// `may_take(distance from home)`.
  template <class MayTake>
  Reading<Sync> claim(Rank rank, Word key, MayTake may_take) const {
    std::size_t slot = home_of(rank);
    for (std::size_t distance = 0; distance < size(); ++distance, slot = after(slot)) {
      Word found = key_holder(slot).load();
      if (found == 0 && may_take(distance) &&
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

  /// For a leaf that is not yet published, and has room. Relaxed, like the link to it.
  void place(Rank rank, Word key, Word value) const {
    constexpr auto relaxed = std::memory_order_relaxed;
    std::size_t slot = home_of(rank);
    while (key_holder(slot).load(relaxed) != 0) slot = after(slot);
    if constexpr (Table::slot_words == 2) key_holder(slot).store(key, relaxed);
    value_holder(slot).store(Table::encode(key, value), relaxed);
  }

  /// For a leaf that is not yet published, and has the size of `other`, which is frozen.
  void copy_unfrozen(const Leaf& other) const {
    for (std::size_t slot = 0; slot < other.size(); ++slot) {
      const Word word = other.value_holder(slot).load() & ~frozen;
      if constexpr (Table::slot_words == 2) key_holder(slot).store(other.key_holder(slot).load());
      value_holder(slot).store(word);
    }
  }

  /// Has no result, so that compilers emit one instruction and not a CAS loop.
  void freeze(std::size_t slot) const { value_holder(slot).fetch_or(frozen); }

  /// Calls `visit(key, value)` if the slot's key is present.
  template <class Visit>
  void visit_slot(std::size_t slot, Visit&& visit) const {
    // Read the value first: a slot gets its key before its value, so the key is then there too.
    const Word word = value_holder(slot).load();
    if (Table::value_in(word) == 0) return;
    const Word key = Table::slot_words == 1 ? word : key_holder(slot).load();
    visit(key & Table::key_mask, Table::value_in(word));
  }

  template <class Visit>
  void for_each(Visit&& visit) const {
    for (std::size_t slot = 0; slot < size(); ++slot) visit_slot(slot, visit);
  }

  /// The keys that a rebuild would keep, or `limit` if that is fewer.
  std::size_t count_up_to(std::size_t limit, const Table& table) const {
    std::size_t keys = 0;
    for (std::size_t slot = 0; slot < size() && keys < limit; ++slot) {
      visit_slot(slot, [&](Word key, Word /*value*/) { keys += table.is_orphan(key) ? 0 : 1; });
    }
    return keys;
  }

 private:
  static constexpr std::size_t sample_words = std::size_t{8} * words_per_line;

  // The rank's low 32 bits, scaled to the leaf's size. The high bits have chosen the leaf.
  std::size_t home_of(Rank rank) const { return static_cast<std::uint32_t>(rank) * size() >> 32; }
  std::size_t after(std::size_t slot) const { return slot + 1 == size() ? 0 : slot + 1; }

  Reading<Sync> reading(std::size_t slot, Word first_word) const {
    Atomic& holder = value_holder(slot);
    return {&holder, Table::slot_words == 1 ? first_word : holder.load()};
  }

  BlockRef<Sync> ref_;
};

/// Finds `key` in `table`, and writes nothing to it.
template <class Table, class Reader>
[[gnu::always_inline]] inline Reading<typename Table::Sync> read(const Table& table, Rank rank,
                                                                 Word key, Reader& reader) {
  const auto place = locate(table, rank, reader);
  if (!place.ref.is_leaf()) return {};
  return Leaf<Table>(place.ref).find(rank, key);
}

}  // namespace wfgraph::detail
