#pragma once

#include <algorithm>
#include <cstddef>
#include <thread>

#include "../options.hpp"
#include "../sync.hpp"
#include "../types.hpp"
#include "memory/epochs.hpp"

namespace wfgraph::detail {

/// What belongs to a slot. It outlives the handle, and passes to the slot's next thread.
template <class Heap>
struct alignas(contention_span) ThreadRecord {
  using Sync = typename Heap::Sync;
  using Memory = typename Heap::Shared;

  ThreadRecord(std::size_t index, Memory& memory, const Options& options)
      : pin(options.reclaim == Reclaim::epoch ? &memory.epochs.pin_of(index) : nullptr),
        slot(index),
        tuning(options.tuning),
        heap(memory, options) {}

  /// A CAS that counts its failures.
  template <class Holder, class Link>
  bool replace(Holder& holder, Link expected, Link desired) {
    if (holder.replace(expected, desired)) [[likely]] {
      return true;
    }
    ++counters.failed_cas;
    return false;
  }

  /// Call once for each update.
  bool is_maintenance_due() {
    if (--updates_until_maintenance != 0) [[likely]] {
      return false;
    }
    updates_until_maintenance = tuning.chore_period;
    return true;
  }

  /// Call between operations. Garbage piles up when a thread was preempted inside one, and with
  /// more threads than CPUs one always is. So offer it the CPU, without waiting for it.
  void collect() {
    heap.collect();
    const std::size_t backlog = heap.backlog();
    backlog_at_yield = std::min(backlog_at_yield, backlog);
    if (tuning.yield_backlog == 0 || backlog < backlog_at_yield + tuning.yield_backlog) return;
    backlog_at_yield = backlog;
    if (pin != nullptr) std::this_thread::yield();
  }

  typename Epochs<Sync>::Pin* pin;  // Null while operations need not pin themselves.
  std::size_t slot;
  Tuning tuning;
  unsigned updates_until_maintenance = tuning.chore_period;
  std::size_t backlog_at_yield = 0;
  Counters counters;
  Heap heap;
};

}  // namespace wfgraph::detail
