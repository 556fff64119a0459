// Tells the title and the header of an edge list from its first edges.
#pragma once

#include <cstddef>
#include <span>

#include "workloads/io/fields.hpp"
#include "workloads/io/line_reader.hpp"

namespace graphbench::io {

// The rows above the edges: `titles` of them, then perhaps a header.
struct Preamble {
  std::size_t titles = 0;
  bool has_header = false;
  bool first_edge_in_doubt = false;

  std::size_t size() const { return titles + (has_header ? 1 : 0); }
};

// `rows` are the first lines with content, at least one.
Preamble find_preamble(const LineReader& lines, std::span<const Line> rows, Delimiter delimiter,
                       bool header_is_promised);

[[noreturn]] void fail_ambiguous_header(const LineReader& lines, const Line& row);

}  // namespace graphbench::io
