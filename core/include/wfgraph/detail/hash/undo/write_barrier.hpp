// The one way in which WfHash changes a word that a snapshot could read.
//
// A writer announces the word as its *intent*, looks for snapshots, saves the word in the undo log
// of each, and then makes its CAS. While there is no snapshot, that costs one fence.
//
// The trap is a *late* writer, which looked before a snapshot was published and has yet to make its
// CAS. It saves nothing, so the snapshot must be *settled* before it is used: the words of all
// announced intents are read until they stand still, and saved as they were then. Every other
// writer sees the snapshot, and helps to settle it before its own CAS. So only late writers change
// the graph meanwhile, each at most once, and the reading ends.
//
// The snapshot is thus exactly what memory held at one instant, between the last two readings of
// whichever thread settled it. No CAS fails because of a snapshot, and lookups do nothing for it.
#pragma once

#include <atomic>
#include <cstddef>
#include <utility>

#include "../../memory/scope_guard.hpp"
#include "../table/pair_cas.hpp"
#include "../threads/hash_thread.hpp"
#include "undo_log.hpp"

namespace wfgraph::detail {

template <class Sync>
class Settlement {
  using Atomic = AtomicWord<Sync>;
  using Thread = ThreadRecord<HashHeap<Sync>>;

 public:
  /// The caller holds the log.
  static void run(UndoLog<Sync>& log, HashShared<Sync>& shared, Thread& thread) {
    if (log.is_settled.load()) return;
    log.fix_last_era(shared.eras.now());
    if (log.late_writes.load() == 0) Settlement(log, shared, thread).propose();
    for (const LateWrite* write = decode(log.late_writes.load()); write != nullptr;
         write = write->next) {
      log.save(Intent(write->intent), write->contents, thread.heap.blocks());
    }
    log.is_settled.store(true);
  }

 private:
  struct LateWrite {
    LateWrite* next;
    const Atomic* announced;
    Word intent;
    Contents contents;
  };

  // The lowest bit is set, so that an empty list differs from zero, which means none agreed yet.
  static Word encode(const LateWrite* first) { return address_of(first) | 1; }
  static const LateWrite* decode(Word word) { return reinterpret_cast<LateWrite*>(word - 1); }

  Settlement(UndoLog<Sync>& log, HashShared<Sync>& shared, Thread& thread)
      : log_(log), shared_(shared), thread_(thread) {}

  void propose() {
    // Two late writers of one word can change it and change it back between two readings. Each
    // pair can do that once, so one more equal reading for each makes sure of a quiet one. A
    // payload is another such word.
    std::size_t readings_needed = 1;
    shared_.announcements.for_each([&](std::size_t /*slot*/, const Announcement<Sync>& other) {
      const Word intent = other.intent.load();
      if (intent == 0) return;
      if (is_listed(intent)) readings_needed += Intent(intent).cell() == Cell::valued_edge ? 2 : 1;
      void* memory = log_.allocate(sizeof(LateWrite) / sizeof(Word), thread_.heap.blocks());
      first_ = new (memory) LateWrite{first_, &other.intent, intent, {}};
    });
    read_again();
    for (std::size_t equal = 0; equal < readings_needed; equal = read_again() ? equal + 1 : 0) {
      if (log_.late_writes.load() != 0) return;
    }
    Word none = 0;
    log_.late_writes.compare_exchange_strong(none, encode(first_));
  }

  bool is_listed(Word intent) const {
    const LateWrite* write = first_;
    while (write != nullptr && write->intent != intent) write = write->next;
    return write != nullptr;
  }

  // Drops the writers that are done. True if nothing has changed since the last reading.
  bool read_again() {
    Atomic& hazard = thread_.pin.reservation().hazard;
    bool is_equal = true;
    for (LateWrite** link = &first_; *link != nullptr;) {
      LateWrite& write = **link;
      // Hold the word's block ourselves: the writer does so only while it announces the word.
      hazard.store(write.intent);
      if (write.announced->load() == write.intent) {
        const Contents now = Intent(write.intent).read<Sync>();
        is_equal = std::exchange(write.contents, now) == now && is_equal;
        link = &write.next;
      } else {
        is_equal = false;
        *link = write.next;
      }
    }
    hazard.store(0, std::memory_order_release);
    return is_equal;
  }

  UndoLog<Sync>& log_;
  HashShared<Sync>& shared_;
  Thread& thread_;
  LateWrite* first_ = nullptr;
};

/// Holds the log in `holder`, or returns null. A log that gets there during this call was published
/// after the caller's intent, and will count it as a late writer.
template <class Sync>
UndoLog<Sync>* hold_log(const auto& holder, Pin<Sync>& pin) {
  UndoLog<Sync>* log = holder.load();
  if (log == nullptr || pin.is_current()) return log;
  pin.reservation().hazard.store(address_of(log));
  if (holder.load() != log) log = nullptr;
  pin.extend();
  pin.reservation().hazard.store(0, std::memory_order_release);
  return log;
}

template <class Sync>
[[gnu::noinline]] void preserve_for_snapshots(Intent intent, bool may_use_reserve,
                                              HashThread<Sync>& thread) {
  ScopeGuard rollback([&] { thread.announcement.intent.store(0); });
  const auto reserve = thread.heap.open_reserve(may_use_reserve);
  thread.shared.eras.for_each_snapshot_index([&](std::size_t index) {
    if (UndoLog<Sync>* log = hold_log(thread.shared.undo_logs[index], thread.pin)) {
      Settlement<Sync>::run(*log, thread.shared, thread);
      log->preserve(intent, thread.heap.blocks());
    }
  });
  rollback.cancel();
}

/// A strong CAS on a Word or a WordPair. The caller is pinned. If a snapshot's log has no memory,
/// it throws and changes nothing; with `may_use_reserve`, only once the reserve is gone too.
template <class Sync, class Words>
[[gnu::always_inline]] inline bool guarded_cas(AtomicWord<Sync>& holder, Cell cell, Words& expected,
                                               Words desired, bool may_use_reserve,
                                               HashThread<Sync>& thread) {
  const Intent intent(&holder, cell);
  AtomicWord<Sync>& announced = thread.announcement.intent;
  prefetch_for_write(&holder);
  announced.store(intent.word());
  if (thread.shared.eras.has_snapshots()) [[unlikely]] {
    preserve_for_snapshots(intent, may_use_reserve, thread);
  }
  const bool has_swapped = compare_exchange<Sync>(holder, expected, desired);
  // Release: a settler that finds the intent gone also sees the CAS.
  announced.store(0, std::memory_order_release);
  return has_swapped;
}

}  // namespace wfgraph::detail
