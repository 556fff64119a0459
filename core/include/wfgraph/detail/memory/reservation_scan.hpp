// What all threads and snapshots hold, as one thread has read it. It answers for any node that was
// retired before the scan began.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "eras.hpp"

namespace wfgraph::detail {

template <class Sync>
class ReservationScan {
 public:
  struct Snapshot {
    bool overlaps(Era birth, Era death) const { return lower <= death && birth <= upper; }

    Reservation<Sync>* reservation;
    Era lower;  // No other snapshot has the same.
    Era upper;
  };

  /// Takes its memory now, so that scanning cannot fail: `read` finds at most two intervals and
  /// three pointers for each slot.
  explicit ReservationScan(const Eras<Sync>& eras) {
    intervals_.reserve(2 * (eras.slot_count() - eras.snapshot_slots()));
    pointers_.reserve(3 * eras.slot_count());
    snapshots_.reserve(eras.snapshot_slots());
  }

  /// Returns the number of reservations in use.
  ///
  /// The protection of a retired node can pass along this chain, and may skip links of it:
  ///
  ///   interval -> handed -> hazard -> the same thread's interval -> a hazard that goes no further
  ///
  /// Each is taken up before the last is dropped, so reading them in that order cannot miss a node
  /// in transit. A snapshot's interval is no part of the chain, and its hazard is the last link.
  std::size_t read(Eras<Sync>& eras) noexcept {
    intervals_.clear();
    pointers_.clear();
    snapshots_.clear();
    std::size_t count = 0;
    eras.for_each_thread([&](const Reservation<Sync>& one) {
      add_interval(one);
      ++count;
    });
    eras.for_each_thread([&](const Reservation<Sync>& one) { add_pointer(one.handed); });
    eras.for_each_thread([&](const Reservation<Sync>& one) {
      add_pointer(one.hazard);
      add_interval(one);
    });
    // The last hazard is validated against a word that the earlier holder clears with only a
    // release store. If we saw that holder let go, this fence puts the store before the loads
    // below, and so either the validation fails or we see the hazard.
    fence<Sync>();
    eras.for_each_thread([&](const Reservation<Sync>& one) { add_pointer(one.hazard); });
    eras.for_each_snapshot([&](Reservation<Sync>& one) {
      add_pointer(one.hazard);
      const Era lower = one.lower.load();
      if (lower != 0) snapshots_.push_back({&one, lower, one.upper.load()});
      ++count;
    });

    std::ranges::sort(snapshots_, std::greater(), &Snapshot::lower);
    std::ranges::sort(pointers_);
    std::ranges::sort(intervals_, {}, &Interval::lower);
    Era highest = 0;
    for (Interval& interval : intervals_)
      interval.upper = highest = std::max(highest, interval.upper);
    return count;
  }

  /// The newest first.
  std::span<const Snapshot> snapshots() const { return snapshots_; }

  /// Whether a thread's interval overlaps that life.
  bool overlaps(Era birth, Era death) const {
    const auto end = std::ranges::upper_bound(intervals_, death, {}, &Interval::lower);
    return end != intervals_.begin() && end[-1].upper >= birth;
  }

  bool points_into(const void* node, std::size_t bytes) const {
    const auto next = std::ranges::lower_bound(pointers_, address_of(node));
    return next != pointers_.end() && *next < address_of(node) + bytes;
  }

 private:
  struct Interval {
    Era lower;
    Era upper;  // Once sorted: the highest of this interval's and those before it.
  };

  void add_interval(const Reservation<Sync>& one) {
    const Era lower = one.lower.load();
    if (lower != 0) intervals_.push_back({lower, std::max(lower, one.upper.load())});
  }

  // The word may carry tags, or be no pointer at all, which at worst holds a node for longer.
  void add_pointer(const AtomicWord<Sync>& holder) {
    const Word address = holder.load() % (Word{1} << address_bits);
    if (address != 0) pointers_.push_back(address);
  }

  std::vector<Interval> intervals_;
  std::vector<Word> pointers_;
  std::vector<Snapshot> snapshots_;
};

}  // namespace wfgraph::detail
