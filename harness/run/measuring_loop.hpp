// The timed code. It is instantiated for each implementation, so it makes no virtual call.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>

#include "harness/graph/graph_concept.hpp"
#include "harness/run/histogram.hpp"
#include "workloads/operation_stream.hpp"

namespace graphbench {

/// By OpKind. Where a counter is depends on no result, or its store would hold up later loads.
struct Tally {
  using Counts = std::array<std::uint64_t, op_kind_count>;

  void count(const Operation& operation, Result result) {
    const std::size_t kind = index_of(operation.kind);
    const std::uint64_t success = is_success(result) ? 1 : 0;
    ++attempted[kind];
    succeeded[kind] += success;
    key_sums[kind] += success * static_cast<std::uint64_t>(operation.u);
  }

  Counts attempted{};
  Counts succeeded{};
  Counts key_sums{};  // Of the first keys of those that succeeded, modulo 2^64.
};

struct LatencyRecorder {
  std::array<Histogram, op_kind_count> nanoseconds;
  std::atomic<bool> is_in_operation{false};  // For this thread's own signal handler.
};

/// One thread's part in a run. Only `stop` is shared.
struct WorkerContext {
  const std::atomic<bool>& stop;
  OperationStream stream;
  LatencyRecorder* latency = nullptr;
  Tally tally = {};
};

template <class Perform>
void repeat_until_stopped(WorkerContext& context, Perform perform) {
  const std::atomic<bool>& stop = context.stop;
  for (;;) {
    for (const Operation& operation : context.stream.next_batch()) {
      // Relaxed: it carries no data, and joining the thread publishes the tally.
      if (stop.load(std::memory_order_relaxed)) return;
      context.tally.count(operation, perform(operation));
    }
  }
}

/// Flattened, so that no implementation's speed hangs on what the inliner had budget left for.
/// Under a sanitizer speed means nothing, and that takes minutes to compile.
template <class Handle>
#ifndef GRAPHBENCH_SANITIZED
[[gnu::flatten, gnu::noinline]]
#endif
void measuring_loop(Handle& graph, WorkerContext& context) {
  repeat_until_stopped(context,
                       [&](const Operation& operation) { return apply(graph, operation); });
}

/// Beside two readings of the clock, a direct call to `graph.apply` costs nothing.
template <class Handle>
void latency_loop(Handle& graph, WorkerContext& context) {
  using Clock = std::chrono::steady_clock;
  LatencyRecorder& latency = *context.latency;
  repeat_until_stopped(context, [&](const Operation& operation) {
    const auto start = Clock::now();
    latency.is_in_operation.store(true, std::memory_order_relaxed);
    std::atomic_signal_fence(std::memory_order_seq_cst);
    const Result result = graph.apply(operation);
    std::atomic_signal_fence(std::memory_order_seq_cst);
    latency.is_in_operation.store(false, std::memory_order_relaxed);
    const std::chrono::nanoseconds time = Clock::now() - start;
    latency.nanoseconds[index_of(operation.kind)].record(static_cast<std::uint64_t>(time.count()));
    return result;
  });
}

}  // namespace graphbench
