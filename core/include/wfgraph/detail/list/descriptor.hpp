#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "../../types.hpp"
#include "../memory/arena.hpp"
#include "../operation.hpp"

namespace wfgraph::detail {

/// Where an announced operation stands, in one word: searching, decided, or staked on a node.
class Status {
 public:
  Status() = default;
  explicit Status(Outcome outcome) : word_(static_cast<std::uintptr_t>(outcome)) {}
  explicit Status(const void* chosen) : word_(reinterpret_cast<std::uintptr_t>(chosen)) {}

  Outcome outcome() const { return has_node() ? Outcome::undecided : static_cast<Outcome>(word_); }

  template <class Node>
  Node* chosen() const {
    return has_node() ? reinterpret_cast<Node*>(word_) : nullptr;
  }

  friend bool operator==(Status, Status) = default;

 private:
  bool has_node() const { return word_ > static_cast<std::uintptr_t>(Outcome::cancelled); }

  std::uintptr_t word_ = 0;
};

/// One announced operation. Each gets a descriptor of its own, reclaimed like a node, so a helper
/// that slept can never mistake a later operation for the one that it was helping.
template <class Sync>
struct alignas(32) Descriptor : CarvedByPage<Descriptor<Sync>> {
  struct Ticket {
    std::uint64_t phase : 61;  // Seventy years of an announcement every nanosecond.
    std::uint64_t op : 3;
  };

  static constexpr std::size_t poisoned_bytes() { return sizeof(Descriptor); }

  Op op() const { return static_cast<Op>(Ticket(ticket).op); }
  std::uint64_t phase() const { return Ticket(ticket).phase; }

  void initialise(std::uint64_t new_phase, Op new_op, Key new_u, Key new_v) {
    ticket = Ticket{new_phase & ~std::uint64_t{0} >> 3, static_cast<std::uint64_t>(new_op) & 7};
    u = new_u;
    v = new_v;
    status.store({}, std::memory_order_relaxed);  // The announcement publishes it.
  }

  typename Sync::template Atomic<Status> status{};
  typename Sync::template Plain<Ticket> ticket{};
  typename Sync::template Plain<Key> u{};
  typename Sync::template Plain<Key> v{};
};

}  // namespace wfgraph::detail
