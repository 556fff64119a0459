// Which graph an edge list stands for, and when it stands for none.
#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(EdgeList, CollapsesRepeatsAndKeepsSelfLoops) {
  const GraphFile file = load("1 2\n2 1\n1 2\n3 3\n");
  EXPECT_EQ(describe(file.graph), "3: 0>1 1>0 2>2");
  EXPECT_EQ(file.repeats, 1);
  EXPECT_EQ(file.format, "edges");
  EXPECT_THAT(file.notes, IsEmpty());
}

TEST(EdgeList, UndirectedMirrorsAndCountsAReverseEdgeAsARepeat) {
  const GraphFile file = load("1 2\n2 1\n2 3\n3 3\n", {.undirected = true});
  EXPECT_EQ(describe(file.graph), "3: 0>1 1>0 1>2 2>1 2>2");
  EXPECT_EQ(file.repeats, 1);
}

TEST(EdgeList, NumbersIntegersByValueAndThenNamesByBytes) {
  EXPECT_EQ(outcome("9223372036854775807 -9223372036854775808\n10 9\n-1 9\n"), "5: 1>2 3>2 4>0");
  EXPECT_EQ(outcome("10 9\nbob Bob\n9 bob\n10 10\n"), "4: 0>3 1>0 1>1 3>2");
}

// Rows of integers and rows of names wait in separate batches, and each event must keep its row.
TEST(EdgeList, KeepsTheOrderOfRowsOfIntegersAndNames) {
  std::string churn;
  for (int row = 0; row < 100; ++row) churn += "a b +1\nb a +1\na b -1\n";
  EXPECT_EQ(
      outcome("% asym dynamic\n1 2 +1\n2 1 +1\n" + churn + "1 2 -1\n1 a +1\nb a -1\nb b +1\n"),
      "4: 0>2 1>0 3>3");
}

TEST(EdgeList, KeepsIdsBeyond64BitsApart) {
  EXPECT_EQ(outcome("18446744073709551617 1\n9223372036854775808 -9223372036854775808\n"),
            "4: 2>1 3>0");
}

TEST(EdgeList, ReadsEverySpellingOfAnIntegerAsOneVertex) {
  const GraphFile file = load("100000 0\n+100000 -0\n0100000 00\n100000.0 0.0\n1e+05 0.000e+00\n");
  EXPECT_EQ(describe(file.graph), "2: 1>0");
  EXPECT_THAT(file.notes, ElementsAre("line 2: the id '+100000' taken as the integer 100000"));
}

TEST(EdgeList, KeepsNamesThatResembleIntegersApart) {
  expect_all_read_as("2: 0>1", {"1 1.000\n", "12000 12e3\n", "1.1 1.10\n"});
}

TEST(EdgeList, RefusesRowsWithoutTwoIds) {
  expect_refused({
      {"1 2\n3\n4 5\n", 2, "expected two ids, found one"},
      {"3\n1 2\n", 1, "found one"},
      {"1,2\n3\n4\n5\n", 2, "found one"},
      {"ann\nbob,cy\ncy,bob\n", 1, "found one"},
      {"1 2\n\xFF\n", 2, "found one in '\\xff'"},
      {"1 2\n3 # 4\n", 2, "found one"},
      {"1,2,9\n3,,9\n", 2, "found one"},
      {"1\t2\t9\n3\t\t9\n", 2, "found one"},
      {"1\t2\t9\n\t3\t9\n", 2, "found one"},
      {"a b 9\nb\t\t9\n", 2, "found one"},
      {"Ann Lee,Bo Wu\nBo Wu,Ann Lee\nAnn Lee\n", 3, "found one"},
      {"1,2\n3,NA\n4,5\n", 2, "missing value 'NA'"},
      {"1,2\n#REF!,3\n4,5\n", 2, "missing value '#REF!'"},
      {"1,2\n1.23457E+11,3\n4,5\n", 2, "rounded"},
      {"1 -> 2\n1 -> 3\n", 1, "'->' between them"},
      {"# nothing\n\n", 2, "no edges"},
      {"source,target\n", 1, "no edges"},
  });
}

TEST(EdgeList, RefusesALastRowThatWasCutShort) {
  expect_refused({{"1 2 100\n2 3 200\n3 4", 3, "truncated"}});
  EXPECT_EQ(outcome("1 2 100\n2 3 200\n3 4\n"), "4: 0>1 1>2 2>3");
}

TEST(EdgeList, NotesWhatItCannotBeSureOf) {
  const auto notes = [](std::string_view text) { return load(text).notes; };
  EXPECT_THAT(notes("1 2\n2 3\nTotal 2\n"), ElementsAre(HasSubstr("line 3: 'Total' taken as a")));
  EXPECT_THAT(notes("1 2\n2 1 0.5 4\n"), ElementsAre(HasSubstr("line 2 has 4 columns")));
  EXPECT_THAT(notes("1 2\n2 3"), ElementsAre(HasSubstr("line 2 has no line end")));
  EXPECT_THAT(notes("a,b\n#tag,a\nb,a\n"), ElementsAre(HasSubstr("line 2 taken as a comment")));
}

TEST(Snap, HoldsTheFileToItsEdgeCount) {
  const std::string header = "# Directed graph\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n";
  EXPECT_THAT(load(header + "0\t1\n1\t2\n").notes, IsEmpty());
  EXPECT_THAT(load(header + "0\t1\n1\t2\n1\t0\n").notes,
              ElementsAre("line 2 declares 3 vertices and 2 edges; the file lists 3 and 3"));
  expect_refused({
      {header + "0\t1\n", 4, "ends after 1 of the 2 edges that line 2 declares"},
      {"A title\n" + header + "0\t1\n", 5, "truncated"},
      {"# Nodes: 5 Edges: 9000000000000000\n0 1\n", 1, "more than memory can hold"},
  });
}

TEST(Snap, PointsToTheOptionForAnUndirectedGraph) {
  const std::string file = "# Undirected graph: x.txt\n# Nodes: 2 Edges: 1\n1\t2\n";
  EXPECT_EQ(outcome(file), "2: 0>1");
  EXPECT_THAT(load(file).notes, ElementsAre(HasSubstr("--undirected")));
  EXPECT_THAT(load(file, {.undirected = true}).notes, IsEmpty());
}

TEST(Konect, KeepsTheEdgesWhoseLatestEventAddsThem) {
  EXPECT_EQ(outcome("% asym dynamic\n1 2 +1 10\n2 3 +1 11\n1 2 -1 12\n"), "3: 1>2");
  EXPECT_EQ(outcome("% asym dynamic\n1 2 +1 30\n1 2 +1 10\n1 2 -1 20\n"), "2: 0>1");
  EXPECT_EQ(outcome("% sym dynamic\n1 2 +1\n2 3 +1\n2 1 -1\n"), "3: 1>2 2>1");
  EXPECT_EQ(outcome("% asym signed\n1 2 -1\n"), "2: 0>1");
  expect_refused({{"% asym dynamic\n1 2 5 10\n", 2, "dynamic KONECT"}});
}

TEST(Konect, MirrorsOnlySymmetricFiles) {
  EXPECT_EQ(outcome("% sym unweighted\n% 1 2 2\n1 2\n"), "2: 0>1 1>0");
  EXPECT_EQ(outcome("% asym unweighted\n% 1 2 2\n1 2\n"), "2: 0>1");
  EXPECT_EQ(outcome("# Undirected graph\n1 2\n"), "2: 0>1");
}

TEST(Konect, KeepsTheSidesOfABipartiteGraphApart) {
  EXPECT_EQ(outcome("% bip unweighted\n% 2 2 1\n1 1\n2 1\n"), "3: 0>2 1>2");
  expect_refused({{"% bip unweighted\n1 1\n2 -1\n", 3, "from 1"}});
}

TEST(Konect, HoldsTheFileToItsEdgeCount) {
  expect_refused({{"% sym positive\n% 3 2 2\n1 2 1\n1 2 1\n", 4, "2 of the 3 edges"}});
}

TEST(GraphOptions, RefusesUnknownValuesBeforeOpeningTheFile) {
  EXPECT_THAT(outcome("", {.format = "csv"}),
              StartsWith("--graph-format must be auto, edges, mtx,"));
  EXPECT_THAT(outcome("", {.columns = "from"}), StartsWith("--graph-columns takes two"));
  EXPECT_EQ(outcome("", {.header = "1"}), "--graph-header must be auto, no or yes, not '1'");
  EXPECT_THAT(outcome("", {.delimiter = ":"}), StartsWith("--graph-delimiter must be"));
}

}  // namespace
}  // namespace graphbench::io_test
