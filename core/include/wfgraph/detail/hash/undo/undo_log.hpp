// The values that a snapshot's words had when it was taken, for those that have changed since.
//
// A snapshot copies nothing. Its reservation keeps every block that was in the graph at its
// instant, and an update saves a word here before it changes it. So a reader loads the live word,
// and then looks here: if nothing is saved, what it loaded is still the old value.
//
// Values are found by the word's address, in a radix tree for each kind of cell. An edge's slot
// keeps its key, so it needs only two bits: saved, and was present. Whatever is saved is a fact
// about the snapshot, so it does no harm to save it twice, or late.
//
// An edge's payload has no bit to spare, so the edge's own "saved" bit vouches for it too: the
// payload of a present edge is stored first, and the bits after it.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <new>

#include "../../memory/eras.hpp"
#include "../heap/block_pool.hpp"
#include "../table/block.hpp"
#include "../table/change.hpp"

namespace wfgraph::detail {

/// A word that is about to change: its address, with its kind in the lowest bits.
class Intent {
 public:
  explicit Intent(Word word) : word_(word) {}
  Intent(const void* holder, Cell cell) : word_(address_of(holder) | static_cast<Word>(cell)) {}

  Word word() const { return word_; }
  Word address() const { return word_ & ~Word{7}; }
  Cell cell() const { return static_cast<Cell>(word_ & 7); }

  /// A valued edge is an ordinary one to the log, but for its payload.
  Intent without_payload() const { return cell() == Cell::valued_edge ? Intent(address()) : *this; }

  /// The word's value without the bits that can change unannounced, and mean nothing to a reader.
  template <class Sync>
  Contents read() const {
    const auto* holder = reinterpret_cast<const AtomicWord<Sync>*>(address());
    const Word value = holder->load();
    if (cell() == Cell::edge) return {value & edge_present};
    if (cell() == Cell::valued_edge) return {value & edge_present, holder[1].load()};
    return {value & ~(cell() == Cell::vertex ? frozen : BlockRef<Sync>::tags)};
  }

 private:
  Word word_;
};

template <class Sync>
class UndoLog {
  using Atomic = AtomicWord<Sync>;

 public:
  static UndoLog* create(BlockPool<Sync>& blocks, Era first_era, Reservation<Sync>& reservation) {
    return new (blocks.pool_for(sizeof(UndoLog) / sizeof(Word)).allocate())
        UndoLog(first_era, reservation);
  }

  /// The log and all its blocks, for HashHeap::retire_chain.
  Atomic* chain() { return &next_block_; }

  /// Zeroed words that last as long as the log. They are cut from whole pages, or a log would keep
  /// each page that it had shared with the logs of snapshots that have ended.
  ///
  ///   block  [ next block | words taken | ... ]
  Atomic* allocate(std::size_t words, BlockPool<Sync>& blocks) {
    if (auto* newest = reinterpret_cast<Atomic*>(next_block_.load())) {
      const Word taken = newest[1].fetch_add(words);
      if (header_words + taken + words <= max_block_words) return newest + header_words + taken;
    }
    Atomic* block = blocks.allocate(max_block_words);
    // Relaxed: the exchange publishes the count, and the chain is read only once the log has
    // expired.
    block[1].store(words, std::memory_order_relaxed);
    block[0].store(next_block_.exchange(address_of(block), std::memory_order_seq_cst),
                   std::memory_order_relaxed);
    return block + header_words;
  }

  /// Extends the snapshot's reservation to the current era, unless that has been done.
  void fix_last_era(Era now) {
    Era expected = 0;
    if (!last_era_.compare_exchange_strong(expected, now)) now = expected;
    // The reservation may serve a later snapshot by now. That has another first era, so this fails.
    expected = first_era_;
    reservation_.upper.compare_exchange_strong(expected, now);
  }

  /// Saves the word's value, unless it is saved already or is too young for the snapshot to see.
  /// The caller holds the word's block.
  void preserve(Intent intent, BlockPool<Sync>& blocks) {
    Atomic* entry = find(intent.without_payload());
    if (entry == nullptr) {
      const auto& page = PageHeader<Sync>::of(reinterpret_cast<const void*>(intent.address()));
      if (intent.cell() != Cell::root_link && page.birth > last_era_.load()) return;
      entry = &find_or_add(intent.without_payload(), blocks);
    }
    save_in(*entry, intent, intent.template read<Sync>(), blocks);
  }

  void save(Intent intent, Contents contents, BlockPool<Sync>& blocks) {
    save_in(find_or_add(intent.without_payload(), blocks), intent, contents, blocks);
  }

  /// What a vertex's value or a link was at the snapshot's instant, perhaps with the `frozen` bit.
  [[gnu::always_inline]] Word old_value(const Atomic& holder, Cell cell) const {
    const Word now = holder.load();
    const Atomic* entry = find(Intent(&holder, cell));
    const Word saved = entry != nullptr ? entry->load() : 0;
    return saved != 0 ? saved : now;
  }

  /// The saved bits of the edge slots in the page of `slot`, or null if there are none. Call it
  /// after loading the slots.
  [[gnu::always_inline]] const Atomic* saved_edges(const Atomic* slot) const {
    return find(Intent(address_of(slot) & ~(page_bytes - 1)));
  }

  /// Whether any slot within `count` words may have been saved.
  static bool has_saved(const Atomic* saved_edges, const Atomic* first, std::size_t count) {
    Word any = 0;
    const std::size_t last = index_in_page(first + count - 1) / edges_per_entry;
    for (auto index = index_in_page(first) / edges_per_entry; index <= last; ++index) {
      any |= saved_edges[index].load();
    }
    return any != 0;
  }

  /// `now` was loaded from `slot` before `saved_edges` was found.
  static bool was_present(const Atomic* saved_edges, const Atomic& slot, Word now) {
    if (saved_edges == nullptr) return (now & edge_present) != 0;
    const Word bits = bits_of(saved_edges, slot);
    return (((bits & saved_bit) != 0 ? bits : now) & edge_present) != 0;
  }

  /// The payload of an edge that was present.
  Word old_payload(const Atomic& slot) const {
    const Word now = (&slot)[1].load();
    const Atomic* saved = saved_edges(&slot);
    if (saved == nullptr || (bits_of(saved, slot) & saved_bit) == 0) return now;
    return find(Intent(&slot, Cell::valued_edge))->load();
  }

 private:
  static constexpr std::size_t header_words = 2;
  static constexpr Word saved_bit = frozen;
  static constexpr std::size_t edges_per_entry = 32;
  static constexpr unsigned digit_bits = 7;
  static constexpr unsigned levels = 6;  // Enough for any address, with the entries of a leaf.

  // How a kind of cell maps to entries, as powers of two.
  struct Geometry {
    unsigned bytes_per_entry;
    unsigned entries_per_leaf;
  };

  static constexpr Geometry geometry(Cell cell) {
    switch (cell) {
      case Cell::edge: return {8, 4};
      case Cell::vertex:
      case Cell::valued_edge: return {4, 6};
      default: return {3, 6};
    }
  }

  UndoLog(Era first_era, Reservation<Sync>& reservation)
      : first_era_(first_era), reservation_(reservation) {}

  static std::size_t index_in_page(const Atomic* slot) {
    return address_of(slot) % page_bytes / sizeof(Word);
  }

  static unsigned edge_shift(Word address) {
    return static_cast<unsigned>(address / sizeof(Word) % edges_per_entry * 2);
  }

  static Word bits_of(const Atomic* saved_edges, const Atomic& slot) {
    return saved_edges[index_in_page(&slot) / edges_per_entry].load() >>
           edge_shift(address_of(&slot));
  }

  // `old` was read before this call. If nothing is saved by now, the word had not yet changed.
  void save_in(Atomic& entry, Intent intent, Contents old, BlockPool<Sync>& blocks) {
    if (intent.without_payload().cell() != Cell::edge) {
      if (entry.load() == 0) entry.store(old.value | saved_bit);
      return;
    }
    const unsigned shift = edge_shift(intent.address());
    if ((entry.load() >> shift & saved_bit) != 0) return;
    if (intent.cell() == Cell::valued_edge && old.value != 0) {
      find_or_add(intent, blocks).store(old.payload);
    }
    entry.fetch_or((old.value | saved_bit) << shift);
  }

  // Follows the tree to the word's entry. `child(link, size)` gives the node below a link, or null.
  template <class Child>
  [[gnu::always_inline]] Atomic* descend(Intent intent, Child child) const {
    const auto [entry_bits, leaf_bits] = geometry(intent.cell());
    const Word index = intent.address() >> entry_bits;
    Atomic* link = &roots_[static_cast<std::size_t>(intent.cell())];
    for (unsigned level = levels; level-- > 0;) {
      Atomic* node = child(*link, std::size_t{1} << digit_bits);
      if (node == nullptr) return nullptr;
      link = node + (index >> (leaf_bits + level * digit_bits)) % (Word{1} << digit_bits);
    }
    Atomic* leaf = child(*link, std::size_t{1} << leaf_bits);
    return leaf != nullptr ? leaf + index % (Word{1} << leaf_bits) : nullptr;
  }

  [[gnu::always_inline]] Atomic* find(Intent intent) const {
    return descend(intent, [](const Atomic& link, std::size_t /*size*/) {
      return reinterpret_cast<Atomic*>(link.load());
    });
  }

  [[gnu::noinline]] Atomic& find_or_add(Intent intent, BlockPool<Sync>& blocks) {
    return *descend(intent, [&](Atomic& link, std::size_t size) {
      Word node = link.load();
      if (node == 0) {
        const Word made = address_of(allocate(size, blocks));
        if (link.compare_exchange_strong(node, made)) node = made;
      }
      return reinterpret_cast<Atomic*>(node);
    });
  }

  Atomic next_block_{0};  // First, so that the log heads its own chain.
  const Era first_era_;
  Reservation<Sync>& reservation_;
  Atomic last_era_{0};

  // Every read starts here, so this line is kept apart from the chain's head.
  alignas(cache_line) mutable std::array<Atomic, 6> roots_{};

 public:
  // See write_barrier.hpp.
  Atomic late_writes{0};
  typename Sync::template Atomic<bool> is_settled{false};
};

}  // namespace wfgraph::detail
