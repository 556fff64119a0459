// A thread of WfHash, and how it reads a link in a bounded number of steps.
//
// Nearly always the era is still the pinned one, and the block is covered. Otherwise the thread
// holds the block with a hazard pointer while it extends its reservation. That fails only if the
// link changes, so after one failure it asks for help: whoever replaces a block first hands it to
// the threads that wait for that link. The second replacement after the request is sure to see it.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../thread_record.hpp"
#include "../heap/heap.hpp"
#include "announcements.hpp"
#include "sweep_account.hpp"

namespace wfgraph::detail {

template <class Sync>
class UndoLog;

/// What WfHash's threads have in common.
template <class Sync>
struct HashShared : HashHeap<Sync>::Shared {
  HashShared(const ThreadSlots<Sync>& slots, Direction chosen)
      : HashHeap<Sync>::Shared(slots, chosen),
        announcements(slots, this->footprint),
        undo_logs(this->eras.snapshot_slots()) {
    // The registry of snapshots has as many pointers.
    this->footprint.add(2 * undo_logs.size() * sizeof(void*));
  }

  Announcements<Sync> announcements;
  alignas(cache_line) AtomicWord<Sync> waiting_readers{0};
  alignas(cache_line) std::vector<typename Sync::template Atomic<UndoLog<Sync>*>> undo_logs;
};

/// A traversal that is calling its visitor, and has keys left to gather (see traversal.hpp).
struct OpenTraversal {
  void (*gather_rest)(OpenTraversal&) noexcept;  // Also takes it off the list.
  OpenTraversal* next = nullptr;
};

template <class Sync>
class HashThread : public ThreadRecord<HashHeap<Sync>> {
  using Ref = BlockRef<Sync>;

 public:
  using Shared = HashShared<Sync>;

  HashThread(std::size_t index, Shared& common, const Options& options)
      : ThreadRecord<HashHeap<Sync>>(index, common, options),
        shared(common),
        announcement(common.announcements.of(index)) {
    this->heap.try_ensure_spare();
  }

  /// A value that `link` has during this call. The block is held until the thread unpins.
  [[gnu::always_inline]] Ref load(const BlockLink<Sync>& link, Cell /*cell*/) {
    const Ref ref = link.load();
    if (this->pin.is_current()) [[likely]] {
      return ref;
    }
    return load_in_later_era(link, ref);
  }

  static void prefetch(Ref ref) { ref.prefetch(); }

  /// Call before a CAS that replaces the block of `place`.
  void help_readers(const Place<Sync>& place) {
    if (shared.waiting_readers.load() == 0) return;
    shared.announcements.for_each([&](std::size_t other, const Announcement<Sync>& theirs) {
      AtomicWord<Sync>& handed = shared.eras.reservation(other).handed;
      Word request = handed.load();
      // The link is read again, since the block must have been in it after the request was made.
      if ((request & waiting) != 0 && theirs.wanted_link.load() == address_of(place.link) &&
          place.link->load() == place.ref) {
        handed.compare_exchange_strong(request, place.ref.word());
      }
    });
  }

  /// Call, unpinned, before adding an edge that the thread's open traversals must not meet.
  [[gnu::always_inline]] void finish_gathering() {
    while (open_traversals != nullptr) [[unlikely]] {
      open_traversals->gather_rest(*open_traversals);
    }
  }

  Shared& shared;
  Announcement<Sync>& announcement;
  Word next_stamp = 0;
  unsigned hinted_updates = 0;
  OpenTraversal* open_traversals = nullptr;

  SweepAccount sweep_account;

  // Where its sweep resumes. Threads start at multiples of the golden ratio, which spreads them
  // evenly over the ranks.
  Rank sweep_vertices = this->slot * 0x9e3779b97f4a7c15;
  std::size_t sweep_slot = 0;
  Rank sweep_edges = 0;
  Rank shrink_edges = 0;
  bool has_shrunk_edges = false;  // In the last round, so the next goes on for free.

 private:
  // Marks a request in the `handed` word. A count fills the rest, so that no two are alike.
  static constexpr Word waiting = Word{1} << 63;

  [[gnu::noinline]] Ref load_in_later_era(const BlockLink<Sync>& link, Ref ref) {
    Reservation<Sync>& own = this->pin.reservation();
    if (!try_hold(link, ref)) {
      const Word request = waiting | ++requests_;
      shared.waiting_readers.fetch_add(1);
      announcement.wanted_link.store(address_of(&link));
      own.handed.store(request);
      for (ref = link.load(); !try_hold(link, ref);) {
        if (const Word handed = own.handed.load(); handed != request) {
          ref = Ref(handed);
          break;
        }
      }
      shared.waiting_readers.fetch_add(~Word{0});
    }
    this->pin.extend();
    // Release: a ReservationScan that finds these cleared then also sees the extended interval.
    own.handed.store(0, std::memory_order_release);
    own.hazard.store(0, std::memory_order_release);
    return ref;
  }

  // Leaves the link's latest value in `ref`.
  bool try_hold(const BlockLink<Sync>& link, Ref& ref) {
    const Ref held = ref.untagged();
    this->pin.reservation().hazard.store(held.word());
    ref = link.load();
    return ref.untagged() == held;
  }

  Word requests_ = 0;
};

}  // namespace wfgraph::detail
