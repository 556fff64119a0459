#pragma once

#include <atomic>

#include <wfgraph/sync.hpp>

#include "harness/run/disturbance.hpp"

namespace graphbench {

/// How the keeper of a run's clock starts and stops the workers. That is the run's main thread, or,
/// with turns, the sweep, which has this in shared memory.
struct RunControl {
  std::atomic<unsigned> ready{0};  // The workers that have reached the start barrier.
  std::atomic<bool> go{false};
  Timing timing;  // The sweep writes it only while the run is frozen, and before `stop`.

  /// Every operation reads it, so it has a cache line to itself. A worker that fails sets it too.
  alignas(wfgraph::detail::contention_span) std::atomic<bool> stop{false};
};

}  // namespace graphbench
