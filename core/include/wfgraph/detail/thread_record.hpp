#pragma once

#include <cstddef>
#include <cstdint>

#include "../options.hpp"
#include "../sync.hpp"
#include "../types.hpp"
#include "memory/eras.hpp"

namespace wfgraph::detail {

/// What belongs to a thread slot. It outlives the handle, and passes to the slot's next thread.
template <class Heap>
struct alignas(contention_span) ThreadRecord {
  using Sync = typename Heap::Sync;
  using Shared = typename Heap::Shared;

  ThreadRecord(std::size_t index, Shared& shared, const Options& options)
      : pin(shared.eras, index, options.reclaim != Reclaim::none),
        slot(index),
        tuning(options.tuning),
        heap(shared, pin, options) {
    shared.footprint.add(sizeof *this);
  }

  /// A CAS that counts its failures.
  template <class Holder, class Link>
  bool replace(Holder& holder, Link expected, Link desired) {
    if (holder.replace(expected, desired)) [[likely]] {
      return true;
    }
    ++counters.failed_cas;
    return false;
  }

  /// Counts an update. Every few are due a round of maintenance: helping, sweeping and freeing.
  bool is_maintenance_due() {
    if (++updates != next_maintenance) [[likely]] {
      return false;
    }
    next_maintenance += tuning.chore_period;
    return true;
  }

  Pin<Sync> pin;
  std::size_t slot;
  Tuning tuning;
  std::uint64_t updates = 0;
  std::uint64_t next_maintenance = tuning.chore_period;
  Counters counters;
  unsigned users = 0;  // The handle, and each traversal of it that is in progress.
  Heap heap;
};

}  // namespace wfgraph::detail
