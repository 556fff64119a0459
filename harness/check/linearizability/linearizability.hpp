#pragma once

#include <cstddef>

#include "harness/check/linearizability/history.hpp"

namespace graphbench {

// A state of the graph is then one cache line, with a byte for each vertex and edge.
inline constexpr std::size_t max_history_keys = 7;
inline constexpr std::size_t max_history_values = 250;  // Different ones, with zero.
inline constexpr std::size_t max_history_threads = 4;

/// Whether some order of the operations respects real time and gives each its exact result,
/// which for a snapshot is the whole graph. A traversal must be right about each key, and its
/// value, at some instant within it. A thread may have up to 65,535 operations.
bool is_linearizable(const History& history);

/// Part of a history that is not linearizable, and by itself proof that the whole is not. The first
/// `context` operations stay even if the proof can do without them, unless they come after it.
History essence_of(History violation, std::size_t context = 0);

}  // namespace graphbench
