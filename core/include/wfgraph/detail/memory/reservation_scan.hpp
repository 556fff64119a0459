// What all threads hold, as one thread has read it. It answers for any node that was retired before
// the scan began.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "eras.hpp"

namespace wfgraph::detail {

template <class Sync>
class ReservationScan {
 public:
  /// Takes its memory now, so that scanning cannot fail: `read` finds at most two intervals and
  /// three pointers for each slot.
  explicit ReservationScan(const Eras<Sync>& eras) {
    intervals_.reserve(2 * eras.slot_count());
    pointers_.reserve(3 * eras.slot_count());
  }

  /// Returns the number of reservations in use.
  ///
  /// The protection of a retired node can pass along this chain, and may skip links of it:
  ///
  ///   interval -> handed -> hazard -> the same thread's interval -> a hazard that goes no further
  ///
  /// Each is taken up before the last is dropped, so reading them in that order cannot miss a node
  /// in transit.
  std::size_t read(const Eras<Sync>& eras) noexcept {
    intervals_.clear();
    pointers_.clear();
    std::size_t count = 0;
    eras.for_each_reservation([&](const Reservation<Sync>& one) {
      add_interval(one);
      ++count;
    });
    eras.for_each_reservation([&](const Reservation<Sync>& one) { add_pointer(one.handed); });
    eras.for_each_reservation([&](const Reservation<Sync>& one) {
      add_pointer(one.hazard);
      add_interval(one);
    });
    eras.for_each_reservation([&](const Reservation<Sync>& one) { add_pointer(one.hazard); });

    std::ranges::sort(pointers_);
    std::ranges::sort(intervals_, {}, &Interval::lower);
    Era highest = 0;
    for (Interval& interval : intervals_)
      interval.upper = highest = std::max(highest, interval.upper);
    return count;
  }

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
};

}  // namespace wfgraph::detail
