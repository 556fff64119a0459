// The registry in parts, each defined in the file of its name. An entry instantiates a measuring
// loop, which is slow to compile, so the parts build in parallel.
#pragma once

#include <span>

#include "harness/graph/implementation.hpp"

namespace graphbench {

std::span<const Implementation> locking_lists();
std::span<const Implementation> nonblocking_lists();
std::span<const Implementation> hash_tables();
std::span<const Implementation> valued_tables();
std::span<const Implementation> two_way_tables();
std::span<const Implementation> peers();
std::span<const Implementation> printed_lists();
std::span<const Implementation> others();

/// Those of another project. A program that has any defines this, in place of an empty default.
std::span<const Implementation> own_graphs();

/// Only in a build that has the peer `boost`.
std::unique_ptr<AnyGraph> make_boost_graph(const wfgraph::Options& options);

}  // namespace graphbench
