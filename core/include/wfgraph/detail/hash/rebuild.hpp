// Replaces a leaf: freeze its values, copy what is present, and swing the link with one CAS.
//
// That is all the growing, shrinking and purging that a table does. The copy is sized for the keys
// that are left, and becomes a directory of leaves if they are too many for one. A leaf has at most
// 4 KB, so a rebuild is a bounded piece of work however large the table. Any number of threads may
// be at it, each with a copy of its own; none waits for another.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>

#include "../scope_guard.hpp"
#include "announcements.hpp"
#include "leaf.hpp"
#include "trie.hpp"

namespace wfgraph::detail {

/// The lines of a new leaf for `keys` keys, which may be more than a leaf can have.
template <class Table>
unsigned lines_for(const Table& table, std::size_t keys, unsigned depth) {
  const std::size_t slots = std::bit_ceil(table.slots_for(keys, depth));
  return static_cast<unsigned>(std::max<std::size_t>(slots / Leaf<Table>::slots_per_line, 1));
}

template <class Table, class Thread>
class Rebuild {
  using Sync = typename Table::Sync;
  using Ref = BlockRef<Sync>;

 public:
  /// Sees to it that `place`, which holds `rank`, gets a new block, and applies `own` to it if that
  /// is not null. Undecided if another thread's block got there first. The caller is pinned.
  [[gnu::noinline]] static Outcome run(const Table& table, Place<Sync> place, Rank rank,
                                       const Change* own, Announcements<Sync>& announcements,
                                       Thread& thread) {
    Rebuild rebuild(table, place, thread);
    if (!rebuild.freeze_and_copy(rank)) return Outcome::undecided;

    const auto request = announcements.pick(table.root(rank), place, rank);
    if (request) {
      rebuild.served_ = request->status.decided(rebuild.apply(request->change));
      rebuild.served_rank_ = request->change.rank;
    }
    const Outcome outcome = own != nullptr ? rebuild.apply(*own) : Outcome::no;
    if (!rebuild.try_install()) return Outcome::undecided;
    if (request && request->slot != thread.slot) ++thread.counters.helped;
    return outcome;
  }

 private:
  struct Entry {
    Rank rank;
    Word key;
    Word value;
  };

  static constexpr std::size_t slots_between_looks = 16;

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the entries are too many to clear.
  Rebuild(const Table& table, Place<Sync> place, Thread& thread)
      : table_(table), place_(place), thread_(thread) {}

  std::span<Entry> entries() { return std::span(entries_).first(count_); }

  // False if the leaf has been replaced meanwhile.
  bool freeze_and_copy(Rank nearby) {
    if (place_.ref.is_null()) return true;
    const Leaf<Table> leaf(place_.ref);
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      if (slot % slots_between_looks == 0 && place_.link->load() != place_.ref) return false;
      leaf.freeze(slot);
    }
    leaf.for_each([&](Word key, Word value) {
      if (!table_.is_orphan(key)) entries_[count_++] = {table_.rank_of(key, nearby), key, value};
    });
    return true;
  }

  // Leaves an entry for the key in any case, so that there is a leaf to take the status word.
  Outcome apply(const Change& change) {
    const auto end = entries_.begin() + count_;
    const auto entry = std::ranges::find(entries_.begin(), end, change.key, &Entry::key);
    if (entry == end) entries_[count_++] = {change.rank, change.key, 0};
    if (table_.is_orphan(change.key)) return Outcome::vertex_missing;
    if (entry->value != change.expected) return Outcome::no;
    entry->value = change.desired;
    return Outcome::yes;
  }

  bool try_install() {
    const Ref built = build(entries(), place_.depth);
    if (!thread_.replace(*place_.link, place_.ref, built)) {
      discard(built);
      return false;
    }
    thread_.heap.retire(place_.ref);
    return true;
  }

  // The last few bits of a rank are not worth a directory: few keys can share the rest.
  Ref build(std::span<Entry> entries, unsigned depth) {
    const unsigned lines = lines_for(table_, entries.size(), depth);
    const bool fits = lines <= max_leaf_lines && entries.size() <= thread_.tuning.leaf_keys;
    return fits || depth + directory_bits >= 64 ? build_leaf(entries, lines)
                                                : build_directory(entries, depth);
  }

  Ref build_leaf(std::span<const Entry> entries, unsigned lines) {
    const bool takes_status =
        served_.word() != 0 && std::ranges::count(entries, served_rank_, &Entry::rank) != 0;
    const Ref shape = takes_status ? Ref::leaf(lines).with_status() : Ref::leaf(lines);
    const Ref ref = thread_.heap.blocks().allocate(shape);
    if (takes_status) ref.status().store(served_.word());
    for (const auto& [rank, key, value] : entries) {
      if (value != 0) Leaf<Table>(ref).place(rank, key, value);
    }
    return ref;
  }

  Ref build_directory(std::span<Entry> entries, unsigned depth) {
    const Ref ref = thread_.heap.blocks().allocate(Ref::directory());
    const auto digit = [&](const Entry& entry) { return digit_of(entry.rank, depth); };
    std::ranges::sort(entries, {}, digit);
    ScopeGuard rollback([&] { discard(ref); });
    for (auto first = entries.begin(); first != entries.end();) {
      const auto last = std::ranges::upper_bound(first, entries.end(), digit(*first), {}, digit);
      BlockLink<Sync>& link = BlockLink<Sync>::in(ref)[digit(*first)];
      link.initialise(build({first, last}, depth + directory_bits));
      first = last;
    }
    rollback.cancel();
    return ref;
  }

  void discard(Ref ref) {
    if (ref.is_directory()) {
      for (auto& link : std::span(BlockLink<Sync>::in(ref), directory_size)) discard(link.load());
    }
    if (!ref.is_null()) thread_.heap.blocks().give_back(ref);
  }

  const Table& table_;
  Place<Sync> place_;
  Thread& thread_;
  RequestStatus served_{0};
  Rank served_rank_ = 0;
  std::size_t count_ = 0;
  std::array<Entry, Leaf<Table>::most_slots + 2> entries_;
};

}  // namespace wfgraph::detail
