// The graph that a run starts from, whether drawn at random or read from a file.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace graphbench {

struct Arc {
  std::uint32_t source = 0;
  std::uint32_t target = 0;

  friend auto operator<=>(const Arc&, const Arc&) = default;
};

// Vertices are numbered from 0; a key policy turns the numbers into keys.
struct InitialGraph {
  std::uint32_t vertices = 0;
  std::vector<Arc> edges;  // Sorted and distinct.
};

inline constexpr std::uint32_t max_initial_vertices = 2'000'000'000;

}  // namespace graphbench
