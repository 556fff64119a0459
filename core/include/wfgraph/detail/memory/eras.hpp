// Interval-based reclamation, after Wen et al. and Ramalhete and Correia's hazard eras.
//
// A clock counts eras. A node records the era of its birth, and gets that of its death when it is
// retired. A thread reserves an interval of eras, and a node whose life overlaps no reservation can
// be freed. So a thread that stops holds on to the nodes of its own era, and to no later ones.
//
//   eras            1   2   3   4   5   6   7
//   reservation         [=======]
//   node A          b-------d                     held
//   node B                          b---d         free, though it died after the thread stopped
//
// An operation pins the current era. After it has read a link, and before it follows it, it checks
// that the era is still the same: then the node cannot be younger. If the era has moved, it extends
// its reservation and reads the link again. That could repeat for ever, so each graph bounds it:
// the lists in list/walk.hpp, and WfHash in hash/threads/hash_thread.hpp.
#pragma once

#include <atomic>
#include <cstddef>
#include <optional>
#include <vector>

#include "../../sync.hpp"
#include "thread_slots.hpp"
#include "virtual_memory.hpp"

namespace wfgraph::detail {

/// Counts from 1. It has 63 bits: three centuries of one every nanosecond.
using Era = Word;

template <class Sync>
struct alignas(contention_span) Reservation {
  AtomicWord<Sync> lower{0};  // Zero while the thread holds nothing.
  AtomicWord<Sync> upper{0};  // Ignored while below `lower`, so pinning need not reset it.

  // Two hazard pointers, for the slow paths. Each keeps the node that it points into.
  AtomicWord<Sync> hazard{0};  // Set by this thread.
  AtomicWord<Sync> handed{0};  // Set by a helper, which holds the node itself as it does so.

  AtomicWord<Sync> kept{0};  // A snapshot's stack of the garbage that it holds up; see limbo.hpp.
};

/// The clock, a reservation for each thread slot, and some more for snapshots to claim.
template <class Sync>
class Eras {
 public:
  Eras(const ThreadSlots<Sync>& threads, std::size_t snapshots, Footprint& footprint)
      : threads_(threads), snapshots_(snapshots), reservations_(threads.limit() + snapshots) {
    require_plain_address(reservations_.data());
    footprint.add(reservations_.size() * sizeof(Reservation<Sync>));
  }

  const AtomicWord<Sync>& clock() const { return clock_; }
  Era now() const { return clock_.load(); }

  /// Starts a new era, and returns the one that has just ended.
  Era advance() { return clock_.fetch_add(1); }

  std::size_t slot_count() const { return reservations_.size(); }
  std::size_t snapshot_slots() const { return snapshots_.limit(); }
  Reservation<Sync>& reservation(std::size_t slot) { return reservations_[slot]; }

  /// True from before a snapshot's slot is taken until after it is released.
  bool has_snapshots() const { return snapshot_count_.load() != 0; }

  /// Returns its index among the snapshots' slots, which follow the threads'.
  std::optional<std::size_t> claim_snapshot() {
    snapshot_count_.fetch_add(1);
    const auto index = snapshots_.try_acquire();
    if (!index) snapshot_count_.fetch_add(~Word{0});
    return index;
  }

  void release_snapshot(std::size_t index) {
    snapshots_.release(index);
    snapshot_count_.fetch_add(~Word{0});
  }

  template <class Visit>
  void for_each_snapshot_index(Visit visit) const {
    snapshots_.for_each_in_use(visit);
  }

  // Each of these calls `visit(reservation)` for those that are in use.

  template <class Visit>
  void for_each_thread(Visit visit) {
    threads_.for_each_in_use([&](std::size_t slot) { visit(reservations_[slot]); });
  }

  template <class Visit>
  void for_each_snapshot(Visit visit) {
    if (!has_snapshots()) return;
    snapshots_.for_each_in_use(
        [&](std::size_t index) { visit(reservations_[threads_.limit() + index]); });
  }

 private:
  // Every operation reads this cache line, so it holds only words that seldom change.
  alignas(contention_span) AtomicWord<Sync> clock_{1};
  AtomicWord<Sync> snapshot_count_{0};
  const ThreadSlots<Sync>& threads_;
  ThreadSlots<Sync> snapshots_;
  std::vector<Reservation<Sync>> reservations_;
};

/// One thread's use of its reservation.
template <class Sync>
class Pin {
 public:
  /// Pins the current era for as long as it lives. Guards do not nest.
  class Guard {
   public:
    // Sequentially consistent, so that no load of a link overtakes the store.
    explicit Guard(Pin& pin) : pin_(pin) {
      pin.era_ = pin.clock_.load();
      if (pin.is_needed_) [[likely]] {
        pin.reservation_.lower.store(pin.era_);
      }
    }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;

    // Release: pairs with the loads in ReservationScan, so our reads precede any node's reuse.
    ~Guard() { pin_.reservation_.lower.store(0, std::memory_order_release); }

   private:
    Pin& pin_;
  };

  /// `is_needed` is false if the graph frees nothing. Pinning then skips its fence.
  Pin(Eras<Sync>& eras, std::size_t slot, bool is_needed)
      : clock_(eras.clock()), reservation_(eras.reservation(slot)), is_needed_(is_needed) {}

  Guard enter() { return Guard(*this); }

  const AtomicWord<Sync>& clock() const { return clock_; }
  Reservation<Sync>& reservation() const { return reservation_; }
  Era era() const { return era_; }

  /// Whether all that this operation has read so far was born by the pinned era. Relaxed: a node's
  /// maker read the clock before it published the node, so this load sees that era or a later one.
  bool is_current() const { return clock_.load(std::memory_order_relaxed) == era_; }

  /// Extends the reservation to the current era, and returns that.
  Era extend() {
    const Era now = clock_.load();
    if (now > upper_) reservation_.upper.store(upper_ = now);
    return now;
  }

  /// From now on each pin covers all later eras too, as in plain epoch-based reclamation. Reads
  /// need no checks, but a thread that stops holds up all freeing.
  void leave_open() { reservation_.upper.store(upper_ = ~Era{0}); }

 private:
  const AtomicWord<Sync>& clock_;
  Reservation<Sync>& reservation_;
  Era era_ = 0;
  Era upper_ = 0;
  bool is_needed_;
};

}  // namespace wfgraph::detail
