#include "harness/check/scheduler/ledger.hpp"

#include <iterator>
#include <new>
#include <stdexcept>
#include <utility>

#include <wfgraph/detail/memory/bags.hpp>

#include "harness/check/scheduler/scheduler.hpp"

namespace graphbench {
namespace {

constexpr std::size_t arena_bytes = std::size_t{64} << 20;

// Made on first use, and kept for later ledgers.
thread_local constinit std::byte* arena = nullptr;

}  // namespace

void Ledger::set_scarcity(const Scarcity& scarcity) {
  scarcity_ = scarcity;
  luck_ = Random(scarcity.seed);
}

void* Ledger::map(std::size_t bytes) {
  if (mapped_bytes_ + bytes > scarcity_.most_mapped_bytes) {
    has_refused_a_bag_ = true;
    throw std::bad_alloc();
  }
  mapped_bytes_ += bytes;
  if (arena_used_ + bytes > arena_bytes) return nullptr;
  if (arena == nullptr) {
    arena = static_cast<std::byte*>(operator new(arena_bytes, std::align_val_t{arena_bytes}));
  }
  return arena + std::exchange(arena_used_, arena_used_ + bytes);
}

bool Ledger::is_in_arena(const void* pages) {
  using wfgraph::detail::address_of;
  return arena != nullptr && address_of(pages) - address_of(arena) < arena_bytes;
}

void Ledger::allocate(const void* node, std::size_t bytes) {
  if (scarcity_.refusal_odds != 0 && luck_.one_in(scarcity_.refusal_odds)) {
    // With half of the seeds bags are spared, so that leaks can be told on the paths that recover.
    const bool is_bag = bytes == wfgraph::detail::Bag<wfgraph::NativeSync>::slot_bytes;
    if (!is_bag || scarcity_.seed % 2 == 0) {
      has_refused_a_bag_ = has_refused_a_bag_ || is_bag;
      throw std::bad_alloc();
    }
  }
  if (overlaps_a_node(node, bytes)) Scheduler::report_fault("a node in use was handed out again");
  in_use_.emplace(node, bytes);
}

void Ledger::discard(const void* start, std::size_t bytes) const {
  if (overlaps_a_node(start, bytes)) Scheduler::report_fault("a page in use was given back");
}

Ledger::Nodes Ledger::unreached_by(const std::function<void()>& audit) {
  reached_.clear();
  audit();
  Nodes unreached = in_use_;
  for (const void* node : reached_) {
    if (unreached.erase(node) == 0) throw std::logic_error("a freed node is still in the graph");
  }
  return unreached;
}

bool Ledger::overlaps_a_node(const void* start, std::size_t bytes) const {
  const auto after = in_use_.lower_bound(static_cast<const std::byte*>(start) + bytes);
  if (after == in_use_.begin()) return false;
  const auto [node, node_bytes] = *std::prev(after);
  return wfgraph::detail::address_of(node) + node_bytes > wfgraph::detail::address_of(start);
}

}  // namespace graphbench
