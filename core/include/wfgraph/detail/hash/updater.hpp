// A wait-free CAS on the value of any key of a table.
//
// Updates of one key never make each other retry: a CAS that loses to another has its answer. The
// only obstacle is a leaf that is frozen or has no room, and then the update rebuilds it, with its
// own change in the copy. If other threads' copies get in first `max_fail` times, it posts a
// request. Every builder of a leaf installed after that sees the request and serves the oldest, so
// with n threads it is served within n + 1 rebuilds, and one more for each request that is
// withdrawn meanwhile for lack of memory.
#pragma once

#include <cstddef>
#include <new>
#include <utility>

#include "../../options.hpp"
#include "announcements.hpp"
#include "leaf.hpp"
#include "rebuild.hpp"
#include "trie.hpp"

namespace wfgraph::detail {

template <class Thread>
class Updater {
  using Sync = typename Thread::Sync;
  using Ref = BlockRef<Sync>;

 public:
  Updater(const Slots<Sync>& slots, const Options& options)
      : max_fail_(options.max_fail), announcements_(slots) {}

  /// Yes if it made the change; no if the value was not the one expected; vertex_missing if the key
  /// is an orphan. `reading` is of the expected value. The caller is pinned.
  template <class Table>
  [[gnu::always_inline]] Outcome apply(const Table& table, Reading<Sync> reading,
                                       const Change& change, Thread& thread) {
    const Outcome outcome =
        max_fail_ != 0 ? try_in_place<Table>(reading, change, thread) : Outcome::undecided;
    if (outcome != Outcome::undecided) [[likely]] {
      return outcome;
    }
    // A copy, so that the original can stay in registers.
    return persist(table, Change(change), thread);
  }

  /// Rebuilds a leaf with no change of its own.
  template <class Table>
  void tidy(const Table& table, Place<Sync> place, Rank rank, Thread& thread) {
    Rebuild<Table, Thread>::run(table, place, rank, nullptr, announcements_, thread);
  }

 private:
  template <class Table>
  [[gnu::always_inline]] static Outcome try_in_place(Reading<Sync> reading, const Change& change,
                                                     Thread& thread) {
    if (reading.holder == nullptr) return Outcome::undecided;
    Word word = Table::encode(change.key, change.expected);
    if (reading.holder->compare_exchange_strong(word, Table::encode(change.key, change.desired)))
        [[likely]] {
      return Outcome::yes;
    }
    ++thread.counters.failed_cas;
    return Table::value_in(word) != change.expected ? Outcome::no : Outcome::undecided;
  }

  template <class Table>
  [[gnu::noinline]] Outcome persist(const Table& table, const Change& change, Thread& thread) {
    for (unsigned failures = 0; failures < max_fail_; ++failures) {
      const Outcome outcome = attempt(table, change, thread);
      if (outcome != Outcome::undecided) return outcome;
    }
    return ask_for_help(table, change, thread);
  }

  template <class Table>
  Outcome attempt(const Table& table, const Change& change, Thread& thread) {
    const Place<Sync> place = locate(table, change.rank);
    // Checked after the link was read. An orphan may have been purged from this leaf while it was
    // present, and adding it again would succeed twice.
    if (table.is_orphan(change.key)) return Outcome::vertex_missing;
    if (place.ref.is_leaf()) {
      const auto reading = claim(table, place, change, thread.tuning);
      const Outcome outcome = try_in_place<Table>(reading, change, thread);
      if (outcome != Outcome::undecided) return outcome;
    }
    return Rebuild<Table, Thread>::run(table, place, change.rank, &change, announcements_, thread);
  }

  // A leaf is crowded once it has twice the keys that a new one of its size would start with. So
  // its rebuilding is paid for by the keys that have taken slots since.
  template <class Table>
  static Reading<Sync> claim(const Table& table, Place<Sync> place, const Change& change,
                             const Tuning& tuning) {
    const Leaf<Table> leaf(place.ref);
    return leaf.claim(change.rank, change.key, [&](std::size_t distance) {
      if ((distance + 1) * Table::slot_words < tuning.long_chain) return true;
      const std::size_t half = leaf.estimate_taken(change.rank) / 2;
      return half < tuning.leaf_keys && table.slots_for(half, place.depth) <= leaf.size();
    });
  }

  template <class Table>
  [[gnu::noinline]] Outcome ask_for_help(const Table& table, const Change& change, Thread& thread) {
    if (thread.spare.is_null()) {
      thread.spare = thread.heap.blocks().allocate(Ref::leaf(max_leaf_lines).with_status());
    }
    ++thread.counters.slow_path;
    announcements_.post(thread.slot, table.root(change.rank), change);
    Outcome outcome = rebuild_until_served(table, change.rank, thread);
    if (outcome == Outcome::undecided) {
      announcements_.close(thread.slot);
      invalidate_copies<Table>(locate(table, change.rank), thread);
      outcome = announcements_.outcome(thread.slot, locate(table, change.rank).ref);
    }
    announcements_.take_down(thread.slot);
    if (outcome == Outcome::undecided) throw std::bad_alloc();
    return outcome;
  }

  // Undecided if memory runs out.
  template <class Table>
  Outcome rebuild_until_served(const Table& table, Rank rank, Thread& thread) try {
    for (;;) {
      const Place<Sync> place = locate(table, rank);
      const Outcome outcome = announcements_.outcome(thread.slot, place.ref);
      if (outcome != Outcome::undecided) return outcome;
      tidy(table, place, rank, thread);
    }
  } catch (const std::bad_alloc&) {
    return Outcome::undecided;
  }

  // A builder may have picked a request that has since run out of memory. Replacing the leaf by a
  // frozen twin, in memory that was set aside, makes sure that its CAS is past or will fail.
  template <class Table>
  static void invalidate_copies(Place<Sync> place, Thread& thread) {
    const Ref spare = std::exchange(thread.spare, {});
    const Ref twin = place.ref.twin().at(spare.words());
    if (place.ref.is_leaf()) {
      const Leaf<Table> leaf(place.ref);
      for (std::size_t slot = 0; slot < leaf.size(); ++slot) leaf.freeze(slot);
      for (std::size_t index = 0; index < twin.leaf_words(); ++index) {
        twin.words()[index].store(place.ref.words()[index].load());
      }
      if (twin.has_status()) twin.status().store(place.ref.status().load());
    }
    if (thread.replace(*place.link, place.ref, twin)) {
      thread.heap.retire(place.ref);
    } else {
      thread.heap.blocks().give_back(twin);
    }
    for (unsigned lines = twin.block_lines(); lines < spare.block_lines(); lines *= 2) {
      thread.heap.blocks().give_back(
          Ref::leaf(lines).at(spare.words() + std::size_t{lines} * words_per_line));
    }
  }

  unsigned max_fail_;
  Announcements<Sync> announcements_;
};

}  // namespace wfgraph::detail
