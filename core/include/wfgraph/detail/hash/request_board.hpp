// Where updates that keep losing their leaf ask for help.
//
// Whoever rebuilds a leaf applies to the new one the oldest request that falls in it, and notes the
// outcome in the new leaf's receipt. The CAS that installs the leaf thus makes the change and its
// record at once, and a helper that slept fails that CAS. Before it picks a request, a builder
// delivers the old leaf's receipt, so none is applied twice.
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
class Receipt {
 public:
  explicit Receipt(Word word) : word_(word) {}

  // Tickets have 62 bits: over a century of one every nanosecond.
  static Receipt pending(Word ticket) { return Receipt(ticket << 2); }

  Word word() const { return word_; }
  Word ticket() const { return word_ >> 2; }
  Outcome outcome() const { return static_cast<Outcome>(word_ & 3); }
  bool is_pending() const { return word_ != 0 && outcome() == Outcome::undecided; }
  Receipt decided(Outcome outcome) const { return Receipt(word_ | static_cast<Word>(outcome)); }

 private:
  Word word_;
};

template <class Sync>
Receipt receipt_of(BlockRef<Sync> leaf) {
  return Receipt(leaf.has_receipt() ? leaf.receipt().load() : 0);
}

template <class Sync>
class RequestBoard {
  using Atomic = typename Sync::template Atomic<Word>;

 public:
  struct Request {
    std::size_t slot;
    Receipt receipt;
    Change change;
  };

  explicit RequestBoard(const Slots<Sync>& slots) : slots_(slots), notices_(slots.limit()) {}

  /// `root` is the table's link for the change's rank.
  void post(std::size_t slot, const BlockLink<Sync>& root, const Change& change) {
    Notice& notice = notices_[slot];
    posted_.fetch_add(1);
    notice.rank.store(change.rank);
    notice.key.store(change.key);
    notice.expected.store(change.expected);
    notice.desired.store(change.desired);
    notice.root.store(reinterpret_cast<Word>(&root));
    notice.status.store(Receipt::pending(next_ticket_.fetch_add(1)).word());
  }

  /// For the owner. `leaf` is that of the request's rank, and was read before this call.
  Outcome outcome(std::size_t slot, BlockRef<Sync> leaf) const {
    const Receipt status(notices_[slot].status.load());
    const Receipt receipt = receipt_of(leaf);
    return (receipt.ticket() == status.ticket() ? receipt : status).outcome();
  }

  /// No builder picks the request from now on, but one may have done so already.
  void close(std::size_t slot) { notices_[slot].root.store(0); }

  /// For a request that no builder can install any more.
  void take_down(std::size_t slot) {
    notices_[slot].status.store(0);
    posted_.fetch_add(~Word{0});
  }

  /// Delivers the receipt of the leaf at `place`, which holds `rank`, and picks a request for it.
  std::optional<Request> pick(const BlockLink<Sync>& root, const Place<Sync>& place, Rank rank) {
    if (posted_.load() == 0) return std::nullopt;
    const Receipt receipt = receipt_of(place.ref);
    std::optional<Request> oldest;
    for (auto slot = slots_.next_in_use(0); slot != slots_.limit();
         slot = slots_.next_in_use(slot + 1)) {
      Notice& notice = notices_[slot];
      Word word = notice.status.load();
      const Receipt status(word);
      if (!status.is_pending()) continue;
      if (status.ticket() == receipt.ticket()) {
        notice.status.compare_exchange_strong(word, receipt.word());
        continue;
      }
      if (oldest && oldest->receipt.ticket() < status.ticket()) continue;
      if (notice.root.load() != reinterpret_cast<Word>(&root)) continue;
      const Change change{notice.rank.load(), notice.key.load(), notice.expected.load(),
                          notice.desired.load()};
      // Read again, for the fields may be those of the slot's next request.
      if (notice.status.load() != word) continue;
      if (place.last_rank(change.rank) == place.last_rank(rank)) oldest = {slot, status, change};
    }
    return oldest;
  }

 private:
  struct alignas(contention_span) Notice {
    Atomic status{0}, root{0}, rank{0}, key{0}, expected{0}, desired{0};
  };

  const Slots<Sync>& slots_;
  std::vector<Notice> notices_;
  alignas(contention_span) Atomic posted_{0};
  Atomic next_ticket_{1};
};

}  // namespace wfgraph::detail
