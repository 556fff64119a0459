// Epoch-based reclamation, after Fraser, with Brown's incremental scan.
//
// A thread is pinned for the length of an operation. The epoch passes from e to e + 1 only after a
// scan, begun in e, has seen each thread unpinned or pinned in e. So if the epoch is e just after a
// thread pins itself, it stays at most e + 1 until that thread unpins.
//
// A node is stamped with the epoch at some time after it is unlinked, and freed three epochs later.
// Two would cover the threads that found it in a list. The third covers a helper that finds it in
// a descriptor: the operation's owner pinned in some e no later than the stamp, the helper pinned
// before the owner left and thus by e + 1, and so it keeps the epoch at e + 2 or below.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../sync.hpp"
#include "thread_slots.hpp"

namespace wfgraph::detail {

template <class Sync>
class Epochs {
  using Counter = typename Sync::template Atomic<std::uint64_t>;
  static constexpr std::uint64_t unpinned = 0;

 public:
  static constexpr std::uint64_t grace = 3;

  struct alignas(contention_span) Pin {
    Counter epoch{unpinned};
  };

  /// Keeps every node that its thread meets from being freed.
  class Guard {
   public:
    /// Does nothing if `pin` is null.
    Guard(const Epochs& epochs, Pin* pin) : pin_(pin) {
      // Sequentially consistent, so that no load of a link overtakes it.
      if (pin_ != nullptr) pin_->epoch.store(epochs.current());
    }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;

    ~Guard() {
      // Release: pairs with the load in `try_advance`, so our reads precede any node's reuse.
      if (pin_ != nullptr) pin_->epoch.store(unpinned, std::memory_order_release);
    }

   private:
    Pin* pin_;
  };

  /// How far one thread has got in checking the others.
  struct Scan {
    std::uint64_t epoch = 0;
    std::size_t slot = 0;
  };

  explicit Epochs(const Slots<Sync>& slots) : slots_(slots), pins_(slots.limit()) {}

  Pin& pin_of(std::size_t slot) { return pins_[slot]; }
  std::uint64_t current() const { return current_.load(); }

  /// Takes `scan` a few slots further, and advances the epoch if that completes it.
  void try_advance(Scan& scan) {
    const std::uint64_t now = current();
    if (scan.epoch != now) scan = {now, 0};
    for (unsigned checked = 0; checked < slots_per_try; ++checked, ++scan.slot) {
      scan.slot = slots_.next_in_use(scan.slot);
      if (scan.slot == slots_.limit()) {
        std::uint64_t expected = now;
        current_.compare_exchange_strong(expected, now + 1);
        return;
      }
      const std::uint64_t pinned_in = pins_[scan.slot].epoch.load();
      if (pinned_in != unpinned && pinned_in != now) return;
    }
  }

 private:
  static constexpr unsigned slots_per_try = 16;

  alignas(contention_span) Counter current_{1};
  const Slots<Sync>& slots_;
  std::vector<Pin> pins_;
};

}  // namespace wfgraph::detail
