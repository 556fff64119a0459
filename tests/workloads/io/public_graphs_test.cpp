// Published graphs, which are kept outside the repository beside a table of their sizes.
#include <fstream>
#include <sstream>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

// Each row of the table is a file, its vertices, its edges, and "yes" if it may be refused.
void expect_tabled_counts(const std::string& folder) {
  std::ifstream table(folder + "expected.tsv");
  if (!table) GTEST_SKIP() << folder << "expected.tsv is absent";

  std::string row;
  std::getline(table, row);  // The header.
  int files = 0;
  for (; std::getline(table, row); ++files) {
    std::string name;
    std::size_t vertices = 0;
    std::size_t edges = 0;
    std::string may_refuse;
    ASSERT_TRUE(std::istringstream(row) >> name >> vertices >> edges >> may_refuse) << row;
    const auto expect_counts = [&](const InitialGraph& graph) {
      EXPECT_EQ(graph.vertices, vertices) << name;
      EXPECT_EQ(graph.edges.size(), edges) << name;
    };
    try {
      expect_counts(read_graph_file(folder + name).graph);
    } catch (const InputError& error) {
      EXPECT_EQ(may_refuse, "yes") << error.what();
      const std::string message = error.what();
      EXPECT_THAT(message, testing::ContainsRegex("--graph-|not a format|a table of vertices"));
      if (const auto columns = advised_columns(message)) {
        expect_counts(read_graph_file(folder + name, {.columns = columns}).graph);
      }
    }
  }
  EXPECT_GT(files, 0);
}

TEST(PublicGraphs, LoadWithTheExpectedCounts) {
  expect_tabled_counts(GRAPHBENCH_SHARED "/graphs/");
}

TEST(HardCases, LoadWithTheExpectedCountsOrAsk) {
  expect_tabled_counts(GRAPHBENCH_SHARED "/cases/");
  expect_tabled_counts(GRAPHBENCH_SHARED "/misread/");
}

}  // namespace
}  // namespace graphbench::io_test
