// Works out from an edge list's first rows how it is laid out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "workloads/io/formats/edge_list/claims.hpp"
#include "workloads/io/formats/edge_list/columns.hpp"
#include "workloads/io/formats/edge_list/doubts.hpp"
#include "workloads/io/formats/formats.hpp"

namespace graphbench::io {

struct EdgeListLayout {
  Delimiter delimiter = Delimiter::space;
  bool delimiter_is_given = false;
  bool integer_ids = false;  // In most rows.
  std::size_t columns = 2;   // In the first row of edges.
  IdColumns ids;
  bool separate_id_spaces = false;
  std::string description;        // Of the delimiter and the columns of ids.
  std::uint64_t header_line = 0;  // 0 if there is none.
  std::uint64_t first_edge_line = 0;

  // The first row is two words, and a header unless one of them turns up again as a vertex.
  bool first_edge_in_doubt = false;

  // A header or a name such as #tag has been seen, so a row that starts with # may be an edge.
  bool comments_in_doubt = false;

  std::optional<SizeLine> size_line;

  // The labels, if there are any, of a table whose columns must go through a ColumnContest.
  std::optional<std::vector<std::string>> contested_labels;
};

EdgeListLayout detect_layout(LineReader& lines, const TableOptions& options,
                             const EdgeListClaims& claims, Notes& notes);

// Fails if the comment has the cells of an edge whose source starts with # or %.
void refuse_comment_like_an_edge(const LineReader& lines, const EdgeListLayout& layout,
                                 const Line& comment);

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

// The index of the header, if --graph-columns gives a name.
std::optional<std::size_t> find_named_header(std::span<const Line> rows, Delimiter delimiter,
                                             const std::array<std::string, 2>& columns);

struct TableStart {
  Delimiter delimiter = Delimiter::space;
  Line comment;  // The last one above the table. A line that is absent has the number 0.
  Line header;
  Sample rows;
  bool is_konect = false;
};

struct ColumnChoice {
  IdColumns ids;
  bool separate_id_spaces = false;
  std::string description;
  bool is_contested = false;  // Nothing names the ends, and there are other columns.
};

ColumnChoice choose_columns(const LineReader& lines, const TableOptions& options,
                            const TableStart& table);

}  // namespace graphbench::io
