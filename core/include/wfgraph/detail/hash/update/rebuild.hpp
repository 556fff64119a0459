// Replaces a leaf: freeze its values, copy what is present, and swing the link with one CAS.
//
// That is how a table grows, shrinks and loses its orphans. The copy is sized for the keys that are
// left, and becomes a directory of leaves if they are too many for one. A leaf has at most 4 KB, so
// a rebuild is a bounded piece of work however large the table. Any number of threads may be at it,
// each with a copy of its own; none waits for another.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "../../edge_value.hpp"
#include "../../memory/scope_guard.hpp"
#include "../table/leaf.hpp"
#include "../threads/announcements.hpp"
#include "../threads/hash_thread.hpp"
#include "../undo/write_barrier.hpp"

namespace wfgraph::detail {

/// Cancels the merge that froze the link of `place`. False if it is too late (see merge.hpp).
template <class Table, class Sync>
[[gnu::noinline]] bool try_cancel_merge(const Table& table, Place<Sync> place, Rank rank,
                                        HashThread<Sync>& thread) {
  using Ref = BlockRef<Sync>;
  const Place<Sync> parent = locate(table, rank, thread, place.depth - directory_bits);
  const Ref directory = parent.ref.untagged();
  if (!directory.is_directory() ||
      &BlockLink<Sync>::in(directory)[digit_of(rank, parent.depth)] != place.link) {
    return false;
  }
  parent.link->try_tag(directory.with(Ref::merging), Ref::cancelled);
  return parent.link->load().untagged() == directory;
}

/// Puts `built` in place of the block at `place`, which holds `rank`, and retires that. If another
/// thread has got there first, or this throws, `built` is given back.
template <class Table, class Sync>
bool try_install(const Table& table, Place<Sync> place, Rank rank, BlockRef<Sync> built,
                 HashThread<Sync>& thread) {
  ScopeGuard rollback([&] { thread.heap.give_back(built); });
  if (place.ref.has(frozen) && !try_cancel_merge(table, place, rank, thread)) return false;
  thread.help_readers(place);
  const Cell cell = place.depth == table.root_depth() ? Table::root_cell : Cell::directory_link;
  Word expected = place.ref.word();
  if (!guarded_cas(place.link->word, cell, expected, built.word(), true, thread)) {
    ++thread.counters.failed_cas;
    return false;
  }
  rollback.cancel();
  thread.heap.retire(place.ref);
  return true;
}

/// The keys of frozen leaves, on their way to a new one.
template <class Table>
class LeafCopy {
  using Thread = HashThread<typename Table::Sync>;

 public:
  struct Entry {
    Rank rank;
    Word key;
    Word value;
    [[no_unique_address]] std::conditional_t<Table::has_payloads, Word, NoValue> payload;
  };

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the entries are too many to clear.
  LeafCopy(const Table& table, Thread& thread) : table_(table), thread_(thread) {}

  std::span<Entry> entries() { return std::span(entries_).first(count_); }

  /// Adds what is present, without the orphans. False if that is more than one leaf can hold.
  bool add(const Leaf<Table>& leaf, Rank nearby) {
    // In three passes: one with no branch on a slot, and two so that the cache misses on the
    // targets overlap.
    const std::size_t first = count_;
    std::size_t end = first;
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      const auto [key, value] = leaf.at(slot);
      entries_[end].key = key;
      entries_[end].value = value;
      if constexpr (Table::has_payloads) entries_[end].payload = leaf.payload_holder(slot).load();
      end += value != 0 ? 1 : 0;
      if (end > Leaf<Table>::most_slots) return false;
    }
    const std::span found = std::span(entries_).subspan(first, end - first);
    for (const Entry& entry : found) table_.prefetch_target(entry.key);
    for (const Entry& entry : found) {
      // The rank first: if the key is no orphan afterwards, that was this life's.
      const Rank rank = table_.rank_of(entry.key, nearby);
      if (!table_.is_orphan(entry.key, thread_))
        entries_[count_++] = {rank, entry.key, entry.value, entry.payload};
    }
    return true;
  }

  /// Makes the change in the copy. The key gets an entry even if the change fails, so that a leaf
  /// is built in which to record a request's outcome.
  Outcome apply(const Change& change) {
    const auto end = entries_.begin() + count_;
    const auto entry = std::ranges::find(entries_.begin(), end, change.key, &Entry::key);
    if (entry == end) entries_[count_++] = {change.rank, change.key, 0, {}};
    if (table_.is_orphan(change.key, thread_)) return Outcome::vertex_missing;
    Contents old{.value = entry->value};
    if constexpr (Table::has_payloads) old.payload = entry->payload;
    const std::optional<Contents> next = change.applied_to(old);
    if (!next) return Outcome::no;
    entry->value = next->value;
    if constexpr (Table::has_payloads) entry->payload = next->payload;
    return Outcome::yes;
  }

 private:
  const Table& table_;
  Thread& thread_;
  std::size_t count_ = 0;
  std::array<Entry, Leaf<Table>::most_slots + 2> entries_;
};

template <class Table>
class Rebuild {
  using Sync = typename Table::Sync;
  using Ref = BlockRef<Sync>;
  using Entry = typename LeafCopy<Table>::Entry;

 public:
  /// Sees to it that `place`, which holds `rank`, gets a new block, and applies `own` to it if that
  /// is not null. Undecided if another thread's block got there first. The caller is pinned.
  [[gnu::noinline]] static Outcome run(const Table& table, Place<Sync> place, Rank rank,
                                       const Change* own, HashThread<Sync>& thread) {
    if (!try_freeze(place)) return Outcome::undecided;
    LeafCopy<Table> copy(table, thread);
    copy.add(Leaf<Table>(place.ref), rank);

    Rebuild rebuild(table, thread);
    const auto request = thread.shared.announcements.pick(table.root(rank), place, rank);
    if (request) {
      rebuild.served_ = request->status.decided(copy.apply(request->change));
      rebuild.served_rank_ = request->change.rank;
    }
    const Outcome outcome = own != nullptr ? copy.apply(*own) : Outcome::no;
    const Ref built = rebuild.build(copy.entries(), place.depth);
    if (!try_install(table, place, rank, built, thread)) return Outcome::undecided;

    if (request && request->slot != thread.slot) ++thread.counters.helped;
    const std::size_t grown = rebuild.words_ - std::min(rebuild.words_, place.ref.leaf_words());
    thread.sweep_account.note_growth(grown / words_per_line);
    return outcome;
  }

 private:
  static constexpr std::size_t slots_between_looks = 16;

  Rebuild(const Table& table, HashThread<Sync>& thread) : table_(table), thread_(thread) {}

  // Freezes every slot. It gives up if the link changes, since the copy could not be installed.
  static bool try_freeze(Place<Sync> place) {
    const Leaf<Table> leaf(place.ref);
    place.ref.prefetch();  // Or each freeze would wait for its own line.
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      if (slot % slots_between_looks == 0 && place.link->load() != place.ref) return false;
      leaf.freeze(slot);
    }
    return true;
  }

  // The last few bits of a rank are not worth a directory: few keys can share the rest. Lives of
  // one target share a rank, but of those that were in the leaf, all but the last are orphans.
  Ref build(std::span<Entry> entries, unsigned depth) {
    const std::size_t words = table_.slots_for(entries.size(), depth) * Table::slot_words;
    const bool fits = words <= max_leaf_words && entries.size() <= thread_.tuning.leaf_keys;
    return fits || depth + directory_bits >= 64 ? build_leaf(entries, words)
                                                : build_directory(entries, depth);
  }

  Ref build_leaf(std::span<const Entry> entries, std::size_t words) {
    const Ref ref = thread_.heap.create_leaf(words);
    words_ += ref.leaf_words();
    if (served_.word() != 0 && std::ranges::count(entries, served_rank_, &Entry::rank) != 0) {
      ref.status().store(served_.word());
    }
    Leaf<Table>(ref).fill(entries);
    return ref;
  }

  Ref build_directory(std::span<Entry> entries, unsigned depth) {
    const Ref ref = thread_.heap.create_directory();
    words_ += directory_size;
    ScopeGuard rollback([&] { thread_.heap.give_back(ref); });
    const auto groups = group_by_digit(entries, depth);
    for (unsigned digit = 0; digit < directory_size; ++digit) {
      if (groups[digit].empty()) continue;
      BlockLink<Sync>::in(ref)[digit].initialise(build(groups[digit], depth + directory_bits));
    }
    rollback.cancel();
    return ref;
  }

  // A counting sort, in place. A sort by comparisons would mispredict every other one.
  static auto group_by_digit(std::span<Entry> entries, unsigned depth) {
    std::array<std::size_t, directory_size> counts{};
    for (const Entry& entry : entries) ++counts[digit_of(entry.rank, depth)];
    std::array<std::span<Entry>, directory_size> groups;
    for (std::size_t digit = 0, first = 0; digit < directory_size; first += counts[digit++]) {
      groups[digit] = entries.subspan(first, counts[digit]);
    }
    std::array<std::size_t, directory_size> placed{};
    for (unsigned digit = 0; digit < directory_size; ++digit) {
      while (placed[digit] < counts[digit]) {
        Entry& entry = groups[digit][placed[digit]];
        const unsigned own = digit_of(entry.rank, depth);
        std::swap(entry, groups[own][placed[own]++]);
      }
    }
    return groups;
  }

  const Table& table_;
  HashThread<Sync>& thread_;
  RequestStatus served_{0};
  Rank served_rank_ = 0;
  std::size_t words_ = 0;  // Of the new blocks.
};

}  // namespace wfgraph::detail
