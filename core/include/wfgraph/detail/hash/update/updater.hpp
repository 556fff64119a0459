// A wait-free CAS on the value of any key of a table.
//
// Updates of one key never make each other retry: a CAS that loses to another has its answer. The
// only obstacle is a leaf that is frozen or has no room, and then the update rebuilds it, with its
// own change in the copy. If other threads' copies get in first `max_fail` times, it posts a
// request. Every builder of a leaf installed after that sees the request and serves the oldest, so
// with n threads it is served within 2n + 1 rebuilds, n of which are for merges under way.
//
// A removal needs memory only if its leaf is frozen. A builder that is refused memory leaves no
// leaf frozen: it installs an unfrozen twin in its spare block. So a removal that has no memory can
// always make its change in place, at worst once another thread's rebuild has ended.
#pragma once

#include <atomic>
#include <cstddef>
#include <new>
#include <optional>

#include "../../../options.hpp"
#include "../../memory/scope_guard.hpp"
#include "../table/leaf.hpp"
#include "../threads/announcements.hpp"
#include "../threads/hash_thread.hpp"
#include "../undo/write_barrier.hpp"
#include "rebuild.hpp"

namespace wfgraph::detail {

/// Until the result is destroyed, other threads can see that this one may have frozen a leaf.
template <class Sync>
auto announce_rebuild(HashThread<Sync>& thread) {
  AtomicWord<Sync>& rebuilds = thread.announcement.rebuilds;
  rebuilds.fetch_add(1);
  return ScopeGuard([&rebuilds] { rebuilds.fetch_add(1); });
}

template <class Table>
class Updater {
  using Sync = typename Table::Sync;
  using Ref = BlockRef<Sync>;
  using Thread = HashThread<Sync>;

 public:
  /// Yes if it made the change; no if the value was not the one expected; vertex_missing if the key
  /// is an orphan. `reading` is of the expected value. The caller is pinned.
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

  /// Rebuilds a leaf with no change of its own, if there is memory for that.
  static bool try_tidy(const Table& table, Place<Sync> place, Rank rank, Thread& thread) {
    return try_rebuild(table, place, rank, nullptr, thread).has_value();
  }

 private:
  [[gnu::always_inline]] static Outcome try_cas(Reading<Sync> reading, const Change& change,
                                                Thread& thread) {
    if (reading.holder == nullptr) return Outcome::undecided;
    Word word = Table::encode(change.key, change.expected);
    if (guarded_cas(*reading.holder, Table::value_cell, word,
                    Table::encode(change.key, change.desired), change.is_removal(), thread))
        [[likely]] {
      return Outcome::yes;
    }
    ++thread.counters.failed_cas;
    return Table::value_in(word) != change.expected ? Outcome::no : Outcome::undecided;
  }

  [[gnu::noinline]] static Outcome persist(const Table& table, const Change& change,
                                           unsigned max_fail, Thread& thread) {
    const auto reserve = thread.heap.open_reserve(change.is_removal());
    for (unsigned refusals = 0; refusals < 3; ++refusals) {
      if (const auto outcome = try_with_memory(table, change, max_fail, thread)) return *outcome;
      thread.sweep_credit += thread.tuning.sweep_length;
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
    if (table.is_orphan(change.key)) return Outcome::vertex_missing;
    if (!place.ref.is_leaf()) return change.expected != 0 ? Outcome::no : Outcome::undecided;
    if (change.expected == 0) {
      return try_cas(claim(table, place, change, thread.tuning), change, thread);
    }
    const Reading<Sync> reading = Leaf<Table>(place.ref).find(change.rank, change.key);
    return reading.holder != nullptr ? try_cas(reading, change, thread) : Outcome::no;
  }

  // A leaf is crowded once it has twice the keys that a new one of its size would start with. So
  // its rebuilding is paid for by the keys that have taken slots since.
  static Reading<Sync> claim(const Table& table, Place<Sync> place, const Change& change,
                             const Tuning& tuning) {
    const Leaf<Table> leaf(place.ref);
    return leaf.claim(change.rank, change.key, [&](std::size_t distance) {
      if ((distance + 1) * Table::slot_words < tuning.long_chain) return true;
      const std::size_t half = leaf.estimate_taken(change.rank) / 2;
      return half < tuning.leaf_keys && table.slots_for(half, place.depth) <= leaf.size();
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

  // Returns nothing if memory was refused. By then no builder can still apply this thread's
  // request, so the update may safely throw.
  static std::optional<Outcome> try_rebuild(const Table& table, Place<Sync> place, Rank rank,
                                            const Change* own, Thread& thread) {
    if (!thread.heap.try_ensure_spare()) return std::nullopt;
    {
      const auto rebuilding = announce_rebuild(thread);
      try {
        return Rebuild<Table>::run(table, place, rank, own, thread);
      } catch (const std::bad_alloc&) {
      }
      // A builder may have picked the request. Replacing the leaf makes sure that its CAS is past
      // or will fail.
      thread.shared.announcements.close(thread.slot);
      if (try_thaw(table, locate(table, rank, thread), rank, thread)) return std::nullopt;
    }
    wait_for_builders(thread);
    return std::nullopt;
  }

  // Replaces the leaf by an unfrozen copy in the spare block, unless another thread replaces it
  // first. False if a snapshot's log had no memory.
  static bool try_thaw(const Table& table, Place<Sync> place, Rank rank, Thread& thread) try {
    const Leaf<Table> leaf(place.ref);
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) leaf.freeze(slot);
    const Ref twin = thread.heap.leaf_from_spare(place.ref.is_leaf() ? place.ref.leaf_words()
                                                                     : first_leaf_words);
    Leaf<Table>(twin).copy_unfrozen(leaf);
    twin.status().store(RequestStatus::in(place.ref).word());
    try_install(table, place, rank, twin, thread);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  // Waits until the rebuilds that are under way have ended, and returns whether there were any.
  static bool wait_for_builders(Thread& thread) {
    bool has_waited = false;
    thread.shared.announcements.for_each([&](std::size_t /*slot*/, Announcement<Sync>& other) {
      const Word rebuilds = other.rebuilds.load();
      if (rebuilds % 2 == 0) return;
      has_waited = true;
      for (unsigned tries = 0; other.rebuilds.load() == rebuilds; ++tries) pause<Sync>(tries);
    });
    return has_waited;
  }
};

}  // namespace wfgraph::detail
