// One entry of a thread's script: an operation, a traversal, or something done with a snapshot.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/graph/extras.hpp"

namespace graphbench {

/// The threads of a case share the snapshots that they hold. With none held, `read`, `release`
/// and `drop` do nothing.
enum class Verb : std::uint8_t {
  operate,       // One of the six operations, or one on values.
  snapshot,      // Takes one, reads it and releases it.
  hold,          // Takes one, and keeps it unread.
  read,          // Reads the newest that is held.
  release,       // Reads the oldest that is held, and releases it.
  vertices,      // Traverses the live graph's vertices.
  neighbors,     // Traverses the live edges out of `operation.u`.
  out_edges,     // The same, with their values.
  in_neighbors,  // Traverses the live edges into `operation.u`.
  drop,          // Releases the oldest that is held, with no further reading.
};

constexpr bool traverses_edges(Verb verb) {
  return verb >= Verb::neighbors && verb <= Verb::in_neighbors;
}
constexpr bool traverses(Verb verb) { return verb == Verb::vertices || traverses_edges(verb); }

std::string_view name_of(Verb verb);

/// Groups of a snapshot's members.
enum class Members : std::uint8_t { lookups, traversals, counts, dense, csr, searches };

inline constexpr std::size_t member_group_count = 6;

struct Action {
  Operation operation = {};  // With `Verb::operate` and traversals of edges only.
  Verb verb = Verb::operate;

  /// The part of a reading that other threads can interrupt. The rest is a single step, or its
  /// hundreds of accesses would leave few switches for the updates.
  std::optional<Members> interleaved = {};

  ValueUse use = {};  // With `Verb::operate` only.

  friend bool operator==(const Action&, const Action&) = default;
};

using Script = std::vector<Action>;

inline Action with_values(Key from, Key to, const ValueUse& use) {
  return {.operation = {kind_of(use.op), from, to}, .use = use};
}

/// In hexadecimal, unless it is small.
std::string value_text(Value value);

/// As in "add_edge 1 2", "replace_edge 1 2 7 0xffff0000", "neighbors 1", "hold" or "read by csr".
std::string to_text(const Action& action);

std::optional<Action> parse_action(std::string_view text);

}  // namespace graphbench
