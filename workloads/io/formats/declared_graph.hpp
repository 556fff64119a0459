// A graph whose header gives its size, as in Matrix Market and DIMACS, and is held to it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "workloads/initial_graph.hpp"
#include "workloads/io/text/fields.hpp"
#include "workloads/io/text/line_reader.hpp"

namespace graphbench::io {

struct DeclaredSize {
  std::uint64_t sources = 0;  // Ids run from 1 to this.
  std::uint64_t targets = 0;
  std::uint64_t entries = 0;
};

// Parses one of the counts on the current line.
std::uint64_t parse_count(const LineReader& lines, std::string_view field, std::string_view what);

// Fails at the current line unless the size is within the limits and could fit in memory.
void check_size(const LineReader& lines, const DeclaredSize& size);

[[noreturn]] void fail_truncated(const LineReader& lines, std::uint64_t header_line,
                                 std::uint64_t declared, std::uint64_t found);

class DeclaredGraph {
 public:
  // The reader is on the header. An entry has two ids from `first_id` on, then `values` values.
  DeclaredGraph(const LineReader& lines, DeclaredSize size, std::size_t first_id,
                std::size_t values);

  void add_entry(const Fields& fields);

  // The reader is at the end of the file.
  InitialGraph finish() &&;

 private:
  std::uint32_t parse_vertex(std::string_view id, std::uint64_t last) const;

  const LineReader& lines_;
  DeclaredSize size_;
  std::uint64_t header_line_;
  std::size_t first_id_;
  std::size_t values_;
  InitialGraph graph_;
};

}  // namespace graphbench::io
