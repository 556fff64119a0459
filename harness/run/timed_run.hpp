// One run: load a fresh graph, let the threads loose on it, and check what they leave.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/graph/implementation.hpp"
#include "harness/run/census.hpp"
#include "harness/run/measuring_loop.hpp"
#include "workloads/key_space.hpp"
#include "workloads/mix.hpp"

namespace graphbench {

struct RunSettings {
  double duration = 20;
  wfgraph::Reclaim reclaim = wfgraph::Reclaim::epoch;
  unsigned max_fail = wfgraph::Options{}.max_fail;
  double zipf_exponent = 0.99;
  bool latency = false;
  double stall_ms = 0;  // Needs `latency`, whose loop says when a thread is inside an operation.
};

struct Cell {
  const Implementation* implementation = nullptr;
  Mix mix;
  KeyPolicy keys = KeyPolicy::uniform;
  unsigned threads = 1;
};

struct RunHooks {
  std::function<void(unsigned thread)> pin_thread = [](unsigned) {};
  std::function<void()> on_progress = [] {};  // Called often, except while the clock runs.
};

struct RunResult {
  std::string error;  // Empty if the checks passed.
  double load_seconds = 0;
  double seconds = 0;
  std::vector<std::uint64_t> thread_ops;
  Tally tally;
  wfgraph::Counters counters;
  std::vector<Histogram> nanoseconds;  // By OpKind, with `latency`. Not the stalled thread's.
  std::uint64_t stalls = 0;
  double stalled_seconds = 0;
  Census start;
  std::optional<Census> end;  // Missing if the graph was too broken to count.
  std::uint64_t peak_rss_bytes = 0;
};

/// With `stall_ms`, thread 0 is the one that is stalled.
RunResult timed_run(const Cell& cell, const RunSettings& settings, const InitialGraph& initial,
                    std::uint64_t seed, const RunHooks& hooks = {});

}  // namespace graphbench
