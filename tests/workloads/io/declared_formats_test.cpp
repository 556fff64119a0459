// Matrix Market and DIMACS, whose headers declare a size.
#include <filesystem>
#include <fstream>

#include "tests/workloads/io/support.hpp"
#include "workloads/memory_limit.hpp"

namespace graphbench::io_test {
namespace {

std::string matrix(std::string_view kind, std::string_view body) {
  return fmt::format("%%MatrixMarket matrix coordinate {}\n{}", kind, body);
}

TEST(MatrixMarket, KeepsZerosAndVerticesWithoutEdges) {
  const GraphFile file = load(matrix("real general", "% comment\n5 5 3\n1 2 0\n3 3 1e3\n1 2 7\n"));
  EXPECT_EQ(describe(file.graph), "5: 0>1 2>2");
  EXPECT_EQ(file.repeats, 1);
  EXPECT_EQ(file.format, "mtx");
  EXPECT_EQ(outcome(matrix("pattern general", "2 2 0\n")), "2:");
}

TEST(MatrixMarket, MirrorsEveryKindOfSymmetry) {
  expect_all_read_as("2: 0>1 1>0", {matrix("pattern symmetric", "2 2 1\n2 1\n"),
                                    matrix("integer skew-symmetric", "2 2 1\n2 1 4\n"),
                                    matrix("complex hermitian", "2 2 1\n2 1 4 5\n")});
}

TEST(MatrixMarket, ToleratesTheWaysItIsSaved) {
  expect_all_read_as("3: 1>0",
                     {
                         "%%matrixmarket MATRIX Coordinate Pattern GENERAL\n3 3 1\n2 1\n",
                         "%MatrixMarket matrix coordinate pattern general\n3 3 1\n2 1\n",
                         "\"%%MatrixMarket\",matrix,coordinate,real,general\n3,3,1,,\n2,1,5,,\n",
                         "\nA title\n" + matrix("real general", "\n3\t3\t1\n\n2;1;0,5\n% end\n"),
                         matrix("real general", "3 3 1\n2 1\n"),
                     });
  EXPECT_EQ(outcome("3 3 1\n2 1\n", {.format = "mtx"}), "3: 1>0");
  EXPECT_EQ(load("% MatrixMarket file, converted\n1 2\n").format, "edges");
}

TEST(MatrixMarket, PadsARectangularMatrixAndSaysSo) {
  const GraphFile file = load(matrix("pattern general", "2 4 1\n1 4\n"));
  EXPECT_EQ(describe(file.graph), "4: 0>3");
  EXPECT_THAT(file.notes, ElementsAre(HasSubstr("2 by 4")));
}

TEST(MatrixMarket, RefusesWhatContradictsItsHeader) {
  expect_refused({
      {matrix("pattern general", "3 3 2\n1 2\n"), 3, "ends after 1 of the 2 edges"},
      {matrix("pattern general", "3 3 1\n1 2\n2 3\n"), 4, "more edges than the 1"},
      {matrix("pattern general", "3 3 1\n0 2\n"), 3, "'0' is outside the range 1 to 3"},
      {matrix("pattern general", "2 3 1\n3 1\n"), 3, "outside the range 1 to 2"},
      {matrix("pattern general", "3 3 1\n1 4294967297\n"), 3, "outside the range"},
      {matrix("pattern general", "3 3 1\n1 2.5\n"), 3, "expected an integer id"},
      {matrix("pattern general", "3 3 1\n1\n"), 3, "expected two ids"},
      {matrix("integer general", "3 3 2\n1 2 1\n2 3\n"), 4, "lacks a field"},
  });
}

TEST(MatrixMarket, RefusesABadHeader) {
  expect_refused({
      {"%%MatrixMarket matrix array real general\n1 1\n5\n", 1, "dense"},
      {matrix("pattern symetric", "3 3 0\n"), 1, "found 'symetric'"},
      {matrix("pattern symmetric", "2 3 0\n"), 2, "must be square"},
      {matrix("pattern general", "% cut here\n"), 2, "truncated"},
      {matrix("pattern general", "3 3\n"), 2, "lacks the number of entries"},
      {matrix("pattern general", "3 3 -1\n"), 2, "found '-1'"},
      {matrix("pattern general", "0 0 0\n"), 2, "no vertices"},
      {matrix("pattern general", "3 3 9000000000000000000\n1 2\n"), 2, "memory"},
      {matrix("pattern general", "3 99999999999999999999999 1\n1 2\n"), 2, "memory"},
  });
}

TEST(Dimacs, ReadsArcsAndKeepsVerticesWithoutEdges) {
  expect_all_read_as("4: 0>1 1>2", {
                                       "c road\nc\np sp 4 2\na 1 2 9\nc more\na 2 3 0\n",
                                       "A title\nP SP 4 2\nA 1 2 9\nA 2 3 9\n",
                                       "\"p\",\"sp\",4,2\n\"a\",1,2,9\n\"a\",2,3,9\n",
                                       "p max 4 2\nn 1 s\nn 3 t\na 1 2 9\na 2 3 9\n",
                                   });
  EXPECT_EQ(load("p sp 1 0\n").format, "dimacs");
}

TEST(Dimacs, ReadsOtherProblemsByTheirTags) {
  expect_all_read_as("4: 0>1 1>2",
                     {"p asn 4 2\nn 1\na 1 2 9\na 2 3 9\n", "c x\np flow 4 2\na 1 2\na 2 3\n"});
  EXPECT_EQ(outcome("p mat 3 1\ne 1 2 9\n"), "3: 0>1 1>0");
  EXPECT_EQ(outcome("p tw 3 2\n1 2\n2 3\n"), path_graph);
}

TEST(Dimacs, MirrorsTheUndirectedDialect) {
  EXPECT_EQ(outcome("p edge 3 1\nd 2 L2\nv 0.1 0.2\nx MINLENGTH 0\ne 1 2\n"), "3: 0>1 1>0");
  EXPECT_EQ(outcome("p edge 3 1\ne 1 2\n"), "3: 0>1 1>0");
}

// The complete graph on `vertices`, under a header that declares `entries`, cut after `lines`.
std::string colouring(int vertices, int entries, int lines, bool both_directions = false) {
  std::string text = fmt::format("p edge {} {}\n", vertices, entries);
  for (int u = 1; u <= vertices; ++u) {
    for (int v = both_directions ? 1 : u + 1; v <= vertices; ++v) {
      if (u != v && lines-- > 0) text += fmt::format("e {} {}\n", u, v);
    }
  }
  return text;
}

TEST(Dimacs, AcceptsAColouringHeaderThatCountsBothDirections) {
  EXPECT_EQ(outcome("p edge 3 4\ne 2 1\ne 3 2\n"), "3: 0>1 1>0 1>2 2>1");
  const GraphFile file = load(colouring(9, 72, 36));
  EXPECT_EQ(file.graph.edges.size(), 72);
  EXPECT_THAT(file.notes, ElementsAre(HasSubstr("both directions")));
}

TEST(Dimacs, RefusesAColouringFileThatIsCutEvenInTheMiddle) {
  expect_refused({
      {colouring(9, 72, 35), 36, "truncated"},
      {colouring(9, 36, 18), 19, "truncated"},
      {colouring(9, 72, 36, true), 37, "truncated"},
      {"p edge 5 4\ne 1 2\ne 2 3\n", 3, "truncated"},
      {"p sp 3 4\na 1 2 9\na 2 3 9\n", 3, "truncated"},
  });
}

TEST(MemoryLimit, IsTheTightestOfTheProcessesCgroupAndThoseAbove) {
  std::string root = std::filesystem::temp_directory_path() / "cgroups-XXXXXX";
  ASSERT_NE(mkdtemp(root.data()), nullptr);
  const auto put = [&](const std::string& path, std::string_view text) {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text << '\n';
  };
  put("/proc/self/cgroup", "0::/jobs/7");
  put("/sys/fs/cgroup/jobs/7/memory.max", "max");
  put("/sys/fs/cgroup/jobs/memory.max", "5000");
  put("/sys/fs/cgroup/jobs/8/memory.max", "10");
  EXPECT_EQ(memory_limit_bytes(root), 5000);

  put("/proc/self/cgroup", "5:cpu,cpuacct:/jobs/8\n4:memory:/docker/ab");
  put("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000");
  EXPECT_EQ(memory_limit_bytes(root), 7000);
  put("/sys/fs/cgroup/memory/docker/ab/memory.limit_in_bytes", "6000");
  EXPECT_EQ(memory_limit_bytes(root), 6000);
  std::filesystem::remove_all(root);
}

TEST(Dimacs, IsNotConfusedWithNamesLikeItsTags) {
  EXPECT_EQ(outcome("c a\nc p\np a\n"), "3: 1>0 1>2 2>0");
}

TEST(Dimacs, RefusesWhatContradictsItsHeader) {
  expect_refused({
      {"p sp 3 2\na 1 2 9\n", 2, "ends after 1 of the 2 edges"},
      {"p sp 30 2\na 1 2 9\na 2 3", 3, "lacks a field"},
      {"p sp 3 1\na 1 4 9\n", 2, "outside the range 1 to 3"},
      {"p sp 3 1\np sp 3 1\n", 2, "expected a line 'a SOURCE TARGET'"},
      {"p sp 3\n", 1, "lacks the number of edges"},
      {"p sp 900000000000000 1\na 1 2 9\n", 1, "memory"},
      {"a 1 2 9\na 2 3 9\n", 1, "problem line"},
      {"c the roads of Rome\nc were cut here\n", 2, "truncated"},
  });
}

}  // namespace
}  // namespace graphbench::io_test
