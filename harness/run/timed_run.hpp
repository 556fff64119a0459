// One run: load a fresh graph, warm it up, time the worker threads on it, and check the result.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/graph/implementation.hpp"
#include "harness/run/measuring_loop.hpp"
#include "harness/run/run_control.hpp"
#include "harness/run/run_result.hpp"
#include "workloads/key_space.hpp"
#include "workloads/mix.hpp"

namespace graphbench {

/// The values of --reclaim, indexed by wfgraph::Reclaim.
inline constexpr auto reclaim_names = std::to_array<std::string_view>({"epoch", "none"});

constexpr std::string_view name_of(wfgraph::Reclaim reclaim) {
  return reclaim_names[static_cast<std::size_t>(reclaim)];
}

/// What all the runs of a sweep have in common.
struct RunSettings {
  double duration = 20;  // Seconds.
  bool latency = false;
  double stall_ms = 0;  // Needs `latency`, whose loop says when a thread is inside an operation.
  std::uint64_t warmup = 0;  // Operations before the clock starts.
  bool events = false;
  unsigned timeline = 0;  // Its intervals, if there is one.

  /// Those that the plan and each cell of a results file state. --resume compares the plan.
  GRAPHBENCH_FIELDS(latency, stall_ms, warmup)
};

/// What a cell's graph and keys are set up with.
struct Parameters {
  wfgraph::Reclaim reclaim = wfgraph::Reclaim::epoch;
  unsigned max_fail = wfgraph::Options{}.max_fail;
  double zipf_exponent = 0.99;

  bool operator==(const Parameters&) const = default;

  wfgraph::Options options(unsigned threads, std::uint64_t seed) const {
    return {.max_threads = threads, .max_fail = max_fail, .reclaim = reclaim, .hash_seed = seed};
  }
};

/// One point of a figure. A sweep runs each of its cells several times.
struct Cell {
  const Implementation* implementation = nullptr;
  Mix mix;
  KeyPolicy keys = KeyPolicy::uniform;
  unsigned threads = 1;
  Parameters parameters = {};
  std::size_t graph = 0;       // Which of its sweep's initial graphs it has.
  std::string variation = {};  // Those of the last two that its sweep varies, as in "max-fail 5".
  bool is_control = false;     // A second timing of another cell, to measure the noise.
};

/// How a run reaches the operating system. The first two act on the calling thread.
struct RunHooks {
  std::function<void(unsigned worker)> pin_thread = [](unsigned) {};  // To that worker's CPU.
  std::function<void()> unpin_thread = [] {};
  std::function<void()> on_progress = [] {};         // Called often, except while the clock runs.
  std::function<void(bool)> on_clock = [](bool) {};  // Without turns: that it starts, or stops.
  CpuClaim claim = {};          // Without one, only a suspension counts as a disturbance.
  RunControl* turns = nullptr;  // With turns, another process keeps the clock through this.
  Timeline* timeline = nullptr;
};

/// Adds the vertices in `order`, and then the edges. Returns what the graph should now hold.
Census load(AnyGraph& graph, const InitialGraph& initial, const KeySpace& keys,
            const std::vector<Key>& order, const std::function<void()>& on_progress);

/// With `stall_ms`, thread 0 is the one that is stalled.
RunResult timed_run(const Cell& cell, const RunSettings& settings, const InitialGraph& initial,
                    std::uint64_t seed, const RunHooks& hooks = {});

}  // namespace graphbench
