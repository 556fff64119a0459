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
          "Citing.id,Cited.id\n1,2\n2,3\n",
          "NodeA.id,NodeB.id\n1,2\n2,3\n",
          "tail,head,rel_weight\n1,2,7\n2,3,7\n",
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
  expect_all_read_as(
      "4: 0>2 0>3 1>2",
      {":START_ID(Shop),:END_ID(Item)\n1,1\n1,2\n2,1\n",
       ":END_ID(Item)|:START_ID(Shop)\na|a\nb|a\na|b\n",
       "Shop.id|Town.id|since\n0|0|7\n0|1|7\n1|0|7\n", "Tag.id|TagClass.id\n0|0\n0|1\n1|0\n",
       "SHOP.ID|TOWN.ID\n0|0\n0|1\n1|0\n", "creationDate|PersonId|TagId\n7|0|0\n8|0|1\n9|1|0\n"});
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
