// A wait-free CAS on the value of any key of a table.
//
// Updates of one key never make each other retry: a CAS that loses to another has its answer. An
// edge that loses an empty slot goes on to claim one first, and is then like any other key. The
// only obstacle is a leaf that is frozen or has no room, and then the update rebuilds it, with its
// own change in the copy. If other threads' copies get in first `max_fail` times, it posts a
// request. Every builder of a leaf installed after that sees the request and serves the oldest, so
// with n threads it is served within 2n + 1 rebuilds, n of which are for merges under way.
//
// A change of a payload can lose its CAS and still apply, as when two threads raise one count. It
// then takes the same way: freezing the leaf stops its rivals, and a request stops other builders.
#pragma once

#include <cstddef>
#include <new>
#include <optional>

#include "../../../options.hpp"
#include "../../memory/scope_guard.hpp"
#include "../table/leaf.hpp"
#include "../threads/announcements.hpp"
#include "../threads/hash_thread.hpp"
#include "../undo/write_barrier.hpp"
#include "recovery.hpp"

namespace wfgraph::detail {

template <class Table>
class Updater {
  using Sync = typename Table::Sync;
  using Thread = HashThread<Sync>;

 public:
  /// Yes if it made the change; no if the value was not the one expected; vertex_missing if the key
  /// is an orphan. `reading` is of the key's slot, or of the empty one that an edge would take. For
  /// Edit::swap it shows the expected value. The caller is pinned.
  [[gnu::always_inline]] static Outcome apply(const Table& table, Reading<Sync> reading,
                                              const Change& change, unsigned max_fail,
                                              Thread& thread) {
    const Outcome outcome = max_fail != 0 ? try_cas(reading, change, thread) : Outcome::undecided;
    if (outcome != Outcome::undecided) [[likely]] {
      return outcome;
    }
    // A copy, so that the original can stay in registers.
    return persist(table, Change(change), max_fail, thread);
  }

  /// In how many buckets from its home a new key may take a slot with no look at the crowding.
  static std::size_t reach(const Tuning& tuning) {
    return (tuning.long_chain - 1) / (Table::is_packed ? 1 : 2);
  }

 private:
  static constexpr std::size_t longest_chain = 8;  // In buckets of edges.

  [[gnu::always_inline]] static Outcome try_cas(Reading<Sync> reading, const Change& change,
                                                Thread& thread) {
    if (reading.holder == nullptr) return Outcome::undecided;
    if constexpr (Table::has_payloads) {
      if (change.edit != Edit::swap) return try_pair_cas(reading, change, thread);
    }
    // An edge takes an empty slot and becomes present in one CAS.
    const bool is_empty = Table::is_packed && change.expected == 0 && reading.word <= frozen;
    Word word = is_empty ? 0 : Table::encode(change.key, change.expected);
    if (guarded_cas(*reading.holder, Table::value_cell, word,
                    Table::encode(change.key, change.desired), change.is_removal(), thread))
        [[likely]] {
      return Outcome::yes;
    }
    ++thread.counters.failed_cas;
    // An empty slot may have gone to another key.
    return !is_empty && Table::value_in(word) != change.expected ? Outcome::no : Outcome::undecided;
  }

  [[gnu::always_inline]] static Outcome try_pair_cas(Reading<Sync> reading, const Change& change,
                                                     Thread& thread) {
    WordPair found = {reading.word & ~frozen, reading.payload()};
    const auto next = change.applied_to({Table::value_in(found[0]), found[1]});
    if (!next) return Outcome::no;
    const WordPair desired = {Table::encode(change.key, next->value), next->payload};
    if (guarded_cas(*reading.holder, Table::value_cell, found, desired, change.is_removal(),
                    thread)) [[likely]] {
      return Outcome::yes;
    }
    ++thread.counters.failed_cas;
    const bool is_own = (found[0] & Table::key_mask) == change.key;
    const bool is_refused = is_own && !change.applied_to({Table::value_in(found[0]), found[1]});
    return is_refused ? Outcome::no : Outcome::undecided;
  }

  [[gnu::noinline]] static Outcome persist(const Table& table, const Change& change,
                                           unsigned max_fail, Thread& thread) {
    const auto reserve = thread.heap.open_reserve(change.is_removal());
    for (unsigned refusals = 0; refusals < 3; ++refusals) {
      if (const auto outcome = try_with_memory(table, change, max_fail, thread)) return *outcome;
      thread.sweep_account.note_refusal(thread.tuning);
      if (!change.is_removal()) break;
      thread.heap.collect();
      const bool has_waited = wait_for_builders(thread);
      const Outcome outcome =
          try_in_place(table, locate(table, change.rank, thread), change, thread);
      if (outcome != Outcome::undecided) return outcome;
      // With no builder to wait for, the leaf was left frozen by a refused snapshot or a failed
      // merge.
      if (has_waited) refusals = 0;
    }
    throw std::bad_alloc();
  }

  // Nothing if memory was refused, and then the change has had no effect.
  static std::optional<Outcome> try_with_memory(const Table& table, const Change& change,
                                                unsigned max_fail, Thread& thread) {
    for (unsigned failures = 0; failures < max_fail; ++failures) {
      const Place<Sync> place = locate(table, change.rank, thread);
      std::optional outcome = try_in_place(table, place, change, thread);
      if (outcome == Outcome::undecided) {
        outcome = try_rebuild(table, place, change.rank, &change, thread);
      }
      if (outcome != Outcome::undecided) return outcome;
    }
    return ask_for_help(table, change, thread);
  }

  static Outcome try_in_place(const Table& table, Place<Sync> place, const Change& change,
                              Thread& thread) {
    // Checked after the link was read. An orphan may have been purged from this leaf while it was
    // present, and adding it again would succeed twice.
    if (table.is_orphan(change.key, thread)) return Outcome::vertex_missing;
    if (change.is_addition()) {
      return try_cas(claim(table, place, change, thread.tuning), change, thread);
    }
    const Reading<Sync> reading = Leaf<Table>(place.ref).find(change.rank, change.key);
    return reading.holder != nullptr ? try_cas(reading, change, thread) : Outcome::no;
  }

  // A new leaf is far from crowded, so its rebuilding is paid for by the keys that have taken slots
  // since.
  static Reading<Sync> claim(const Table& table, Place<Sync> place, const Change& change,
                             const Tuning& tuning) {
    const Leaf<Table> leaf(place.ref);
    return leaf.claim(change.rank, change.key, [&](std::size_t buckets) {
      if (buckets < reach(tuning)) return true;
      // The lives of one target share a home, so its orphans pile up where no sample would look.
      if (Table::bucket_slots > 1 && buckets >= longest_chain) return false;
      const std::size_t taken = leaf.estimate_taken(change.rank);
      return taken / 2 < tuning.leaf_keys && !table.is_crowded(taken, leaf.size(), place.depth);
    });
  }

  [[gnu::noinline]] static std::optional<Outcome> ask_for_help(const Table& table,
                                                               const Change& change,
                                                               Thread& thread) {
    if (!thread.heap.try_ensure_spare()) return std::nullopt;
    ++thread.counters.slow_path;
    Announcements<Sync>& announcements = thread.shared.announcements;
    announcements.post(thread.slot, table.root(change.rank), change);
    const ScopeGuard withdrawal([&] { announcements.withdraw(thread.slot); });
    for (bool has_memory = true;;) {
      const Place<Sync> place = locate(table, change.rank, thread);
      const Outcome outcome = announcements.outcome(thread.slot, place.ref);
      if (outcome != Outcome::undecided) return outcome;
      if (!has_memory) return std::nullopt;
      has_memory = try_tidy(table, place, change.rank, thread);
    }
  }
};

}  // namespace wfgraph::detail
