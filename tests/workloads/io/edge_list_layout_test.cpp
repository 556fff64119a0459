// Delimiters, quotes, titles and headers.
#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(Layout, FindsTheDelimiterBetweenIntegers) {
  expect_all_read_as(path_graph, {
                                     "  1   2\n  2   3  \n",
                                     "1\t\t2\n2\t\t3\n",
                                     "1\t2\n2\t\t3\n",
                                     "1, 2\n2 , 3\n",
                                     "1;2;0,5\n2;3;1,5\n",
                                     "1 2 0,5\n2 3 1,5\n",
                                     "1 2\t7\n2 3\t7\n",
                                     "1\t2\n2 3\n",
                                     "1 2\n2,3\n",
                                     "1 2 {'a': 1, 'b': 2}\n2 3 {'a': 1, 'b': 2}\n",
                                     "sep=;\n1;2\n;\n2;3\n",
                                 });
}

TEST(Layout, FindsTheDelimiterBetweenNames) {
  expect_all_read_as(path_graph, {
                                     "a b\nb c\n",
                                     "a\tb\nb c\n",
                                     "a, b\nb, c\n",
                                     "a;b;0,5\nb;c;1,5\n",
                                     "Ann Lee,Bo Wu\nBo Wu,Cy Ng\n",
                                     "Lee, A\tNg, C\nNg, C\tWu, B\n",
                                     "Flat #1,Flat #2\nFlat #2,Flat #3\n",
                                 });
}

TEST(Layout, TellsPipesBetweenIdsFromPipesInsideThem) {
  expect_all_read_as(path_graph,
                     {"1|2\n2|3\n", "1 | 2 | x\n2 | 3 | y\n", "a|b\nb|c\n", "a | b\nb | c\n",
                      "Ann Lee|Bo Wu\nBo Wu|Cy Ng\n", "a|b|May 1, 2020\nb|c|May 2, 2020\n",
                      "gi|1 gi|2\ngi|2 gi|3\n", "gi|1,gi|2\ngi|2,gi|3\n", "a,b,x|y\nb,c,x|z\n"});
  EXPECT_EQ(outcome("a,1|b\nb|c\n", {.delimiter = "|"}), path_graph);
}

TEST(Layout, AsksWhenTwoDelimitersMakeSense) {
  const std::string file = "Lee, A;Ng, C\nNg, C;Wu, B\n";
  expect_refused({{file, 1, "--graph-delimiter semicolon or --graph-delimiter comma"},
                  {"a b 0,5\nb c 1,5\n", 1, "--graph-delimiter space"}});
  EXPECT_EQ(outcome(file, {.delimiter = "semicolon"}), path_graph);
  EXPECT_THAT(outcome("1 2\n", {.delimiter = "comma"}), is_error(1, "found one"));
}

TEST(Layout, SkipsComments) {
  std::string many;
  for (int i = 0; i < 5000; ++i) many += "# comment\n";
  expect_all_read_as(path_graph, {
                                     "# a\n% b\n// c\n1 2\n\n  # d\n2 3\n",
                                     "1 2 # a\n2 3#b\n",
                                     "1,2 # a\n2,3 #b\n",
                                     "a,b # c\nb,c\n",
                                     "\"# saved, then quoted\",\n1,2\n2,3\n",
                                     many + "source,target\n1,2\n2,3\n",
                                 });
}

TEST(Layout, UndoesQuotes) {
  expect_all_read_as(path_graph, {
                                     "\"1\",\"2\"\n2,\" 3\"\n",
                                     "'a' 'b'\nb \"c\"\n",
                                     "\"a, A\",\"b \"\"B\"\"\"\nb \"B\",c\n",
                                     "\"#a\",'t Hooft\n't Hooft,c\n",
                                     "1,2,\"text\n7,8\nmore \"\"text\"\"\"\n2,3,text\n",
                                 });
  expect_refused({
      {"1,2\n2,3,\"text\n3,4\n", 2, "never closed"},
      {"1,2,\"a\n2,3,\"b\n", 1, "not closed"},
      {"0,1\n\"1,2\n3\",4\n", 2, "not closed"},
  });
}

TEST(Layout, SkipsTitlesAndHeaders) {
  expect_all_read_as(path_graph, {
                                     "u v\n1 2\n2 3\n",
                                     "My graph\n1,2\n2,3\n",
                                     "My graph\nnode1 node2\n1 2\n2 3\n",
                                     "Mail sent in May 2020\n\nu v\n1 2\n2 3\n",
                                     "Report,,\nExported,2020\nu,v,w\n1,2,5\n2,3,5\n",
                                     "Edges from here to there\nsrc dst\n1 2\n2 3\n",
                                     "My friends\nSource Target\na b\nb c\n",
                                     "My friends\nFromNodeId,ToNodeId\na,b\nb,c\n",
                                     "Genes\ngene1,gene2,score\na,b,0.5\nb,c,0.7\n",
                                     "u,v\n1,2\nu,v\n2,3\n",
                                 });
  EXPECT_THAT(load("My graph\n\nu,v\n1,2\n").notes,
              ElementsAre("line 1 taken as a title", "line 3 taken as a header"));
}

TEST(Layout, TakesTheColumnsThatTheHeaderNames) {
  expect_all_read_as(path_graph, {
                                     "target,source\n2,1\n3,2\n",
                                     "id,weight,src,dst\n7,7,1,2\n8,7,2,3\n",
                                     ",u,v\n0,1,2\n1,2,3\n",
                                     "\"u\" \"v\"\n\"1\" 5 6\n\"2\" 6 7\n",
                                 });
}

TEST(Layout, KeepsAFirstRowWhoseNamesAreVertices) {
  expect_all_read_as(path_graph, {"from to\nto you\n", "a b 1\nb c 2\n"});
  EXPECT_EQ(outcome("a b\nb 1\n1 2\n"), "4: 0>1 2>3 3>0");

  std::string late = "ann bob\n";
  for (int i = 0; i < 5000; ++i) late += "cy di\n";
  EXPECT_EQ(outcome(late + "di ann\n"), "4: 0>1 2>3 3>0");
}

TEST(Layout, AsksWhetherAnIsolatedFirstRowIsAHeader) {
  const std::string file = "person,friend\nann,bob\nbob,cy\n";
  expect_refused({{file, 1, "--graph-header yes or --graph-header no"},
                  {"Friends 2020\nann bob\nbob cy\n", 1, "--graph-header"},
                  {"A short list\nann bob rank\ncy di 1\ndi cy 2\n", 1, "--graph-header"},
                  {"Table 1\n1 2\n2 3\n", 1, "--graph-header"}});
  EXPECT_EQ(outcome(file, {.header = "yes"}), path_graph);
  EXPECT_EQ(outcome(file, {.header = "no"}), "5: 0>1 1>2 4>3");
  EXPECT_EQ(outcome("3 2\n1 2\n2 3\n", {.header = "yes"}), path_graph);
}

}  // namespace
}  // namespace graphbench::io_test
