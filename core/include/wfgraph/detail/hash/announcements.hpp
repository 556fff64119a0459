// Where updates that keep losing their leaf ask for help.
//
// Whoever rebuilds a leaf applies to the new one the oldest request that falls in it, and notes the
// outcome in the new leaf's status word. The CAS that installs the leaf thus makes the change and
// its record at once, and a helper that slept fails that CAS. Before it picks a request, a builder
// delivers the old leaf's status word, so none is applied twice.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "../../sync.hpp"
#include "../memory/thread_slots.hpp"
#include "../operation.hpp"
#include "trie.hpp"

namespace wfgraph::detail {

/// A CAS on the value of one key of a table.
struct Change {
  Rank rank;
  Word key;
  Word expected;
  Word desired;
};

/// A request's ticket and its outcome so far, in one word. Zero is no request.
class RequestStatus {
 public:
  explicit RequestStatus(Word word) : word_(word) {}

  // Tickets have 62 bits: over a century of one every nanosecond.
  static RequestStatus pending(Word ticket) { return RequestStatus(ticket << 2); }

  Word word() const { return word_; }
  Word ticket() const { return word_ >> 2; }
  Outcome outcome() const { return static_cast<Outcome>(word_ & 3); }
  bool is_pending() const { return word_ != 0 && outcome() == Outcome::undecided; }
  RequestStatus decided(Outcome outcome) const {
    return RequestStatus(word_ | static_cast<Word>(outcome));
  }

 private:
  Word word_;
};

template <class Sync>
RequestStatus status_in(BlockRef<Sync> leaf) {
  return RequestStatus(leaf.has_status() ? leaf.status().load() : 0);
}

template <class Sync>
class Announcements {
  using Atomic = typename Sync::template Atomic<Word>;

 public:
  struct Request {
    std::size_t slot;
    RequestStatus status;
    Change change;
  };

  explicit Announcements(const Slots<Sync>& slots) : slots_(slots), by_slot_(slots.limit()) {}

  /// `root` is the table's link for the change's rank.
  void post(std::size_t slot, const BlockLink<Sync>& root, const Change& change) {
    Announcement& announcement = by_slot_[slot];
    posted_.fetch_add(1);
    announcement.rank.store(change.rank);
    announcement.key.store(change.key);
    announcement.expected.store(change.expected);
    announcement.desired.store(change.desired);
    announcement.root.store(reinterpret_cast<Word>(&root));
    announcement.status.store(RequestStatus::pending(next_ticket_.fetch_add(1)).word());
  }

  /// For the owner. `leaf` is that of the request's rank, and was read before this call.
  Outcome outcome(std::size_t slot, BlockRef<Sync> leaf) const {
    const RequestStatus status(by_slot_[slot].status.load());
    const RequestStatus recorded = status_in(leaf);
    return (recorded.ticket() == status.ticket() ? recorded : status).outcome();
  }

  /// No builder picks the request from now on, but one may have done so already.
  void close(std::size_t slot) { by_slot_[slot].root.store(0); }

  /// For a request that no builder can install any more.
  void take_down(std::size_t slot) {
    by_slot_[slot].status.store(0);
    posted_.fetch_add(~Word{0});
  }

  /// Delivers the status word of the leaf at `place`, which holds `rank`, and picks a request for
  /// it.
  std::optional<Request> pick(const BlockLink<Sync>& root, const Place<Sync>& place, Rank rank) {
    if (posted_.load() == 0) return std::nullopt;
    const RequestStatus recorded = status_in(place.ref);
    std::optional<Request> oldest;
    for (auto slot = slots_.next_in_use(0); slot != slots_.limit();
         slot = slots_.next_in_use(slot + 1)) {
      Announcement& announcement = by_slot_[slot];
      Word word = announcement.status.load();
      const RequestStatus status(word);
      if (!status.is_pending()) continue;
      if (status.ticket() == recorded.ticket()) {
        announcement.status.compare_exchange_strong(word, recorded.word());
        continue;
      }
      if (oldest && oldest->status.ticket() < status.ticket()) continue;
      if (announcement.root.load() != reinterpret_cast<Word>(&root)) continue;
      const Change change{announcement.rank.load(), announcement.key.load(),
                          announcement.expected.load(), announcement.desired.load()};
      // Read again, for the fields may be those of the slot's next request.
      if (announcement.status.load() != word) continue;
      if (place.last_rank(change.rank) == place.last_rank(rank)) oldest = {slot, status, change};
    }
    return oldest;
  }

 private:
  struct alignas(contention_span) Announcement {
    Atomic status{0}, root{0}, rank{0}, key{0}, expected{0}, desired{0};
  };

  const Slots<Sync>& slots_;
  std::vector<Announcement> by_slot_;
  alignas(contention_span) Atomic posted_{0};
  Atomic next_ticket_{1};
};

}  // namespace wfgraph::detail
