// Line ends, encodings, gzip and pipes: the layers below every format.
#include <thread>

#include "tests/workloads/io/support.hpp"
#include "workloads/io/text/line_reader.hpp"

namespace graphbench::io_test {
namespace {

using namespace std::string_literals;

TEST(Storage, CountsEachKindOfLineEndOnce) {
  for (const std::string_view end : {"\n", "\r\n", "\r", "\r\r\n", "\u2028"}) {
    EXPECT_EQ(outcome(fmt::format("1 2{0}2 3{0}", end)), "3: 0>1 1>2");
    EXPECT_THAT(outcome(fmt::format("1 2{0}{0}2 3{0}4{0}", end)), is_error(4, "found one"));
  }
}

TEST(Storage, DropsWhatEditorsLeaveBehind) {
  expect_all_read_as("3: 0>1 1>2", {"\uFEFF1 2\n\uFEFF2 3\n", "1\u00A02\n2\u200B 3\n",
                                    "\u22121 \u201C2\u201D\n2 3\n", "1 2\n\f\n2 3\n\x1A"});
}

TEST(Storage, OrdersNamesAlikeInEveryEncoding) {
  const std::u16string utf16_text = u"\U0001F600 \uFF21\n\uFF21 \u00E9\n\u00E9 z\n";
  const std::u32string utf32_text = U"\U0001F600 \uFF21\n\uFF21 \u00E9\n\u00E9 z\n";
  for (const Endian endian : {Endian::little, Endian::big}) {
    expect_all_read_as("4: 1>0 2>1 3>2",
                       {"\U0001F600 \uFF21\n\uFF21 \u00E9\n\u00E9 z\n", encoded(utf16_text, endian),
                        encoded(u"\uFEFF" + utf16_text, endian), encoded(utf32_text, endian),
                        encoded(U"\uFEFF" + utf32_text, endian)});
  }
  EXPECT_EQ(outcome("\xE8 \xE9\n\xE9 z\n"), "3: 1>2 2>0");  // Latin-1.
}

TEST(Storage, ReadsWhatStraddlesTwoChunks) {
  const std::string tail = "\r\r\n10\u00A020\r\n20 30\r\r30 40\n5\n";
  for (std::size_t before = 0; before <= tail.size(); ++before) {
    const std::string comment(io::chunk_bytes - before, '#');
    EXPECT_THAT(outcome(comment + tail), is_error(6, "found one in '5'")) << before;
    const std::u16string wide(io::chunk_bytes / 2 - before, u'#');
    EXPECT_EQ(outcome(encoded(wide + u"\n\U0001F600 a\na \U0001F600\n", Endian::big)),
              "2: 0>1 1>0");
  }
}

TEST(Storage, InflatesGzipInItsVariousForms) {
  const std::string text = "1 2\n2 3\n";
  expect_all_read_as("3: 0>1 1>2",
                     {gzipped(text), gzipped(gzipped(text)), gzipped(utf16(text)),
                      gzipped("1 2\n2") + gzipped("") + gzipped(" 3\n"),
                      gzipped(text) + std::string(100, '\0'), gzipped(text) + "\r\n"});
}

TEST(Storage, RefusesDamagedFiles) {
  const std::string whole = gzipped("1 2\n2 3\n");
  std::string wrong_sum = whole;
  wrong_sum[whole.size() - 8] ^= 1;
  expect_refused({
      {"", 1, "the file is empty"},
      {"\uFEFF", 1, "the file is empty"},
      {gzipped(""), 1, "the file is empty"},
      {whole.substr(0, whole.size() - 1), 3, "gzip stream is truncated"},
      {wrong_sum, 3, "gzip stream is corrupt"},
      {whole + "3 4\n", 3, "gzip stream is corrupt"},
      {utf16("1 2\n2 3") + "4", 2, "truncated inside a character"},
      {utf16("1 2\n") + "\x00\xDC"s, 2, "invalid character"},
      {"1 2\n2 3\n\0\0\0\0"s, 3, "binary"},
      {"\177ELF\2\1\1", 1, "binary"},
  });
}

TEST(Storage, LimitsTheLengthOfALine) {
  const std::string longest(io::max_line_bytes, '#');
  EXPECT_EQ(outcome("1 2\n" + longest + "\n"), "2: 0>1");
  expect_refused({{"1 2\n#" + longest + "\n", 2, "limit of 1048576 bytes"},
                  {gzipped(std::string(3 * io::max_line_bytes, '1')), 1, "limit"}});
}

TEST(Storage, SumsTheBytesAsStored) {
  EXPECT_EQ(load("1 2\n").checksum, "crc32:5c3bbb57");
  const std::string bytes = gzipped("1 2\n") + std::string(3 * io::chunk_bytes, '\0');
  const auto sum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  EXPECT_EQ(load(bytes).checksum, fmt::format("crc32:{:08x}", sum));
}

TEST(Storage, ReadsAPipeThatDeliversAByteAtATime) {
  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  const std::jthread writer([&] {
    for (const char byte : gzipped("1 2\n2 3\n")) EXPECT_EQ(write(ends[1], &byte, 1), 1);
    close(ends[1]);
  });
  EXPECT_EQ(describe(read_graph_file(fmt::format("/dev/fd/{}", ends[0])).graph), "3: 0>1 1>2");
  close(ends[0]);
}

TEST(Storage, SaysWhyAPathCannotBeRead) {
  using testing::ThrowsMessage;
  EXPECT_THAT([] { read_graph_file("/no/such/file"); },
              ThrowsMessage<InputError>(StartsWith("/no/such/file: cannot open the file: No")));
  EXPECT_THAT([] { read_graph_file("/"); }, ThrowsMessage<InputError>(HasSubstr("directory")));
}

}  // namespace
}  // namespace graphbench::io_test
