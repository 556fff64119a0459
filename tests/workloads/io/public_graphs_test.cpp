// Published graphs, which are kept outside the repository beside a table of their sizes.
#include <fstream>
#include <sstream>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(PublicGraphs, LoadWithTheExpectedCounts) {
  const std::string folder = GRAPHBENCH_PUBLIC_GRAPHS "/";
  std::ifstream table(folder + "expected.tsv");
  if (!table) GTEST_SKIP() << "no public graphs: " << folder << "expected.tsv is absent";

  std::string row;
  std::getline(table, row);  // The header.
  int files = 0;
  for (; std::getline(table, row); ++files) {
    std::string name;
    std::size_t vertices = 0;
    std::size_t edges = 0;
    ASSERT_TRUE(std::istringstream(row) >> name >> vertices >> edges) << row;
    const InitialGraph graph = read_graph_file(folder + name).graph;
    EXPECT_EQ(graph.vertices, vertices) << name;
    EXPECT_EQ(graph.edges.size(), edges) << name;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace graphbench::io_test
