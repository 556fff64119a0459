// Which columns hold the ends of an edge, and how the reading is shown.
#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

TEST(Columns, KnowsTheLabelsOfRealExports) {
  expect_all_read_as(
      path_graph,
      {
          "~id,~from,~to,~label\n10,1,2,knows\n11,2,3,knows\n",
          "id,outV,inV\n10,1,2\n11,2,3\n",
          ":START_ID,since,:END_ID,:TYPE\n1,2001,2,KNOWS\n2,2001,3,KNOWS\n",
          "b:END_ID(P),a:START_ID(P)\n2,1\n3,2\n",
          "_id,_start,_end\n7,1,2\n8,2,3\n",
          "page_id_from,title_from,page_id_to,title_to\n1,Z,2,Y\n2,Y,3,X\n",
          "fromUser,weight,toUser\na,5,b\nb,5,c\n",
          "SOURCE_PAGE\tTARGET_PAGE\tPOST\na\tb\tx\nb\tc\ty\n",
          ("Airline,Carrier,Source airport,Source airport ID,Destination airport,Destination "
           "airport ID\nX,9,Z,1,Y,2\nX,9,Y,2,W,3\n"),
          "trip,start_time,end_time,start_station_id,end_station_id\n7,50,60,1,2\n8,70,80,2,3\n",
          "source,from,to\nweb,1,2\nweb,2,3\n",
          "head,relation,tail\n1,0,2\n2,0,3\n",
          "tail_id,rel,head_id\n2,0,1\n3,0,2\n",
          "tail,head,cost\n1,2,7\n2,3,7\n",
          "object\tpredicate\tsubject\nb\tis\ta\nc\tis\tb\n",
          "Person.id|Person.id|creationDate\n1|2|2010-03-01\n2|3|2010-03-02\n",
          "creationDate|explicitlyDeleted|Person1Id|Person2Id\n7|false|1|2\n8|true|2|3\n",
          "Sender.id,Receiver.id\n1,2\n2,3\n",
      });
}

TEST(Columns, LeavesPropertiesThatSoundLikeEnds) {
  expect_all_read_as(path_graph, {
                                     "a,b,valid_from,valid_to\n1,2,50,60\n2,3,70,80\n",
                                     "a,b,start,end\n1,2,50,60\n2,3,70,80\n",
                                     "gene1,gene2,source_db,target_db\n1,2,x,y\n2,3,x,y\n",
                                     "id,parent\n1,2\n2,3\n",
                                     "userId,movieId,rating\n1,2,5\n2,3,4\n",
                                     "a,b,subject,to\n1,2,x,y\n2,3,x,z\n",
                                     "a,b,PostId,TagId\n1,2,7,7\n2,3,7,7\n",
                                     "id,friend,since\n1,2,2001\n1,2,2002\n2,3,2003\n",
                                 });
}

TEST(Columns, KeepsSeparateIdSpacesApart) {
  expect_all_read_as("4: 0>2 0>3 1>2", {":START_ID(Shop),:END_ID(Item)\n1,1\n1,2\n2,1\n",
                                        ":END_ID(Item)|:START_ID(Shop)\na|a\nb|a\na|b\n",
                                        "Shop.id|Town.id|since\n0|0|7\n0|1|7\n1|0|7\n",
                                        "SHOP.ID|TOWN.ID\n0|0\n0|1\n1|0\n",
                                        "creationDate|PersonId|TagId\n7|0|0\n8|0|1\n9|1|0\n"});
}

TEST(Columns, AsksBeforeTakingARowIdForAVertex) {
  std::string numbered;
  for (int row = 0; row < 2000; ++row)
    numbered += fmt::format("{} {} {}\n", row, row / 9, row * 37 % 223);
  expect_refused({
      {"edge_id,a,b\n70,1,2\n30,2,3\n", 1, "'edge_id' looks like a row or edge id"},
      {"route,a,b\n10,1,2\n11,2,3\n12,3,1\n", 2, "--graph-columns 2,3"},
      {"0,ann,bob\n1,bob,cy\n", 1, "row or edge id"},
      {"e1 1 2\ne2 2 3\ne3 3 1\n", 1, "row or edge id"},
      {"71 1 2\n45 2 3\n98 3 4\n50 4 1\n62 1 3\n33 2 4\n87 3 1\n24 4 2\n", 1, "row or edge id"},
      {numbered, 1, "row or edge id"},
      {"#id,src,dst\n7,1,2\n9,2,3\n", 1, "--graph-columns 2,3"},
      {"user,item,src_ip,dst_ip\n1,2,3,4\n", 1, "--graph-columns 3,4"},
  });
}

// One row for each number below `rows`.
template <class Row>
std::string table_of(int rows, Row row) {
  std::string text;
  for (int i = 0; i < rows; ++i) text += row(i) + '\n';
  return text;
}

int scattered(int i, int limit) {
  const std::uint64_t product = static_cast<std::uint64_t>(i + 1) * 0x9E3779B97F4A7C15;
  return static_cast<int>((product ^ product >> 29) * 0xBF58476D1CE4E5B9 >> 40) % limit;
}

TEST(Columns, NamesThePairThatFitsBetterAndWhy) {
  const auto source = [](int i) { return 100 + scattered(i, 40); };
  const auto target = [](int i) { return 100 + scattered(i + 999, 40); };
  const auto expect = [](const char* columns, const char* why, auto row) {
    const std::string error = outcome(table_of(90, row));
    EXPECT_THAT(error, is_error(1, why));
    EXPECT_EQ(advised_columns(error), columns) << error;
  };
  expect("1,3", "column 2 has few values",
         [&](int i) { return fmt::format("{} {} {}", source(i), i % 3, target(i)); });
  expect("1,3", "column 2 looks like a weight",
         [&](int i) { return fmt::format("{} {}.5 {}", source(i), i % 9, target(i)); });
  expect("2,3", "column 1 looks like a row or edge id, or a time",
         [&](int i) { return fmt::format("{} {} {}", 20 * i, source(i), target(i)); });
  expect("2,3", "do not draw on one set",
         [&](int i) { return fmt::format("{} {} {}", 9000 + i / 3, source(i), target(i)); });
  expect("3,4", "repeat a few pairs",
         [&](int i) { return fmt::format("X{0},Air{0},P{1},P{2}", i % 15, source(i), target(i)); });
  EXPECT_EQ(advised_columns(outcome("col1,col2,col3\na,is,b\nb,is,c\n", {.header = "yes"})), "1,3");
}

// A thousand rows show ten sources, and weights that range as the targets do.
TEST(Columns, AreJudgedByTheWholeOfASortedFile) {
  const std::string file = table_of(50'000, [](int i) {
    return fmt::format("{} {} {}", i / 100, scattered(i, 500), scattered(i + 99'999, 500));
  });
  EXPECT_THAT(outcome(file), StartsWith("500: "));
}

// No name in the sample stands at both ends.
TEST(Columns, AreFoundAmongNamesOfOneForm) {
  const std::string file = table_of(3000, [](int i) {
    return fmt::format("Q{}\tP{}\tQ{}", 2 * scattered(i, 900), scattered(i, 301),
                       2 * scattered(i + 5, 900) + 1);
  });
  EXPECT_EQ(advised_columns(outcome(file)), "1,3");
}

TEST(Columns, StayWithRatingsWhoseScoresRangeAsTheUsersDo) {
  const std::string file = table_of(1000, [](int i) {
    return fmt::format("{} {} {}", 1 + i / 10, 1000 + (i / 10 * 37 + i % 10 * 29) % 300,
                       1 + scattered(i, 100));
  });
  EXPECT_EQ(load(file).graph.edges.size(), 1000);
}

TEST(Columns, TakesThoseThatTheUserNames) {
  const std::string file = "A title\nkey,Head,w,Tail\n7,b,1,a\n8,c,1,b\n";
  for (const char* columns : {"Tail,Head", "tail, head", "4,2", "4,Head"}) {
    EXPECT_EQ(outcome(file, {.columns = columns}), path_graph) << columns;
  }
  EXPECT_EQ(outcome("7 1 2\n8 2 3\n", {.columns = "2,3"}), path_graph);
  EXPECT_EQ(outcome("from,to\n2,1\n3,2\n", {.columns = "to,from"}), path_graph);
  EXPECT_EQ(outcome("\"a\" \"b\"\n\"1\" 5 6\n\"2\" 6 7\n", {.columns = "a,b"}), path_graph);
}

TEST(Columns, RefusesThoseThatAreNotThere) {
  const auto with = [](const char* columns) {
    return outcome("a,b,b\n1,2,3\n", {.columns = columns});
  };
  EXPECT_THAT(with("a,c"), is_error(1, "'c', which is not in the header 'a,b,b'"));
  EXPECT_THAT(with("a,b"), is_error(1, "more than once"));
  EXPECT_THAT(with("1,a"), is_error(1, "column 1 twice"));
  EXPECT_THAT(with("0,1"), is_error(1, "numbered 1 to 3"));
  EXPECT_THAT(with("1,4"), is_error(1, "numbered 1 to 3"));
  EXPECT_THAT(outcome("p sp 2 1\na 1 2 9\n", {.columns = "2,3"}), is_error(1, "is for edge lists"));
}

TEST(Reading, IsShownInTheFilesOwnWords) {
  EXPECT_EQ(load("~id,~from,~to\n9,Zoë,\xE9ve\n").reading,
            "comma-separated columns 2 ('~from') and 3 ('~to'); first edge 'Zoë' -> '\\xe9ve', on "
            "line 2");
  EXPECT_EQ(load("p sp 9 1\na 7 4 1\n").reading,
            "columns 2 and 3; first edge '7' -> '4', on line 2");
}

}  // namespace
}  // namespace graphbench::io_test
