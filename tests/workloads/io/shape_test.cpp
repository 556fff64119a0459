// Files that only resemble edge lists get a question, and ordinary ones never do.
#include <random>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(Shape, AsksAboutRowsThatListNeighbours) {
  expect_refused({
      {"1 2 3\n2 3\n3 1\n", 1, "--graph-format adjacency"},
      {"1 2\n1 3 4\n2 5 6 7\n", 3, "differ in width"},
      {"ann,bob,cy\nbob,cy\ncy,ann,bob\n", 1, "--graph-format adjacency"},
      {"1 2 3 4\n2 3 4 5\n3 4 5 1\n4 5 1 2\n5 1 2 3\n", 1, "more than two vertices"},
  });
  EXPECT_EQ(outcome("1 2 3\n2 3\n", {.format = "edges"}), path_graph);
}

TEST(Shape, AsksAboutAWordBetweenTheIds) {
  expect_refused({
      {"a knows b\nb knows c\n", 1, "column 2 has few values, like a relation"},
      {"a knows b c\nb likes c\n", 1, "'knows' between them; pass --graph-format sif"},
      {"1 pp 2\n2 pd 3\n", 1, "--graph-format sif"},
      {"a,knows,b\nb,likes,c\nc,knows,a\n", 1, "--graph-columns 1,3"},
      {"e 1 2\ne 2 3\n", 1, "--graph-columns 2,3"},
  });
  EXPECT_EQ(outcome("a knows b\nb knows c\n", {.columns = "1,3"}), path_graph);
}

TEST(Shape, AsksAboutNamesWithSpaces) {
  expect_refused({
      {"Red Oak White Ash {}\nWhite Ash Big Elm {}\n", 1, "if names hold spaces"},
      {"New York Boston 5\nBoston Chicago 3\n", 1, "if names hold spaces"},
      {"source target\nAnn Lee Bo Wu\nBo Wu Cy Ng\n", 2, "if names hold spaces"},
  });
}

TEST(Shape, AsksAboutAFirstRowThatCountsTheOthers) {
  expect_refused({
      {"4 4 3\n1 2\n2 3\n3 1\n", 1, "--graph-format mtx"},
      {"4 3 1\n3 2\n3 2\n3 2\n", 1, "--graph-format metis"},
      {"4 4 2\n1 2 0.5\n2 3 0.5\n", 1, "--graph-format mtx"},
      {"4 3\n0 1\n1 2\n2 3\n", 1, "--graph-header yes"},
      {"3 2\nann bob\nbob cy\n", 1, "the graph's size"},
  });
  EXPECT_EQ(outcome("4 2\n1 2\n2 3\n", {.header = "no"}), "4: 0>1 1>2 3>1");
}

TEST(Shape, AsksAboutALoneCount) {
  expect_refused({{"2\n1 2 0\n2 3 1\n", 1, "if it is a count, pass --graph-header yes"}});
  EXPECT_EQ(outcome("2\n1 2 0\n2 3 1\n", {.header = "yes"}), path_graph);
}

TEST(Shape, RefusesATableOfVerticesAboveTheEdges) {
  std::string many;
  for (int v = 1; v <= 3000; ++v) many += fmt::format("{},{}\n", v, v % 2 + 1);
  expect_refused({
      {"1,1\n2,2\n3,3\n4,4\n\n1,2\n2,3\n", 5, "the 4 rows above this line"},
      {"1 ash\n2 elm\n3 oak\n4 yew\n#\n1 2\n2 3\n", 5, "a table of vertices"},
      {"id,label\n" + many + "\nu,v\n1,2\n2,3\n", 3002, "a table of vertices"},
      {"id,label\n" + many + "source,target\n1,2\n2,3\n", 3002, "looks like a header"},
  });
  EXPECT_EQ(outcome("1 2\n2 3\n3 4\n4 1\n# chords\n1 3\n2 4\n"), "4: 0>1 0>2 1>2 1>3 2>3 3>0");
  EXPECT_THAT(outcome("2 1\n3 1\n4 2\n5 2\n# cross edges\n3 4\n4 5\n"), StartsWith("5: "));
}

TEST(Shape, AsksWhetherAMarkStartsANameOrAComment) {
  const std::string file = "source,target\n#a,b\n# a comment\nb,c\n";
  expect_refused({{file, 2, "--graph-comments no"},
                  {"#a,b\nb,c\nc,b\n", 1, "--graph-comments"},
                  {"b,#a\n#a,c\nc,b\n", 2, "--graph-comments"}});
  EXPECT_EQ(outcome(file, {.comments = "no"}), path_graph);
  EXPECT_EQ(outcome(file, {.comments = "yes"}), "2: 0>1");
  EXPECT_EQ(outcome("#a,b\nb,c\n", {.comments = "no"}), path_graph);
  EXPECT_EQ(outcome("source,target\n#0,1\n1,2\n2,3\n"), path_graph);
}

TEST(Shape, LetsOrdinaryListsPass) {
  expect_all_read_as("4: 0>3 1>3 2>3",
                     {"a z\nb z\nc z\n", "a z 1\nb z 2\nc z 3\n", "1 9 3\n2 9 1\n3 9 2\n"});
  expect_all_read_as("4: 0>1 0>2 0>3",
                     {"a b 1\na c 2\na d 3\n", "0 1\n0 2\n0 3\n", "0 1 1\n0 2 1\n0 3 1\n"});
  expect_all_read_as("3: 0>1 1>2 2>0",
                     {"1 2 3\n2 3 1\n3 1 2\n", "0 1 1\n1 2 1\n2 0 1\n", "1 2\n2 3 0.5\n3 1\n",
                      "a b friend\nb c foe\nc a friend\n", "a,b,a\nb,c,c\nc,a,a\n",
                      "a b {}\nb c {'weight': 1}\nc a {}\n"});
}

TEST(Shape, LetsListsWithOneEdgeFromEachVertexPass) {
  std::string star, tree, labelled_path;
  for (int v = 1; v < 1500; ++v) {
    star += fmt::format("{} 0 {}\n", v, v % 9);
    tree += fmt::format("{} {} {}\n", v, 7919 % v, v * 37 % 1000);
    labelled_path += fmt::format("n{} n{} {}\n", v - 1, v, v % 2 == 0 ? "red" : "blue");
  }
  for (const std::string& file : {star, tree, labelled_path}) {
    EXPECT_THAT(outcome(file), StartsWith("1500: "));
  }
}

TEST(Shape, LetsRandomWeightedListsPass) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const std::size_t vertices = 20 + random() % 80;
    std::string text;
    for (std::size_t row = 0; row < 2 * vertices; ++row) {
      text +=
          fmt::format("{} {}", round % 2 == 0 ? row / 2 : random() % vertices, random() % vertices);
      for (int extra = 0; extra < round % 3; ++extra) text += fmt::format(" {}", random() % 100);
      text += '\n';
    }
    ASSERT_EQ(outcome(text), outcome(text, {.format = "edges", .columns = "1,2"})) << text;
  }
}

}  // namespace
}  // namespace graphbench::io_test
