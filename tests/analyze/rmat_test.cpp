#include "workloads/rmat.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <gtest/gtest.h>

namespace graphbench {
namespace {

TEST(Rmat, IsASimpleGraphThatTheSeedDecides) {
  const InitialGraph graph = rmat_graph(9, 8, 1);
  EXPECT_EQ(graph.vertices, 512U);
  EXPECT_EQ(std::ranges::adjacent_find(graph.edges, std::greater_equal{}), graph.edges.end());
  EXPECT_TRUE(std::ranges::all_of(graph.edges, [](Arc edge) {
    return edge.source != edge.target && edge.source < 512 && edge.target < 512;
  }));
  EXPECT_EQ(graph.edges, rmat_graph(9, 8, 1).edges);
  EXPECT_NE(graph.edges, rmat_graph(9, 8, 2).edges);
  EXPECT_TRUE(rmat_graph(9, 0, 1).edges.empty());
}

// The hub is the vertex that wins every choice. A draw leads from it to a vertex with `ones` lost
// choices with the odds 0.57^(scale - ones) * 0.19^ones, and the same holds for edges into it.
TEST(Rmat, HasTheHubThatTheOddsPredict) {
  constexpr unsigned scale = 14;
  constexpr double draws = 16 << scale;
  double expected = 0;
  double vertices = 1;
  for (unsigned ones = 1; ones <= scale; ++ones) {
    vertices *= (scale + 1.0 - ones) / ones;
    const double odds = std::pow(0.57, scale - ones) * std::pow(0.19, ones);
    expected += vertices * (1 - std::pow(1 - odds, draws));
  }

  const InitialGraph graph = rmat_graph(scale, 16, 1);
  for (const auto end : {&Arc::source, &Arc::target}) {
    std::vector<int> degrees(graph.vertices);
    for (const Arc edge : graph.edges) ++degrees[edge.*end];
    const auto hub = std::ranges::max_element(degrees);
    EXPECT_NEAR(*hub, expected, 0.05 * expected);
    EXPECT_NE(hub, degrees.begin()) << "the vertices were not renumbered";
  }
}

}  // namespace
}  // namespace graphbench
