// Chakrabarti, Zhan and Faloutsos's R-MAT: a random graph whose degrees are as skewed as those of
// social networks and the web.
#pragma once

#include <cstdint>

#include "workloads/initial_graph.hpp"

namespace graphbench {

inline constexpr unsigned max_rmat_scale = 30;

/// 2^scale vertices, and `edge_factor` draws for each with Graph500's odds. Self-loops and repeats
/// are dropped. The vertices are numbered at random, so that a number says nothing of a degree.
InitialGraph rmat_graph(unsigned scale, unsigned edge_factor, std::uint64_t seed);

}  // namespace graphbench
