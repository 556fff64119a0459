#pragma once

#include <string_view>

#include "harness/run/timed_run.hpp"

namespace graphbench {

/// How the error begins if the system has no room for another thread.
inline constexpr std::string_view thread_shortage = "cannot start thread";

/// The timed part of a run: starts the threads together, stops them after the duration, and adds
/// what they did to `result`. Returns their sum, and rethrows what any of them threw.
Tally run_workers(AnyGraph& graph, const KeySpace& keys, const Cell& cell,
                  const RunSettings& settings, std::uint64_t seed, const RunHooks& hooks,
                  RunResult& result);

}  // namespace graphbench
