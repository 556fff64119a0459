// Works out from an edge list's first rows how it is laid out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "workloads/io/formats/edge_list/columns.hpp"
#include "workloads/io/formats/formats.hpp"

namespace graphbench::io {

struct EdgeListLayout {
  Delimiter delimiter = Delimiter::space;
  bool delimiter_is_given = false;
  bool integer_ids = false;  // In most rows.
  std::size_t columns = 2;   // In the first row of edges.
  IdColumns ids;
  std::uint64_t header_line = 0;  // 0 if there is none.
  std::uint64_t first_edge_line = 0;

  // The first row is two words, and a header unless one of them turns up again as a vertex.
  bool first_edge_in_doubt = false;
};

EdgeListLayout detect_layout(LineReader& lines, const TableOptions& options, Notes& notes);

// The steps of detect_layout.

// `rows` are lines with content, a title and a header included.
Delimiter detect_delimiter(const LineReader& lines, std::span<const Line> rows, Notes& notes);

// The delimiter under which the row starts with two integers, if there is one.
std::optional<Delimiter> integer_pair_delimiter(std::string_view row);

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
