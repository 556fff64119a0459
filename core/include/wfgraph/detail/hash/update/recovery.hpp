// Rebuilds that may be refused memory, and what is done when they are.
//
// A removal needs memory only if its leaf is frozen. A builder that is refused memory leaves no
// leaf frozen: it installs an unfrozen twin in its spare block. So a removal that has no memory can
// always make its change in place, at worst once another thread's rebuild has ended.
#pragma once

#include <cstddef>
#include <new>
#include <optional>

#include "../../memory/scope_guard.hpp"
#include "../table/leaf.hpp"
#include "../threads/announcements.hpp"
#include "../threads/hash_thread.hpp"
#include "rebuild.hpp"

namespace wfgraph::detail {

/// Until the result is destroyed, other threads can see that this one may have frozen a leaf.
template <class Sync>
auto announce_rebuild(HashThread<Sync>& thread) {
  AtomicWord<Sync>& rebuilds = thread.announcement.rebuilds;
  rebuilds.fetch_add(1);
  return ScopeGuard([&rebuilds] { rebuilds.fetch_add(1); });
}

/// Waits until the rebuilds that are under way have ended, and returns whether there were any.
template <class Sync>
bool wait_for_builders(HashThread<Sync>& thread) {
  bool has_waited = false;
  thread.shared.announcements.for_each([&](std::size_t /*slot*/, Announcement<Sync>& other) {
    const Word rebuilds = other.rebuilds.load();
    if (rebuilds % 2 == 0) return;
    has_waited = true;
    for (unsigned tries = 0; other.rebuilds.load() == rebuilds; ++tries) pause<Sync>(tries);
  });
  return has_waited;
}

/// Replaces the leaf by an unfrozen copy in the spare block, unless another thread replaces it
/// first. False if a snapshot's log had no memory.
template <class Table, class Sync>
bool try_thaw(const Table& table, Place<Sync> place, Rank rank, HashThread<Sync>& thread) try {
  const Leaf<Table> leaf(place.ref);
  for (std::size_t slot = 0; slot < leaf.size(); ++slot) leaf.freeze(slot);
  const BlockRef<Sync> twin =
      thread.heap.leaf_from_spare(place.ref.is_leaf() ? place.ref.leaf_words() : first_leaf_words);
  Leaf<Table>(twin).copy_unfrozen(leaf);
  twin.status().store(RequestStatus::in(place.ref).word());
  try_install(table, place, rank, twin, thread);
  return true;
} catch (const std::bad_alloc&) {
  return false;
}

/// Rebuild::run, but it returns nothing if memory was refused. By then no builder can still apply
/// this thread's request, so the update may safely throw.
template <class Table, class Sync>
std::optional<Outcome> try_rebuild(const Table& table, Place<Sync> place, Rank rank,
                                   const Change* own, HashThread<Sync>& thread) {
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

/// Rebuilds a leaf with no change of its own, if there is memory for that.
template <class Table, class Sync>
bool try_tidy(const Table& table, Place<Sync> place, Rank rank, HashThread<Sync>& thread) {
  return try_rebuild(table, place, rank, nullptr, thread).has_value();
}

}  // namespace wfgraph::detail
