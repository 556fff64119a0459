// Compressed files, archives, and the choice of a member.
#include <archive.h>
#include <archive_entry.h>

#include <filesystem>
#include <fstream>
#include <utility>
#include <vector>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

using Members = std::vector<std::pair<std::string, std::string>>;  // Paths and contents.

std::string packed(const Members& members, int format = ARCHIVE_FORMAT_TAR_USTAR,
                   int filter = ARCHIVE_FILTER_NONE) {
  std::string bytes;
  const auto append = [](archive*, void* text, const void* data, std::size_t size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
    return static_cast<la_ssize_t>(size);
  };
  archive* writer = archive_write_new();
  archive_write_set_format(writer, format);
  archive_write_add_filter(writer, filter);
  archive_write_set_bytes_in_last_block(writer, 1);
  EXPECT_EQ(archive_write_open(writer, &bytes, nullptr, append, nullptr), ARCHIVE_OK);
  for (const auto& [path, content] : members) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, path.c_str());
    archive_entry_set_filetype(entry, path.ends_with('/') ? AE_IFDIR : AE_IFREG);
    archive_entry_set_size(entry, std::ssize(content));
    archive_write_header(writer, entry);
    archive_write_data(writer, content.data(), content.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes;
}

std::string compressed(const std::string& text, int filter) {
  return packed({{"data", text}}, ARCHIVE_FORMAT_RAW, filter);
}

constexpr std::array filters = {ARCHIVE_FILTER_GZIP, ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_XZ,
                                ARCHIVE_FILTER_ZSTD};
constexpr const char* path_list = "1 2\n2 3\n";
constexpr const char* path_matrix =
    "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n";

std::vector<std::string> in_every_packing() {
  const Members members = {{"g/", ""}, {"g/graph.txt", path_list}, {"g/README", "A small graph\n"}};
  std::vector<std::string> files = {packed(members), packed(members, ARCHIVE_FORMAT_ZIP)};
  for (const int filter : filters) {
    files.push_back(compressed(path_list, filter));
    files.push_back(packed(members, ARCHIVE_FORMAT_TAR_USTAR, filter));
  }
  return files;
}

TEST(Archive, ReadsEveryPackingAndSumsItsBytes) {
  for (const std::string& bytes : in_every_packing()) {
    const GraphFile file = load(bytes);
    EXPECT_EQ(describe(file.graph), path_graph);
    const auto sum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    EXPECT_EQ(file.checksum, fmt::format("crc32:{:08x}", sum));
  }
  for (const int filter : filters) {
    expect_all_read_as(path_graph, {compressed("1 2\n2", filter) + compressed(" 3\n", filter),
                                    packed({{"g.txt.z", compressed(path_list, filter)}})});
  }
}

TEST(Archive, IsNeverReadWhenCut) {
  for (const std::string& bytes : in_every_packing()) {
    // A tar's first 262 bytes do not show what it is, and its last 512 repeat the end marker.
    const bool is_tar = bytes.starts_with("g/");
    for (std::size_t size = is_tar ? 272 : 10; size < bytes.size() - (is_tar ? 512 : 0);
         size += is_tar ? 16 : 1) {
      ASSERT_THAT(outcome(bytes.substr(0, size)), testing::ContainsRegex("truncated|damaged"))
          << bytes.size() << " " << size;
    }
  }
}

TEST(Archive, GivesTheRightGraphOrAnErrorWhenDamaged) {
  const Members members = {{"graph.txt", path_list}};
  for (const std::string& whole :
       {packed(members, ARCHIVE_FORMAT_ZIP), gzipped(packed(members)),
        compressed(path_list, ARCHIVE_FILTER_XZ),
        compressed("1 2\n", ARCHIVE_FILTER_BZIP2) + compressed("2 3\n", ARCHIVE_FILTER_BZIP2)}) {
    for (std::size_t at = 0; at < whole.size(); ++at) {
      std::string bytes = whole;
      bytes[at] ^= 4;
      ASSERT_THAT(outcome(bytes), testing::AnyOf(path_graph, StartsWith("FILE:"))) << at;
    }
  }
  std::string zip = packed({{"a.txt", path_list}, {"b.txt", path_list}}, ARCHIVE_FORMAT_ZIP);
  zip[zip.rfind("PK\3\4")] = 'Q';
  EXPECT_THAT(outcome(zip), HasSubstr("a member is missing"));
}

TEST(Archive, FindsTheGraphAmongWhatCollectionsShipWithIt) {
  const std::string vector = "%%MatrixMarket matrix array real general\n2 1\n5\n6\n";
  expect_all_read_as(
      path_graph,
      {
          packed({{"m/m_b.mtx", path_matrix + std::string("junk\n")},
                  {"m/m.mtx", path_matrix},
                  {"m/m_coord.mtx", vector},
                  {"m/m_title.txt", "a b\nb c\n"}}),
          packed({{"rhs.mtx", vector}, {"m.mtx", path_matrix}, {"m_b.mtx", path_matrix}}),
          packed({{"k/README.k", "a b\n"},
                  {"k/meta.k", "name: k\n"},
                  {"k/ent.k.name", "a b\n"},
                  {"k/out.k", path_list}}),
          packed({{"readme.html", "<p>a b</p>\n"},
                  {"n.edges", path_list},
                  {"n.node_labels", "1,5\n"},
                  {"__MACOSX/._n.edges", "a b\n"},
                  {"logo", "\x89PNG\1"},
                  {"empty", ""},
                  {"names", "a\nb\n"}},
                 ARCHIVE_FORMAT_ZIP),
      });
  const GraphFile file = load(packed({{"README", "a b\n"}, {"d/g.txt", path_list}}));
  EXPECT_EQ(file.member, "d/g.txt");
  EXPECT_THAT(file.reading, StartsWith("member d/g.txt; "));
  EXPECT_THAT(file.notes, ElementsAre("passed over README"));
}

TEST(Archive, AsksWhichOfTwoMembersIsTheGraph) {
  const std::string two =
      packed({{"old/g_a.mtx", "1 2\n"}, {"g_a.mtx", path_matrix}, {"d/g_b.mtx", "1 2\n3\n"}});
  EXPECT_EQ(outcome(two),
            "FILE: several members could be the graph: old/g_a.mtx, g_a.mtx, d/g_b.mtx; pass "
            "--graph-member NAME");
  EXPECT_EQ(outcome(two, {.member = "g_a.mtx"}), path_graph);
  EXPECT_EQ(outcome(two, {.member = "old/g_a.mtx"}), "2: 0>1");
  EXPECT_THAT(outcome(two, {.member = "g_b.mtx"}),
              StartsWith("FILE:d/g_b.mtx:2: expected two ids"));
  EXPECT_THAT(outcome(two, {.member = "b.mtx"}),
              HasSubstr("no member is named b.mtx; the archive holds old/"));
  EXPECT_THAT(outcome(packed({{"a", path_list}, {"a", path_list}}), {.member = "a"}),
              HasSubstr("several"));
  EXPECT_EQ(outcome(packed({{"nodes.csv", path_list}}), {.member = "nodes.csv"}), path_graph);
  EXPECT_THAT(outcome(path_list, {.member = "a"}), HasSubstr("is for tar and zip archives"));
}

TEST(Archive, SaysWhenItHoldsNoGraph) {
  EXPECT_THAT(outcome(packed({{"README", "a b\n"}})), HasSubstr("no member looks like a graph"));
  EXPECT_THAT(outcome(packed({{"[Content_Types].xml", "<"}}, ARCHIVE_FORMAT_ZIP)),
              HasSubstr("workbook"));
  EXPECT_THAT(outcome(packed({{"a", packed({{"b", path_list}})}}), {.member = "a"}),
              HasSubstr("inside an archive"));
}

TEST(Archive, NamesWhatItCannotUnpack) {
  std::string deflate64 = packed({{"g.txt", path_list}}, ARCHIVE_FORMAT_ZIP);
  deflate64[8] = 9;  // The member's method.
  // A frame of one raw block, which asks for a window of 2 GiB.
  const std::string long_window = std::string("\x28\xB5\x2F\xFD\0\xA8\x41\0\0", 9) + path_list;
  for (const std::string& bytes : {deflate64, long_window}) {
    EXPECT_THAT(outcome(bytes),
                testing::AnyOf(path_graph, HasSubstr("libarchive cannot unpack this kind")));
  }
  EXPECT_THAT(outcome("7z\xBC\xAF\x27\x1C"), is_error(1, "packed with 7z"));
}

TEST(Archive, FindsLigrasSingleColumn) {
  EXPECT_EQ(outcome(packed({{"g", "AdjacencyGraph\n3\n2\n0\n1\n2\n1\n2\n"}})), path_graph);
}

TEST(Graphalytics, TakesTheVerticesFromTheirOwnMember) {
  Members members = {{"g-BFS", "5 0\n7 1\n"},
                     {"g.e", "5 7 0.5\n7 20 0.5\n"},
                     {"g.properties", "graph.g.directed = false\n"},
                     {"g.v", "20\n5\n6\n7\n-1\n"}};
  do {
    EXPECT_EQ(outcome(packed(members)), "5: 1>3 3>4");
  } while (std::ranges::next_permutation(members).found);
  EXPECT_THAT(load(packed(members)).notes,
              Contains(HasSubstr("g.properties calls the graph undirected")));

  members.insert(members.end(),
                 {{"h.e", path_list}, {"h.v", "1\n2\n"}, {"i.e", path_list}, {"i.v", "1\nx\n"}});
  EXPECT_EQ(outcome(packed(members), {.member = "g.e"}), "5: 1>3 3>4");
  EXPECT_THAT(outcome(packed(members), {.member = "h.e"}),
              StartsWith("FILE:h.v: the vertex 3 has an edge"));
  EXPECT_THAT(outcome(packed(members), {.member = "i.e"}),
              StartsWith("FILE:i.v:2: expected an integer id"));
  EXPECT_EQ(outcome(packed({{"g.v", "a\nb\nc\n"}, {"g.e", "a b\nb c\n"}})), path_graph);
}

TEST(Graphalytics, TakesTheVerticesFromTheFileBesideTheEdges) {
  const std::string stem = fmt::format("{}graphbench-{}", testing::TempDir(), getpid());
  std::ofstream(stem + ".e") << path_list;
  const GraphFile alone = read_graph_file(stem + ".e");
  std::ofstream(stem + ".v") << "1\n2\n3\n";
  EXPECT_EQ(read_graph_file(stem + ".e").checksum, alone.checksum);
  std::ofstream(stem + ".v", std::ios::app) << "4\n";
  const GraphFile both = read_graph_file(stem + ".e");
  EXPECT_EQ(describe(both.graph), "4: 0>1 1>2");
  EXPECT_NE(both.checksum, alone.checksum);
  for (const char* extension : {".e", ".v"}) std::filesystem::remove(stem + extension);
}

TEST(Archive, StopsAFileThatExpandsPastTheLimit) {
  const std::string part =
      compressed(std::string(std::size_t{1} << 20, '#') + '\n', ARCHIVE_FILTER_ZSTD);
  std::string bomb;
  for (int i = 0; i < 200; ++i) bomb += part;
  EXPECT_THAT(outcome(bomb), HasSubstr("expands past the limit"));
  EXPECT_THAT(
      outcome(packed({{"g.txt", path_list}, {"README", std::string(std::size_t{65} << 20, 'x')}},
                     ARCHIVE_FORMAT_TAR_USTAR, ARCHIVE_FILTER_ZSTD)),
      HasSubstr("expands past the limit"));
}

}  // namespace
}  // namespace graphbench::io_test
