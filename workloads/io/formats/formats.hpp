// The graph formats: how to tell them apart, and a reader for each.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "workloads/initial_graph.hpp"
#include "workloads/io/building/graph_builder.hpp"
#include "workloads/io/text/fields.hpp"
#include "workloads/io/text/line_reader.hpp"

namespace graphbench::io {

enum class Format : std::uint8_t {
  edges,
  mtx,
  dimacs,
  metis,
  adjacency,
  sif,
  dense,
  tagged,
  ligra
};

inline constexpr std::array<std::string_view, 9> format_names = {
    "edges", "mtx", "dimacs", "metis", "adjacency", "sif", "dense", "tagged", "ligra"};

using Notes = std::vector<std::string>;

// A graph as its file stores it: the edges are in any order, and may repeat.
struct StoredGraph {
  InitialGraph graph;
  bool symmetric = false;  // Each entry stands for both directions.
  std::string columns{};   // Where the ids were found, in words.
  std::string first_edge{};
  std::vector<std::int64_t> integer_ids{};  // Of an edge list, by their vertices' numbers.
};

// What the user has said about the file. The rest is worked out from its first lines.
struct TableOptions {
  std::optional<Format> format;
  std::optional<bool> header;
  std::optional<Delimiter> delimiter;
  std::optional<bool> comments;  // Whether a row that starts like "#tag" is a comment.
  std::optional<std::array<std::string, 2>> columns;
  bool undirected = false;

  // A format or a choice of columns says that the rows are edges, whatever they look like.
  bool vouches_for_rows() const { return format || columns; }
};

// Looks ahead without consuming anything, and refuses formats that would pass for an edge list.
Format detect_format(LineReader& lines, const TableOptions& options);

// Each fails, naming the format, if it is one that is not read. `ahead` are the first lines, and
// `rows` those of them with content.
void refuse_foreign_banner(const LineReader& lines, std::span<const Line> rows);
void refuse_foreign_shape(const LineReader& lines, std::span<const Line> ahead,
                          std::span<const Line> rows);

// The evidence for each. `rows` are the first lines with content, and `is_whole` says that the file
// has no others. METIS needs the blank lines too.
bool is_matrix_market_banner(std::string_view line);
bool is_dimacs_problem(const Fields& fields);
bool is_ligra_banner(const Fields& fields);
bool is_metis(std::span<const Line> lines, bool is_whole);
bool is_adjacency_list(std::span<const Line> rows, bool is_whole);
bool is_tagged(std::span<const Line> rows);
bool may_be_dense_matrix(std::span<const Line> rows, bool is_whole);

// Each reads to the end of the file.
StoredGraph read_edge_list(LineReader& lines, const TableOptions& options, Notes& notes);
StoredGraph read_matrix_market(LineReader& lines, Notes& notes);
StoredGraph read_dimacs(LineReader& lines, Notes& notes);
StoredGraph read_metis(LineReader& lines);
StoredGraph read_ligra(LineReader& lines);
StoredGraph read_adjacency_list(LineReader& lines, const TableOptions& options);
StoredGraph read_sif(LineReader& lines, const TableOptions& options);
StoredGraph read_dense_matrix(LineReader& lines, const TableOptions& options);
StoredGraph read_tagged(LineReader& lines, const TableOptions& options, Notes& notes);

// What the readers share.

// How many lines of title may stand above a header.
inline constexpr std::size_t max_title_lines = 20;

std::string title_note(std::uint64_t line);
std::string undirected_note(std::string_view place);
std::string describe_edge(std::uint64_t line, std::string_view source, std::string_view target);

// Has content, or starts with a name such as #tag and the user has said that it is no comment.
inline bool is_row(std::string_view line, const TableOptions& options) {
  return has_content(line) || (options.comments == false && starts_with_marked_name(line));
}

// An integer by its value, or else a name. Fails for an id that a spreadsheet has destroyed.
VertexId parse_vertex_id(const LineReader& lines, std::string_view id);

// The coming lines with content.
std::vector<Line> content_ahead(LineReader& lines);

// The delimiter of a format whose rows have any width.
Delimiter list_delimiter(std::span<const Line> rows);

// A row that owns its cells, for comparing the first rows with each other.
struct SampleRow {
  Line line;
  std::vector<std::string> cells;  // Without the empty ones at the end.

  std::size_t size() const { return cells.size(); }
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

std::vector<SampleRow> split_rows(std::span<const Line> rows, Delimiter delimiter);

}  // namespace graphbench::io
