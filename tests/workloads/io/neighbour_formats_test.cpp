// METIS, Ligra, adjacency lists, SIF, dense matrices and tagged rows.
#include <fmt/ranges.h>

#include <numeric>
#include <random>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(Metis, IsDetectedUnderEveryCombinationOfWeights) {
  expect_all_read_as("4: 0>1 1>0 1>3 3>1",
                     {
                         "% the third vertex has no neighbours\n4 2\n2\n1 4\n\n% comment\n 2 \n",
                         "4 2 1\n2 9\n1 9 4 7\n\n2 7\n",
                         "4 2 010\n5 2\n5 1 4\n5\n5 2\n",
                         "4 2 11 2\n5 6 2 9\n5 6 1 9 4 7\n5 6\n5 6 2 7\n",
                         "4 2 111\n1 5 2 9\n1 5 1 9 4 7\n1 5\n1 5 2 7\n",
                     });
  EXPECT_EQ(outcome("4 1\n2\n1\n"), "4: 0>1 1>0");
  EXPECT_EQ(load("3 3\n2 3\n1 3\n1 2\n").format, "metis");
}

std::string metis_cycle(int vertices) {
  std::string text = fmt::format("{0} {0}\n", vertices);
  for (int v = 0; v < vertices; ++v)
    text += fmt::format("{} {}\n", (v + vertices - 1) % vertices + 1, (v + 1) % vertices + 1);
  return text;
}

TEST(Metis, IsDetectedFromTheStartOfALongFileWithTwoColumns) {
  const GraphFile file = load(metis_cycle(3000));
  EXPECT_EQ(file.graph.vertices, 3000);
  EXPECT_EQ(file.graph.edges.size(), 6000);
  const std::string whole = metis_cycle(3000);
  EXPECT_THAT(outcome(whole.substr(0, whole.find("\n2000 2002") + 1)), is_error(2001, "truncated"));
}

// A ring with a chord across from each vertex, numbered at random. It has 3/2 edges a vertex.
std::string metis_rows_of_degree_3(std::size_t vertices) {
  std::vector<std::size_t> ring(vertices);
  std::iota(ring.begin(), ring.end(), 1);
  std::ranges::shuffle(ring, std::mt19937(2));
  std::vector<std::string> rows(vertices);
  for (std::size_t i = 0; i < vertices; ++i) {
    const auto at = [&](std::size_t steps) { return ring[(i + steps) % vertices]; };
    rows[ring[i] - 1] = fmt::format("{} {} {}\n", at(1), at(vertices - 1), at(vertices / 2));
  }
  return fmt::to_string(fmt::join(rows, ""));
}

TEST(Metis, IsDetectedWhereItsFirstLinesDoNotNameEachOther) {
  const std::string rows = metis_rows_of_degree_3(400'000);
  const GraphFile file = load("400000 600000 000\n" + rows);
  EXPECT_EQ(file.format, "metis");
  EXPECT_EQ(file.graph.edges.size(), 1'200'000);
  EXPECT_EQ(load("400002 600001 000\n" + rows + "400002\n400001\n").format, "metis");

  // Nor is the header an edge if later lines would have to make up its count.
  EXPECT_THAT(outcome("400000 900000 000\n" + rows), is_error(1, "--graph-format metis"));
}

TEST(Metis, HasLinesOfAnyLength) {
  constexpr int leaves = 200'000;
  for (const int hub : {1, 500, leaves + 1}) {
    std::string text = fmt::format("{} {}\n", leaves + 1, leaves);
    for (int v = 1; v <= leaves + 1; ++v) {
      for (int leaf = 1; v == hub && leaf <= leaves + 1; ++leaf) {
        if (leaf != hub) text += std::to_string(leaf) + ' ';
      }
      text += v == hub ? "\n" : std::to_string(hub) + '\n';
    }
    EXPECT_EQ(load(text).graph.edges.size(), 2 * leaves) << hub;
  }
}

TEST(Metis, TellsAMultigraphFromSizesUnderTheFlag100) {
  expect_all_read_as(
      "3: 0>1 1>0 1>2 2>1",
      {"3 2 100\n1 2\n3 1 3\n2 2\n", "3 3 100\n2 2\n1 1 3\n2\n", "3 6 100\n2 2\n1 1 3\n2\n"});
  EXPECT_EQ(outcome("3 3 100\n1 2\n1 3\n2\n"), "3: 0>0 0>1 1>0 1>2 2>1");
  EXPECT_THAT(load("3 3 100\n1 2\n1 3\n2\n").reading, HasSubstr("'1' -> '1'"));
}

TEST(Metis, RefusesWhatContradictsItsHeader) {
  const auto metis = [](const char* text) { return outcome(text, {.format = "metis"}); };
  EXPECT_THAT(metis("3 2\n2\n1 3\n"), is_error(3, "ends after 2 of the 3 vertices"));
  EXPECT_THAT(metis("2 1\n2\n1\n1\n"), is_error(4, "more vertices"));
  EXPECT_THAT(metis("2 2\n2\n1\n"), is_error(3, "would list 4 neighbours"));
  EXPECT_THAT(metis("2 1\n3\n1\n"), is_error(2, "outside the range"));
  EXPECT_THAT(metis("3 1\n2\n3\n\n"), is_error(4, "only one of its ends"));
  EXPECT_THAT(metis("2 1 1\n2 5\n1\n"), is_error(3, "lacks a weight"));
  EXPECT_THAT(metis("2 1 7\n"), is_error(1, "METIS header"));
  EXPECT_THAT(metis("2 9000000000000000\n"), is_error(1, "memory"));
}

TEST(Ligra, KeepsVerticesWithoutEdges) {
  expect_all_read_as("4: 0>1 0>3 2>0",
                     {"AdjacencyGraph\n4\n3\n0\n2\n2\n3\n1\n3\n0\n",
                      "WeightedAdjacencyGraph 4 3\n0 2 2 3\n\n1 3 0\n7 -1 0.5\n"});
}

TEST(Ligra, RefusesWhatContradictsItsCounts) {
  expect_refused({
      {"AdjacencyGraph\n2\n2\n0\n1\n1\n", 6, "ends before an edge's target"},
      {"WeightedAdjacencyGraph\n2\n1\n0\n1\n1\n", 6, "ends before an edge's weight"},
      {"AdjacencyGraph\n2\n1\n0\n2\n1\n", 5, "offset, from 0 to 1, found '2'"},
      {"AdjacencyGraph\n3\n1\n0\n1\n0\n1\n", 6, "offset, from 1 to 1"},
      {"AdjacencyGraph\n2\n1\n0\n1\n2\n", 6, "target, from 0 to 1"},
      {"AdjacencyGraph\n2\n1\n0\n1\n1\n9\n", 7, "more numbers"},
      {"AdjacencyGraph\n2\n9000000000000000\n", 3, "memory"},
  });
  EXPECT_THAT(outcome("1 2\n", {.format = "ligra"}), is_error(1, "expected AdjacencyGraph"));
}

TEST(AdjacencyList, IsDetectedWhereNothingElseFits) {
  expect_all_read_as("4: 0>1 0>2 1>2", {"1 2 3\n2 3\n3\n4\n", "1: 2 3\n2: 3\n4:\n",
                                        "1:2,3\n2:3\n4:\n", "a: b, c\nb: c\nd:\n"});
  EXPECT_EQ(outcome("chr1:5 chr1:6\nchr1:6 chr1:7\n"), path_graph);
}

TEST(AdjacencyList, IsReadWhenNamed) {
  for (const char* file : {"1 2 3\n2 3\n", "1\t2,3\n2\t3\n", "Ann Lee,Bo Wu,Cy\nBo Wu,Cy,\n"}) {
    EXPECT_EQ(outcome(file, {.format = "adjacency"}), "3: 0>1 0>2 1>2") << file;
  }
  EXPECT_THAT(outcome("1: [2, 3]\n"), is_error(1, "no weights or brackets"));
  EXPECT_THAT(outcome("1 2 0.5\n", {.format = "adjacency"}), is_error(1, "no weights"));
}

TEST(Sif, ReadsSeveralTargetsAndLoneVertices) {
  EXPECT_EQ(outcome("a pp b c\nd\n", {.format = "sif"}), "4: 0>1 0>2");
  EXPECT_EQ(outcome("a a\tbinds to\tb b\n", {.format = "sif"}), "2: 0>1");
  EXPECT_THAT(outcome("a pp\n", {.format = "sif"}), is_error(1, "SOURCE RELATION TARGET"));
}

TEST(DenseMatrix, IsAskedAboutAndReadWhenNamed) {
  for (const char* file : {"0 1 0\n0 0 1\n0 0 0\n", "0.0,2.5,0.0\n0.0,0.0,1e3\n0.0,0.0,0.0\n",
                           ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n",
                           ",0,1,2\n0,0,1,0\n1,0,0,1\n2,0,0,0\n", "a b c\n0 1 0\n0 0 1\n0 0 0\n"}) {
    EXPECT_THAT(outcome(file), is_error(1, "--graph-format dense")) << file;
    EXPECT_EQ(outcome(file, {.format = "dense"}), path_graph) << file;
  }
}

TEST(DenseMatrix, MustBeSquareAndLabelledAlike) {
  const auto dense = [](const char* text) { return outcome(text, {.format = "dense"}); };
  EXPECT_THAT(dense("0 1 0\n0 0 1\n"), is_error(2, "truncated"));
  EXPECT_THAT(dense("0 1\n0 0\n1 1\n"), is_error(3, "more rows"));
  EXPECT_THAT(dense("0 1\n0\n"), is_error(2, "expected 2 cells"));
  EXPECT_THAT(dense("0 1\n0 x\n"), is_error(2, "expected a number"));
  EXPECT_THAT(dense(",a,b\nb,0,1\na,0,0\n"), is_error(2, "not labelled as its column"));
}

TEST(TaggedRows, HoldOneWholeGraph) {
  expect_all_read_as("3: 0>1", {"t 3 1\nv 0 0 1\nv 1 0 1\nv 2 0 0\ne 0 1\n",
                                "t # 0\nv 0 C\nv 1 O\nv 2 H\ne 0 1 2\nt # -1\n",
                                "t 0 3\nv 0 7\nv 1 7\nv 2 7\ne 0 1 0\n"});
  expect_refused({{"t 2 2\nv 0 0\nv 1 0\ne 0 1\n", 4, "truncated"},
                  {"t # 0\nv 0 C\nt # 1\nv 0 C\n", 4, "a second graph"}});
}

}  // namespace
}  // namespace graphbench::io_test
