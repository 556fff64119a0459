// What a run has measured. docs/results.md describes the fields.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/results/fields.hpp"
#include "harness/run/census.hpp"
#include "harness/run/events.hpp"
#include "harness/run/statistics.hpp"
#include "harness/run/timeline.hpp"

namespace graphbench {

struct Latency {
  std::uint64_t p50 = 0, p99 = 0, p999 = 0, max = 0;

  void fields(auto visit) { visit_fields(visit, "p50, p99, p99.9, max", p50, p99, p999, max); }
};

/// Omitted without --latency, and null if there was no operation to time.
using LatencyField = Omittable<std::optional<Latency>>;

struct OperationCounts {
  std::uint64_t attempted = 0, succeeded = 0;
  LatencyField latency_ns;

  GRAPHBENCH_FIELDS(attempted, succeeded, latency_ns)
};

struct CountsByKind : std::array<OperationCounts, op_kind_count> {
  void fields(auto visit) {
    for (std::size_t kind = 0; kind < op_kind_count; ++kind) visit(op_kind_names[kind], at(kind));
  }
};

struct Stalls {
  std::uint64_t count = 0;
  double stalled_seconds = 0, others_ops_per_second = 0;

  GRAPHBENCH_FIELDS(count, stalled_seconds, others_ops_per_second)
};

struct TurnCounts {
  std::uint64_t count = 0;
  std::uint64_t group_size = 0;  // The runs that took turns together, this one included.
  std::uint64_t rivals = 0;      // Those that should have.
  bool kept_whole = false;  // Its threads queued in the kernel, so it had the rest in one turn.

  GRAPHBENCH_FIELDS(count, group_size, rivals, kept_whole)
};

struct RunResult {
  std::string error;  // Empty if the checks passed.
  double load_seconds = 0;
  double warmup_seconds = 0;
  double seconds = 0;
  double cpu_seconds = 0;  // Of all the workers.
  std::optional<std::string> disturbed;
  Omittable<TurnCounts> turns;
  std::uint64_t ops = 0;
  double ops_per_second = 0;
  std::vector<std::uint64_t> thread_ops;
  std::optional<Fairness> fairness;  // Like the latencies, without the stalled thread.
  CountsByKind operations;
  NamedCounters counters;
  Omittable<EventCounts> events;
  LatencyField latency_ns;
  Omittable<Stalls> stall;
  Census start;               // When the clock starts.
  std::optional<Census> end;  // Missing if the graph was too broken to count.
  std::uint64_t peak_rss_bytes = 0;
  Omittable<std::vector<Sample>> timeline;

  GRAPHBENCH_FIELDS(seconds, cpu_seconds, disturbed, ops, ops_per_second, thread_ops, load_seconds,
                    warmup_seconds, fairness, operations, counters, start, end, peak_rss_bytes,
                    latency_ns, stall, turns, events, timeline)
};

}  // namespace graphbench
