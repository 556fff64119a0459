// The timed code. It is instantiated for each implementation, so it makes no virtual call.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <span>

#include "harness/graph/graph_concept.hpp"
#include "harness/run/histogram.hpp"
#include "harness/run/tally.hpp"
#include "harness/run/timeline.hpp"
#include "workloads/operation_stream.hpp"

namespace graphbench {

/// One thread's latencies, indexed by OpKind.
struct LatencyRecorder {
  std::array<Histogram, op_kind_count> nanoseconds;
  std::atomic<bool> is_in_operation{false};  // Read by the Staller's handler, on this thread.
};

/// One thread's part in a run. Only `stop` and the timeline are shared.
struct WorkerContext {
  const std::atomic<bool>& stop;
  OperationStream stream;
  LatencyRecorder* latency = nullptr;
  Timeline::Reporter timeline = {};
  Tally tally = {};
};

/// False if it was stopped.
template <class Perform>
bool perform_until_stopped(std::span<const Operation> operations, const std::atomic<bool>& stop,
                           Tally& tally, Perform perform) {
  for (const Operation& operation : operations) {
    // Relaxed: it carries no data, and joining the thread publishes the tally.
    if (stop.load(std::memory_order_relaxed)) return false;
    tally.count(operation, perform(operation));
  }
  return true;
}

/// Every call is inlined (flattened), so that no implementation's speed depends on the inliner's
/// budget. Not under a sanitizer, where speed means nothing and flattening takes minutes.
template <class Handle>
#ifndef GRAPHBENCH_SANITIZED
[[gnu::flatten, gnu::noinline]]
#endif
bool perform_inlined(Handle& graph, std::span<const Operation> operations,
                     const std::atomic<bool>& stop, Tally& tally) {
  return perform_until_stopped(operations, stop, tally,
                               [&](const Operation& operation) { return apply(graph, operation); });
}

template <class Handle>
void measuring_loop(Handle& graph, WorkerContext& context) {
  while (perform_inlined(graph, context.stream.next_batch(), context.stop, context.tally)) {
    context.timeline.keep_up(context.tally);
  }
}

/// The loop of --latency. It calls `graph.apply` and does not inline the graph a second time: the
/// call costs nothing beside two readings of the clock.
template <class Handle>
void latency_loop(Handle& graph, WorkerContext& context) {
  using Clock = std::chrono::steady_clock;
  LatencyRecorder& latency = *context.latency;
  const auto timed = [&](const Operation& operation) {
    const auto start = Clock::now();
    latency.is_in_operation.store(true, std::memory_order_relaxed);
    std::atomic_signal_fence(std::memory_order_seq_cst);
    const Result result = graph.apply(operation);
    std::atomic_signal_fence(std::memory_order_seq_cst);
    latency.is_in_operation.store(false, std::memory_order_relaxed);
    const std::chrono::nanoseconds time = Clock::now() - start;
    latency.nanoseconds[index_of(operation.kind)].record(static_cast<std::uint64_t>(time.count()));
    return result;
  };
  while (perform_until_stopped(context.stream.next_batch(), context.stop, context.tally, timed)) {
    context.timeline.keep_up(context.tally);
  }
}

}  // namespace graphbench
