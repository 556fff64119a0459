// One run: load a fresh graph, warm it up, time the worker threads on it, and check the result.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/graph/implementation.hpp"
#include "harness/run/census.hpp"
#include "harness/run/measuring_loop.hpp"
#include "workloads/key_space.hpp"
#include "workloads/mix.hpp"

namespace graphbench {

/// The values of --reclaim, indexed by wfgraph::Reclaim.
inline constexpr auto reclaim_names = std::to_array<std::string_view>({"epoch", "none"});

/// What all the runs of a sweep have in common.
struct RunSettings {
  double duration = 20;  // Seconds.
  wfgraph::Reclaim reclaim = wfgraph::Reclaim::epoch;
  unsigned max_fail = wfgraph::Options{}.max_fail;
  double zipf_exponent = 0.99;
  bool latency = false;
  double stall_ms = 0;  // Needs `latency`, whose loop says when a thread is inside an operation.
  std::uint64_t warmup = 0;  // Operations before the clock starts.

  /// Those that the plan and each cell of a results file state. --resume compares them all.
  static void fields(const RunSettings& self, auto field) {
    field("reclaim", reclaim_names.at(static_cast<std::size_t>(self.reclaim)));
    field("max_fail", self.max_fail);
    field("zipf_exponent", self.zipf_exponent);
    field("latency", self.latency);
    field("stall_ms", self.stall_ms);
    field("warmup", self.warmup);
  }
};

/// One point of a figure. A sweep runs each of its cells several times.
struct Cell {
  const Implementation* implementation = nullptr;
  Mix mix;
  KeyPolicy keys = KeyPolicy::uniform;
  unsigned threads = 1;
  bool is_control = false;  // A second timing of another cell, to measure the noise.
};

/// How a run reaches the operating system. The first two act on the calling thread.
struct RunHooks {
  std::function<void(unsigned worker)> pin_thread = [](unsigned) {};  // To that worker's CPU.
  std::function<void()> unpin_thread = [] {};
  std::function<void()> on_progress = [] {};  // Called often, except while the clock runs.
};

struct RunResult {
  std::string error;  // Empty if the checks passed.
  double load_seconds = 0;
  double warmup_seconds = 0;
  double seconds = 0;
  std::vector<std::uint64_t> thread_ops;
  Tally tally;
  wfgraph::Counters counters;
  std::vector<Histogram> nanoseconds;  // Latencies by OpKind, without the stalled thread's.
  std::uint64_t stalls = 0;
  double stalled_seconds = 0;
  Census start;               // When the clock starts.
  std::optional<Census> end;  // Missing if the graph was too broken to count.
  std::uint64_t peak_rss_bytes = 0;
};

/// With `stall_ms`, thread 0 is the one that is stalled.
RunResult timed_run(const Cell& cell, const RunSettings& settings, const InitialGraph& initial,
                    std::uint64_t seed, const RunHooks& hooks = {});

}  // namespace graphbench
