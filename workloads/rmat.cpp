#include "workloads/rmat.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "workloads/random.hpp"

namespace graphbench {
namespace {

// An edge falls in one quadrant of the adjacency matrix, then in one quadrant of that, and so on.
// Each choice takes 16 random bits, and gives one bit of each endpoint.
//
//                 target 0   target 1
//     source 0      0.57       0.19
//     source 1      0.19       0.05
Arc draw_rmat_edge(unsigned scale, Random& random) {
  constexpr auto share = [](double odds) { return static_cast<std::uint16_t>(odds * 65536); };
  Arc edge;
  std::uint64_t bits = 0;
  for (unsigned level = 0; level < scale; ++level, bits >>= 16) {
    if (level % 4 == 0) bits = random.next();
    const auto draw = static_cast<std::uint16_t>(bits);
    const unsigned quadrant =
        unsigned{draw >= share(0.57)} + (draw >= share(0.76)) + (draw >= share(0.95));
    edge = {2 * edge.source + quadrant / 2, 2 * edge.target + quadrant % 2};
  }
  return edge;
}

}  // namespace

InitialGraph rmat_graph(unsigned scale, unsigned edge_factor, std::uint64_t seed) {
  Random random(seed, ~std::uint64_t{3});
  InitialGraph graph{std::uint32_t{1} << scale, {}};
  std::vector<std::uint32_t> numbers(graph.vertices);
  std::iota(numbers.begin(), numbers.end(), 0);
  random.shuffle(numbers);

  const std::uint64_t draws = std::uint64_t{edge_factor} << scale;
  graph.edges.reserve(draws);
  for (std::uint64_t draw = 0; draw < draws; ++draw) {
    const auto [source, target] = draw_rmat_edge(scale, random);
    if (source != target) graph.edges.push_back({numbers[source], numbers[target]});
  }
  // The order of Arc, in one comparison.
  std::ranges::sort(graph.edges, {},
                    [](Arc edge) { return std::uint64_t{edge.source} << 32 | edge.target; });
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end()), graph.edges.end());
  return graph;
}

}  // namespace graphbench
