// Finds out what a snapshot shows, and whether its members agree about it.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "harness/check/linearizability/action.hpp"
#include "harness/graph/any_snapshot.hpp"

namespace graphbench {

struct Reading {
  Contents contents;          // Sorted, as the traversals give them at the end of the reading.
  std::string contradiction;  // The first answer that does not fit them, if there is one.
};

/// Calls the `interleaved` members access by access. Then, in one step of the scheduler, it
/// traverses the snapshot and, if `is_thorough`, calls every member. `lookups` name the vertices
/// and edges to ask about. A thorough reading also searches between the ends of any two edges.
Reading read_snapshot(const AnySnapshot& snapshot, std::span<const Operation> lookups,
                      std::optional<Members> interleaved, bool is_thorough);

}  // namespace graphbench
