// libFuzzer target. Whatever the bytes, each reader returns a well-formed result or throws an
// InputError of one line with a place. The input's last byte chooses the options.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <string>
#include <string_view>

#include "workloads/input_error.hpp"
#include "workloads/io/graph_file.hpp"
#include "workloads/io/trace_file.hpp"

namespace graphbench {
namespace {

void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "violated: %s\n", property);
  std::abort();
}

std::string store(const std::uint8_t* data, std::size_t size) {
  static const int descriptor = memfd_create("input", 0);
  require(ftruncate(descriptor, 0) == 0 &&
              pwrite(descriptor, data, size, 0) == static_cast<ssize_t>(size),
          "the input is stored");
  return "/proc/self/fd/" + std::to_string(descriptor);
}

// Text ends in a byte below 0x80, so seed files get the defaults.
GraphFileOptions options_from(unsigned byte) {
  if (byte < 0x80) return {};
  constexpr std::array formats = {"edges", "mtx",   "dimacs", "metis", "adjacency",
                                  "sif",   "dense", "tagged", "ligra"};
  constexpr std::array delimiters = {"comma", "semicolon", "tab", "pipe", "space"};
  GraphFileOptions options{.undirected = byte % 2 == 1};
  if (byte / 2 % 2 == 1) options.format = formats[byte / 4 % formats.size()];
  if (byte % 5 < 2) options.header = byte % 5 == 0 ? "yes" : "no";
  if (byte % 3 == 0) options.delimiter = delimiters[byte / 3 % 5];
  if (byte % 7 == 0) options.comments = "no";
  if (byte % 11 < 2) options.columns = byte % 11 == 0 ? "3,1" : "a,2";
  if (byte % 13 == 0) options.member = "a";
  return options;
}

void check_graph(const std::string& path, const GraphFileOptions& options) {
  const auto [vertices, edges] = read_graph_file(path, options).graph;
  require(vertices > 0, "a graph has vertices");
  require(std::ranges::adjacent_find(edges, std::greater_equal()) == edges.end(),
          "edges are sorted and distinct");
  for (const Arc arc : edges) {
    require(arc.source < vertices && arc.target < vertices, "edges join vertices");
    require(!options.undirected || std::ranges::binary_search(edges, Arc{arc.target, arc.source}),
            "undirected edges are mirrored");
  }
}

void check_trace(const std::string& path) {
  for (const Operation& operation : read_trace_file(path)) {
    require(index_of(operation.kind) < op_kind_count, "operations are known");
    require(is_edge_op(operation.kind) || operation.v == 0, "a vertex operation has one key");
  }
}

void accept_refusal(const std::string& path, bool is_packed, const std::function<void()>& check) {
  try {
    check();
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    const bool names_only_the_file = message.find("archive") != std::string_view::npos || is_packed;
    require(message.starts_with(path + ":") &&
                (std::atoi(&message[path.size() + 1]) > 0 || names_only_the_file),
            "an error names the file, and the line of a text file");
    require((is_packed || message.size() < 600) &&
                message.find_first_of("\r\n") == std::string_view::npos,
            "an error is one short line");
  }
}

}  // namespace
}  // namespace graphbench

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace graphbench;
  const unsigned last = size > 0 ? data[size - 1] : 0;
  const std::string path = store(data, last < 0x80 ? size : size - 1);
  // Compressed files and archives hold control characters, and text does not.
  const bool is_packed =
      std::any_of(data, data + size, [](std::uint8_t byte) { return byte < '\t'; });
  accept_refusal(path, is_packed, [&] { check_graph(path, options_from(last)); });
  accept_refusal(path, is_packed, [&] { check_trace(path); });
  return 0;
}
