#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "harness/check/scheduler/ledger.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

/// For one of the library's graphs at rest, with every handle that it has had and no snapshot held.
/// Makes updates that change nothing until all garbage is freed, and says what is then neither in
/// the graph nor free; empty if nothing is. `snapshots` is the most that were ever held at once, or
/// more. Throws std::logic_error if an invariant is broken.
std::string find_leak(AnyGraph& graph, std::span<const std::unique_ptr<AnyHandle>> handles,
                      std::size_t snapshots, unsigned chore_period, Ledger& ledger);

}  // namespace graphbench
