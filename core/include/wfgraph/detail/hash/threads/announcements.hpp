// What WfHash's threads tell each other, and how an update that keeps losing its leaf is helped.
//
// Whoever rebuilds a leaf applies to the new one the oldest request that falls in it, and notes the
// outcome in the new leaf's status word. The CAS that installs the leaf thus makes the change and
// its record at once, and a helper that slept fails that CAS. Before it picks a request, a builder
// copies the old leaf's status to its owner, so none is applied twice.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "../../../sync.hpp"
#include "../../memory/thread_slots.hpp"
#include "../../operation.hpp"
#include "../table/change.hpp"
#include "../table/trie.hpp"

namespace wfgraph::detail {

/// A request's ticket and its outcome so far, in one word. Zero is no request.
class RequestStatus {
 public:
  explicit RequestStatus(Word word) : word_(word) {}

  // Tickets have 62 bits: over a century of one every nanosecond.
  static RequestStatus pending(Word ticket) { return RequestStatus(ticket << 2); }

  template <class Sync>
  static RequestStatus in(BlockRef<Sync> leaf) {
    return RequestStatus(leaf.is_from_pool() ? leaf.status().load() : 0);
  }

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
struct alignas(contention_span) Announcement {
  // A request.
  AtomicWord<Sync> status{0}, root{0}, rank{0}, key{0}, expected{0}, desired{0}, edit{0};

  AtomicWord<Sync> intent{0};       // The word that it is about to CAS; see write_barrier.hpp.
  AtomicWord<Sync> wanted_link{0};  // A link that it needs help to read; see hash_thread.hpp.
  AtomicWord<Sync> rebuilds{0};     // Odd while it rebuilds a leaf; see recovery.hpp.
};

template <class Sync>
class Announcements {
 public:
  struct Request {
    std::size_t slot;
    RequestStatus status;
    Change change;
  };

  Announcements(const ThreadSlots<Sync>& slots, Footprint& footprint)
      : slots_(slots), by_slot_(slots.limit()) {
    footprint.add(by_slot_.size() * sizeof(Announcement<Sync>));
  }

  Announcement<Sync>& of(std::size_t slot) { return by_slot_[slot]; }

  /// Calls `visit(slot, announcement)` for each attached thread.
  template <class Visit>
  void for_each(Visit visit) {
    slots_.for_each_in_use([&](std::size_t slot) { visit(slot, by_slot_[slot]); });
  }

  /// Whether a request that is not yet withdrawn may fall in `place`, which holds `rank`.
  bool has_request_in(const BlockLink<Sync>& root, const Place<Sync>& place, Rank rank) {
    if (posted_.load() == 0) return false;
    bool is_found = false;
    for_each([&](std::size_t /*slot*/, const Announcement<Sync>& other) {
      if (other.status.load() == 0) return;
      const Word its_root = other.root.load();  // Zero once it is closed.
      is_found = is_found || ((its_root == 0 || its_root == address_of(&root)) &&
                              place.last_rank(other.rank.load()) == place.last_rank(rank));
    });
    return is_found;
  }

  /// `root` is the table's link for the change's rank.
  void post(std::size_t slot, const BlockLink<Sync>& root, const Change& change) {
    Announcement<Sync>& own = by_slot_[slot];
    posted_.fetch_add(1);
    own.rank.store(change.rank);
    own.key.store(change.key);
    own.expected.store(change.expected);
    own.desired.store(change.desired);
    own.edit.store(static_cast<Word>(change.edit));
    own.root.store(address_of(&root));
    own.status.store(RequestStatus::pending(next_ticket_.fetch_add(1)).word());
  }

  /// For the thread that posted the request. `leaf` is its key's, read before this call.
  Outcome outcome(std::size_t slot, BlockRef<Sync> leaf) const {
    const RequestStatus status(by_slot_[slot].status.load());
    const RequestStatus recorded = RequestStatus::in(leaf);
    return (recorded.ticket() == status.ticket() ? recorded : status).outcome();
  }

  /// No builder picks the request from now on, but one may have done so already.
  void close(std::size_t slot) { by_slot_[slot].root.store(0); }

  /// For a request that no builder can install any more.
  void withdraw(std::size_t slot) {
    by_slot_[slot].status.store(0);
    posted_.fetch_add(~Word{0});
  }

  /// For the builder of the leaf at `place`, which holds `rank`. Passes the outcome that the old
  /// leaf records to its owner, and returns the oldest pending request that falls in the leaf.
  std::optional<Request> pick(const BlockLink<Sync>& root, const Place<Sync>& place, Rank rank) {
    if (posted_.load() == 0) return std::nullopt;
    const RequestStatus recorded = RequestStatus::in(place.ref);
    std::optional<Request> oldest;
    for_each([&](std::size_t slot, Announcement<Sync>& other) {
      Word word = other.status.load();
      const RequestStatus status(word);
      if (!status.is_pending()) return;
      if (status.ticket() == recorded.ticket()) {
        other.status.compare_exchange_strong(word, recorded.word());
        return;
      }
      if (oldest && oldest->status.ticket() < status.ticket()) return;
      if (other.root.load() != address_of(&root)) return;
      const Change change{other.rank.load(), other.key.load(), other.expected.load(),
                          other.desired.load(), static_cast<Edit>(other.edit.load())};
      // Read again, for the fields may be those of the slot's next request.
      if (other.status.load() != word) return;
      if (place.last_rank(change.rank) == place.last_rank(rank)) oldest = {slot, status, change};
    });
    return oldest;
  }

 private:
  const ThreadSlots<Sync>& slots_;
  std::vector<Announcement<Sync>> by_slot_;
  alignas(contention_span) AtomicWord<Sync> posted_{0};
  AtomicWord<Sync> next_ticket_{1};
};

}  // namespace wfgraph::detail
