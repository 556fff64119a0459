// One run as a results file has it. docs/results.md describes the fields.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/results/fields.hpp"
#include "harness/run/timed_run.hpp"
#include "harness/sweep/statistics.hpp"

namespace graphbench {

struct Latency {
  std::uint64_t p50 = 0, p99 = 0, p999 = 0, max = 0;  // Nanoseconds.

  static void fields(auto& self, auto field) {
    field("p50", self.p50);
    field("p99", self.p99);
    field("p99.9", self.p999);
    field("max", self.max);
  }
};

/// Omitted without --latency, and null if there was no operation to time.
using LatencyField = Omittable<std::optional<Latency>>;

struct OperationCounts {
  struct Kind {
    std::uint64_t attempted = 0, succeeded = 0;
    LatencyField latency = {};

    static void fields(auto& self, auto field) {
      field("attempted", self.attempted);
      field("succeeded", self.succeeded);
      field("latency_ns", self.latency);
    }
  };

  std::array<Kind, op_kind_count> kinds;

  static void fields(auto& self, auto field) {
    for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
      field(op_kind_names[kind], self.kinds[kind]);
    }
  }
};

struct Stalls {
  std::uint64_t count = 0;
  double stalled_seconds = 0, others_ops_per_second = 0;

  static void fields(auto& self, auto field) {
    field("count", self.count);
    field("stalled_seconds", self.stalled_seconds);
    field("others_ops_per_second", self.others_ops_per_second);
  }
};

struct RunCounters : wfgraph::Counters {
  static void fields(auto& self, auto field) {
    field("failed_cas", self.failed_cas);
    field("slow_path", self.slow_path);
    field("helped", self.helped);
  }
};

struct Measurement {
  double seconds = 0;
  std::uint64_t ops = 0;
  double ops_per_second = 0;
  std::vector<std::uint64_t> thread_ops;
  double load_seconds = 0, warmup_seconds = 0;
  std::optional<Fairness> fairness;
  OperationCounts operations = {};
  RunCounters counters;
  Census start;
  std::optional<Census> end;
  std::uint64_t peak_rss_bytes = 0;
  LatencyField latency = {};
  Omittable<Stalls> stalls = {};

  static void fields(auto& self, auto field) {
    field("seconds", self.seconds);
    field("ops", self.ops);
    field("ops_per_second", self.ops_per_second);
    field("thread_ops", self.thread_ops);
    field("load_seconds", self.load_seconds);
    field("warmup_seconds", self.warmup_seconds);
    field("fairness", self.fairness);
    field("operations", self.operations);
    field("counters", self.counters);
    field("start", self.start);
    field("end", self.end);
    field("peak_rss_bytes", self.peak_rss_bytes);
    field("latency_ns", self.latency);
    field("stall", self.stalls);
  }
};

struct Run {
  std::uint64_t index = 0;
  std::uint64_t seed = 0;
  std::optional<std::string> error;
  std::optional<Measurement> measured;  // A run that only failed its check has one too.

  /// A valid run has a measurement, with its `end`.
  bool is_valid() const { return !error; }
};

Run run_from(std::uint64_t index, std::uint64_t seed, const RunSettings& settings,
             const RunResult& result);

void to_json(Json& json, const Run& run);

/// Throws Json::exception or InputError if `json` is no run.
void from_json(const Json& json, Run& run);

}  // namespace graphbench
