// An announced operation. Each thread slot has one descriptor and uses it again and again, so the
// slow path needs no memory. A helper works on a copy, and checks the phase to see that the
// operation is still the one that it copied.
#pragma once

#include <atomic>
#include <optional>

#include "../../sync.hpp"
#include "../../types.hpp"
#include "../operation.hpp"

namespace wfgraph::detail {

/// Where an announced operation stands, in one word.
///
///   searching   [1][ phase                  ]     so a late helper cannot answer a later operation
///   decided     [1][1][ outcome             ]
///   chosen      [0][0][ address of the node ]     to be filled or marked
///
/// The word is the slot's `handed` hazard pointer, which keeps a chosen node from being freed.
class Status {
 public:
  explicit Status(Word word) : word_(word) {}
  explicit Status(Outcome outcome) : word_(decided | static_cast<Word>(outcome)) {}
  explicit Status(const void* chosen) : word_(address_of(chosen)) {}

  static Status searching(Word phase) { return Status(no_node | phase); }

  Word word() const { return word_; }

  Outcome outcome() const {
    return word_ >= decided ? static_cast<Outcome>(word_ - decided) : Outcome::undecided;
  }

  template <class Node>
  Node* chosen() const {
    return word_ < no_node ? reinterpret_cast<Node*>(word_) : nullptr;
  }

  friend bool operator==(Status, Status) = default;

 private:
  static constexpr Word no_node = Word{1} << 63;
  static constexpr Word decided = Word{3} << 62;

  Word word_;
};

template <class Sync>
struct alignas(contention_span) Descriptor {
  // [phase: 61][op: 3], or zero. The phase lasts seventy years of one every nanosecond.
  AtomicWord<Sync> ticket{0};
  typename Sync::template Atomic<Key> u{0}, v{0};
};

/// A copy of an announced operation, with the way to its status.
template <class Sync>
class Request {
 public:
  /// Release, so that a helper that reads a field also sees that the slot's last ticket is gone.
  static Request announce(Descriptor<Sync>& descriptor, AtomicWord<Sync>& status, Word phase, Op op,
                          Key u, Key v) {
    const Word ticket = phase << 3 | static_cast<Word>(op);
    descriptor.u.store(u, std::memory_order_release);
    descriptor.v.store(v, std::memory_order_release);
    status.store(Status::searching(phase).word(), std::memory_order_release);
    descriptor.ticket.store(ticket);
    return {descriptor, status, ticket, u, v};
  }

  /// The keys can be trusted once `is_current()` has been true.
  static std::optional<Request> copy(Descriptor<Sync>& descriptor, AtomicWord<Sync>& status) {
    const Word ticket = descriptor.ticket.load();
    if (ticket == 0) return std::nullopt;
    return Request(descriptor, status, ticket, descriptor.u.load(), descriptor.v.load());
  }

  Op op() const { return static_cast<Op>(ticket_ & 7); }
  Word phase() const { return ticket_ >> 3; }
  bool is_current() const { return descriptor_.ticket.load() == ticket_; }

  /// The slot may have moved on to a later operation. The status read is this one's only if
  /// `is_current()` still holds after the call.
  Status status() const { return Status(status_.load()); }

  bool replace(Status expected, Status desired) const {
    Word word = expected.word();
    return status_.compare_exchange_strong(word, desired.word());
  }

  /// For the owner, once it is done with the chosen node. Release: pairs with ReservationScan.
  void clear() const {
    descriptor_.ticket.store(0, std::memory_order_release);
    status_.store(0, std::memory_order_release);
  }

  const Key u;
  const Key v;

 private:
  Request(Descriptor<Sync>& descriptor, AtomicWord<Sync>& status, Word ticket, Key from, Key to)
      : u(from), v(to), descriptor_(descriptor), status_(status), ticket_(ticket) {}

  Descriptor<Sync>& descriptor_;
  AtomicWord<Sync>& status_;
  Word ticket_;
};

}  // namespace wfgraph::detail
