// Files made from strings, and short ways to say what the readers should make of them.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "workloads/input_error.hpp"
#include "workloads/io/graph_file.hpp"

namespace graphbench::io_test {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

// Lives in memory, so tests leave nothing behind.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view bytes) : descriptor_(memfd_create("scratch", 0)) {
    EXPECT_EQ(write(descriptor_, bytes.data(), bytes.size()), std::ssize(bytes));
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { close(descriptor_); }

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

inline GraphFile load(std::string_view bytes, const GraphFileOptions& options = {}) {
  return read_graph_file(ScratchFile(bytes).path(), options);
}

// "3: 0>1 1>2" has three vertices and two edges.
inline std::string describe(const InitialGraph& graph) {
  std::string text = fmt::format("{}:", graph.vertices);
  for (const Arc arc : graph.edges) text += fmt::format(" {}>{}", arc.source, arc.target);
  return text;
}

// What `read` returns for a file, or its error with "FILE" for the path.
template <class Read>
std::string outcome_of(std::string_view bytes, Read read) {
  const ScratchFile file(bytes);
  try {
    return read(file.path());
  } catch (const InputError& error) {
    std::string message = error.what();
    return message.starts_with(file.path()) ? message.replace(0, file.path().size(), "FILE")
                                            : message;
  }
}

inline std::string outcome(std::string_view bytes, const GraphFileOptions& options = {}) {
  return outcome_of(bytes, [&](const std::string& path) {
    return describe(read_graph_file(path, options).graph);
  });
}

inline void expect_all_read_as(std::string_view graph, std::initializer_list<std::string> files) {
  for (const std::string& file : files) EXPECT_EQ(outcome(file), graph) << file.substr(0, 200);
}

inline constexpr std::string_view path_graph = "3: 0>1 1>2";

struct Refusal {
  std::string file;
  int line;
  std::string cause;  // Part of it.
};

inline testing::Matcher<std::string> is_error(int line, const std::string& cause) {
  return testing::AllOf(StartsWith(fmt::format("FILE:{}: ", line)), HasSubstr(cause),
                        testing::Not(HasSubstr("\n")));
}

inline void expect_refused(std::initializer_list<Refusal> refusals) {
  for (const auto& [file, line, cause] : refusals) {
    EXPECT_THAT(outcome(file), is_error(line, cause)) << file.substr(0, 200);
  }
}

// The "2,3" of an error that advises --graph-columns 2,3.
inline std::optional<std::string> advised_columns(const std::string& error) {
  constexpr std::string_view option = "pass --graph-columns ";
  const std::size_t found = error.find(option);
  if (found == std::string::npos) return std::nullopt;
  const std::size_t start = found + option.size();
  return error.substr(start, error.find_first_of(", ", error.find(',', start) + 1) - start);
}

inline std::string gzipped(std::string text) {
  z_stream stream{};
  EXPECT_EQ(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY), Z_OK);
  std::string bytes(deflateBound(&stream, text.size()) + 32, '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

enum class Endian { little, big };

// The bytes of UTF-16 or UTF-32 text.
template <class Unit>
std::string encoded(const std::basic_string<Unit>& text, Endian endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> 8 * (endian == Endian::big ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

inline std::string utf16(std::string_view ascii, Endian endian = Endian::little) {
  return encoded(std::u16string(u"\uFEFF"), endian) +
         encoded(std::u16string(ascii.begin(), ascii.end()), endian);
}

}  // namespace graphbench::io_test
