// Files whose rows hold a vertex and any number of its neighbours:
//
//   1 2 3       1: 2, 3       ann knows bob cy    (SIF, whose second field names the relation)
#include <algorithm>
#include <set>

#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// The colon of "1:2 3" or "ann: bob" ends the vertex. That of "chr1:500" is part of a name.
std::size_t find_colon(std::string_view row) {
  const std::size_t colon = row.find(':');
  if (colon == std::string_view::npos || colon == 0) return std::string_view::npos;
  const std::string_view vertex = trim(row.substr(0, colon));
  const std::string_view rest = row.substr(colon + 1);
  const bool ends_vertex =
      rest.empty() || is_blank(rest.front()) || (is_integer(vertex) && !contains(rest, ':'));
  return ends_vertex && Fields(vertex, Delimiter::any).size() == 1 ? colon : std::string_view::npos;
}

bool all_have_colons(std::span<const Line> rows) {
  return !rows.empty() && std::ranges::all_of(rows, [](const Line& row) {
    return find_colon(row.text) != std::string_view::npos;
  });
}

class NeighbourRows {
 public:
  // Neighbours start at the field `first_neighbour`.
  NeighbourRows(LineReader& lines, const TableOptions& options, std::size_t first_neighbour)
      : lines_(lines), options_(options), first_neighbour_(first_neighbour) {}

  StoredGraph read(Delimiter delimiter, bool has_colons, std::string columns) && {
    bool is_header = options_.header.value_or(false);
    while (lines_.next()) {
      const std::string_view text = lines_.text();
      if (!is_row(text, options_) || std::exchange(is_header, false)) continue;
      if (has_colons) {
        const std::size_t colon = find_colon(text);
        if (colon == std::string_view::npos)
          lines_.fail("expected 'VERTEX:', found {}", excerpt(text));
        fields_.split(text.substr(colon + 1), delimiter);
        add_row(Fields(text.substr(0, colon), delimiter)[0], 0);
      } else {
        fields_.split(text, delimiter);
        if (fields_.filled_size() > 1 && fields_.filled_size() <= first_neighbour_) {
          lines_.fail("expected 'SOURCE RELATION TARGET...', found {}", excerpt(text));
        }
        add_row(fields_[0], first_neighbour_);
      }
    }
    InitialGraph graph = std::move(builder_).finish();
    if (graph.vertices == 0) lines_.fail("the file holds no vertices");
    return {.graph = std::move(graph), .columns = std::move(columns), .first_edge = first_edge_};
  }

 private:
  void add_row(std::string_view vertex, std::size_t first) {
    const VertexId source = parse_vertex_id(lines_, vertex);
    builder_.add_vertex(source);
    for (std::size_t i = first; i < fields_.size(); ++i) {
      const std::string_view id = fields_[i];
      if (id.empty() || (i == first && id == "->")) continue;
      const VertexId target = parse_vertex_id(lines_, id);
      if (std::holds_alternative<std::int64_t>(source) &&
          std::holds_alternative<std::string_view>(target) && !is_letter(id.front()) &&
          !is_integer(id)) {
        lines_.fail(
            "expected a neighbour, found {}; an adjacency list holds no weights or brackets",
            excerpt(id));
      }
      if (first_edge_.empty()) first_edge_ = describe_edge(lines_.number(), vertex, id);
      builder_.add_edge(source, target);
    }
  }

  LineReader& lines_;
  const TableOptions& options_;
  std::size_t first_neighbour_;
  Fields fields_;
  GraphBuilder builder_;
  std::string first_edge_;
};

}  // namespace

// Without colons it takes rows of many widths, and one row for each vertex.
bool is_adjacency_list(std::span<const Line> rows, bool is_whole) {
  if (all_have_colons(rows)) return true;
  std::set<std::int64_t> vertices;
  std::set<std::int64_t> neighbours;
  std::set<std::size_t> widths;
  bool may_give_degrees = true;  // As in "VERTEX DEGREE NEIGHBOUR...".
  for (const SampleRow& row : split_rows(rows, Delimiter::any)) {
    std::set<std::int64_t> in_row;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto id = parse_integer(row[i]);
      if (!id || !(i == 0 ? vertices : in_row).insert(*id).second) return false;
    }
    neighbours.merge(in_row);
    widths.insert(row.size());
    may_give_degrees = may_give_degrees && parse_integer(row[1]) == std::ssize(row.cells) - 2;
  }
  const bool may_give_weights =
      std::ranges::all_of(widths, [](std::size_t w) { return w % 2 == 1; });
  if (widths.size() < 3 || may_give_degrees || may_give_weights) return false;
  if (is_whole) return std::ranges::includes(vertices, neighbours);
  return *vertices.begin() >= 0 && *vertices.rbegin() - *vertices.begin() < std::ssize(vertices);
}

StoredGraph read_adjacency_list(LineReader& lines, const TableOptions& options) {
  std::vector<Line> rows = content_ahead(lines);
  if (options.header == true && !rows.empty()) rows.erase(rows.begin());
  const bool has_colons = all_have_colons(rows);
  if (has_colons) {
    for (Line& row : rows) row.text.remove_prefix(find_colon(row.text) + 1);
  }
  return NeighbourRows(lines, options, 1)
      .read(options.delimiter.value_or(list_delimiter(rows)), has_colons,
            "each row is a vertex and its neighbours");
}

// By SIF's own rule, tabs separate the fields if there are any, and names may then hold spaces.
StoredGraph read_sif(LineReader& lines, const TableOptions& options) {
  const bool has_tabs = std::ranges::any_of(
      content_ahead(lines), [](const Line& row) { return contains(row.text, '\t'); });
  return NeighbourRows(lines, options, 2)
      .read(options.delimiter.value_or(has_tabs ? Delimiter::tab : Delimiter::space), false,
            "sources in column 1, targets from column 3 on");
}

}  // namespace graphbench::io
