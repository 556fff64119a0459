// A graph whose header gives its size, as in Matrix Market and DIMACS, and is held to it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "workloads/io/formats/formats.hpp"

namespace graphbench::io {

struct DeclaredSize {
  std::uint64_t sources = 0;  // Ids run from 1 to this.
  std::uint64_t targets = 0;
  std::uint64_t entries = 0;
};

// Parses one of the counts on the current line.
std::uint64_t parse_count(const LineReader& lines, std::string_view field, std::string_view what);

// The vertex, from 0, for an id on the current line, which must be between 1 and `last`.
std::uint32_t parse_vertex(const LineReader& lines, std::string_view id, std::uint64_t last,
                           std::uint64_t header_line);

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

  const InitialGraph& so_far() const { return graph_; }
  void expect_entries(std::uint64_t entries) { size_.entries = entries; }

  // The reader is at the end of the file.
  StoredGraph finish(bool symmetric) &&;

 private:
  const LineReader& lines_;
  DeclaredSize size_;
  std::uint64_t header_line_;
  std::size_t first_id_;
  std::size_t values_;
  InitialGraph graph_;
  std::string first_edge_;
};

}  // namespace graphbench::io
