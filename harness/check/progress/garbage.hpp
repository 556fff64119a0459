// Judges whether memory stays bounded while one thread is stopped inside an operation, or is idle.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "harness/check/progress/idle_thread.hpp"
#include "harness/check/progress/progress.hpp"

namespace graphbench {

enum class GarbageVerdict : std::uint8_t {
  bounded,      // At every stop.
  blocked,      // No stop makes it grow, but at some the other thread cannot go on.
  unbounded,    // Some stop makes it grow without end, or an idle thread keeps whole hubs.
  never_freed,  // It grows with no thread stopped.
  unknown,      // The graph does not count its memory.
};

constexpr std::string_view name_of(GarbageVerdict verdict) {
  return std::array{"bounded", "blocked", "unbounded", "never_freed",
                    "unknown"}[static_cast<std::size_t>(verdict)];
}

struct Stop {
  Victim operation;
  unsigned max_fail = 0;
  std::uint64_t steps = 0;  // That the victim has made.
};

struct Garbage {
  GarbageVerdict verdict = GarbageVerdict::bounded;
  std::size_t peak_bytes = 0;  // The most that `reserved_bytes()` said at any stop.
  std::uint64_t stops = 0;     // How many were tried. The first that is unbounded is the last.
  std::optional<Stop> culprit = {};      // One that is blocked or unbounded, as the verdict is.
  std::optional<IdleGarbage> idle = {};  // Tried only if every stop was bounded.
};

/// Stops each kind of operation after each of its writes, on the fast and on the slow path, while
/// another thread adds and removes vertices and edges. Throws std::runtime_error if the operation,
/// once it goes on, uses a freed node or does not end.
Garbage measure_garbage(
    GraphFactory make, const std::function<void()>& on_progress = [] {});

}  // namespace graphbench
