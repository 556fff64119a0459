#pragma once

#include <cstddef>
#include <cstdint>

namespace wfgraph {

/// Every value is a legal key.
using Key = std::int64_t;

/// `add_edge` returns one of the first two or the last; `remove_edge` one of the last three.
enum class EdgeResult : std::uint8_t {
  added,
  already_present,
  removed,
  edge_missing,
  vertex_missing,
};

/// Whether a graph can also list the edges into a vertex.
enum class Direction : bool { out, both };

/// A visitor may return this, to end its traversal early. Any other type of result is ignored.
enum class Control : bool { proceed, stop };

/// How many snapshots of any graph can be held at once. One with a higher `max_threads` allows that
/// many, so that each thread can hold its own.
inline constexpr std::size_t max_snapshots = 64;

/// What one handle has met since it was attached.
struct Counters {
  std::uint64_t failed_cas = 0;  ///< Lost races for a link or a descriptor.
  std::uint64_t slow_path = 0;   ///< Own operations that were announced.
  std::uint64_t helped = 0;      ///< Other threads' pending operations that it worked on.
};

}  // namespace wfgraph
