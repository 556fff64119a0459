// Formats that are not read, and the edge lists that resemble them.
#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(Foreign, IsNamedByItsBanner) {
  expect_refused({
      {"<!DOCTYPE html>\n<html lang=en>\n", 1, "a web page"},
      {"<?xml version='1.0'?>\n<graphml xmlns='x'>\n", 1, "GraphML"},
      {"[[1, 2],\n [2, 3]]\n", 1, "JSON"},
      {"*Vertices 3\n1 a\n", 1, "Pajek"},
      {"nodedef>name VARCHAR,label VARCHAR\na,A\n", 1, "GDF"},
      {"DL n=3\nformat=edgelist1\ndata:\n1 2\n", 1, "UCINET DL"},
      {"dl\nN = 3\ndata:\n0 1 0\n", 1, "UCINET DL"},
      {"(1, 2)\n(2, 3)\n", 1, "--graph-format edges"},
  });
  EXPECT_EQ(outcome("(a) (b)\n(b) (c)\n", {.format = "edges"}), path_graph);
}

TEST(Foreign, IsNamedByItsShape) {
  const std::string triples = "<a> <p> <b> .\n<b> <p> <c> .\n";
  expect_refused({
      {triples, 1, "N-Triples"},
      {"# a\nb 1.5\nc 2.5\n", 1, "LGL"},
      {"# 1\n2 7\n3 7\n# 2\n3 7\n", 1, "LGL"},
      {"# a\nb\nc\n", 1, "LGL"},
      {"# written by NetworkX\n1 2\n2 {}\n3 {'weight': 1}\n", 2, "multiline adjacency list"},
      {"0 1 1 2\n1 0 2 1\n", 1, "a row of sources"},
      {"10,20,30,40,50,60\n20,30,40,50,60,10\n", 1, "a row of sources"},
  });
  EXPECT_EQ(outcome(triples, {.columns = "1,3"}), path_graph);
}

TEST(Foreign, IsNotSeenInAnEdgeList) {
  expect_all_read_as(path_graph, {
                                     "# first\n1 2\n# second\n2 3\n",
                                     "# 1\n1 2\n1 2\n# 2\n2 3\n",
                                     "dl el\nel fl\n",
                                     "1 2 5 1000\n2 3 5 1001\n",
                                     "1 2 {}\n2 3 {}\n",
                                 });
}

}  // namespace
}  // namespace graphbench::io_test
