// Formats that are not read, but whose lines would pass for edges. docs/graph-files.md has a line
// that converts each.
#include <algorithm>
#include <set>

#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

struct ForeignBanner {
  std::string_view start;  // In lower case.
  std::string_view name;
};

constexpr ForeignBanner banners[] = {
    {"<!doctype", "a web page"},
    {"<html", "a web page"},
    {"<?xml", "XML"},
    {"<graphml", "GraphML"},
    {"<gexf", "GEXF"},
    {"{", "JSON"},
    {"[", "JSON"},
    {"(", "a list of tuples"},
    {"*vertices", "Pajek"},
    {"*network", "Pajek"},
    {"graph [", "GML"},
    {"creator \"", "GML"},
    {"digraph ", "DOT"},
    {"graph {", "DOT"},
    {"nodedef>", "GDF"},
    {"edgedef>", "GDF"},
    {"@prefix ", "Turtle"},
    {"version https://git-lfs", "a Git LFS pointer"},
};

// "DL N=12", on one line or on two.
bool is_ucinet(std::span<const Line> rows) {
  std::string start = lowercase(rows.front().text) + lowercase(rows[rows.size() > 1 ? 1 : 0].text);
  std::erase_if(start, [](char c) { return is_blank(c) || c == ','; });
  return is_word(Fields(rows.front().text, Delimiter::any)[0], "dl") && contains(start, '=');
}

// <subject> <predicate> <object> .
bool is_ntriples(std::string_view row) {
  return (row.starts_with('<') || row.starts_with("_:")) && trim(row).ends_with('.') &&
         Fields(row, Delimiter::space)[1].starts_with('<');
}

// A row "VERTEX DEGREE", then a row "NEIGHBOUR {ATTRIBUTES}" for each edge.
bool is_neighbour_with_attributes(const Line& row) {
  const Fields fields(row.text, Delimiter::any);
  return fields[1] == "{}" || fields[1].starts_with("{'");
}

// A line "# VERTEX", then a row "NEIGHBOUR [WEIGHT]" for each edge. In an edge list with such
// comments, a source comes twice between them, or the comments are words above integers.
bool is_lgl(std::span<const Line> lines) {
  std::size_t signs = 0;
  bool has_integer_ids = false;
  std::set<std::string> neighbours;
  for (const Line& line : lines) {
    const Fields fields(skip_any(line.text, "# "), Delimiter::space);
    if (line.text.starts_with("# ") && fields.size() == 1) {
      has_integer_ids = is_integer(fields[0]);
      neighbours.clear();
      ++signs;
    } else if (signs == 0 || fields.size() > 2 || is_integer(fields[0]) != has_integer_ids ||
               (fields.size() == 2 && !is_number(fields[1])) || is_comment(line.text) ||
               Fields(line.text, Delimiter::any).size() != fields.size() ||
               !neighbours.emplace(fields[0]).second) {
      return false;
    } else if (!is_integer(fields[1])) {
      ++signs;
    }
  }
  return signs > 1;
}

// PyTorch Geometric's edge_index: a row of sources, a row of targets, and perhaps one of weights.
bool is_on_its_side(std::span<const Line> lines) {
  if (lines.size() < 2 || lines.size() > 3) return false;
  const std::vector<SampleRow> rows = split_rows(lines, Delimiter::any);
  const auto width = std::ssize(rows[0].cells);
  const auto all_ids_are = [&](auto holds) {
    return std::ranges::all_of(rows[0].cells, holds) && std::ranges::all_of(rows[1].cells, holds);
  };
  const auto is_small = [&](const std::string& id) {
    return parse_integer(id).value_or(width + 1) <= width;
  };
  return rows[1].size() == rows[0].size() && all_ids_are(is_integer) &&
         (width > 2 * std::ssize(rows) + 1 ||
          (width > 3 && rows.size() == 2 && all_ids_are(is_small)));
}

[[noreturn]] void refuse(const LineReader& lines, const Line& first, std::string_view name,
                         std::string_view hint = "") {
  lines.fail_at(first.number,
                "this looks like {}, which is not a format that graphbench reads; convert it, as "
                "docs/graph-files.md shows{}",
                name, hint);
}

}  // namespace

void refuse_foreign_banner(const LineReader& lines, std::span<const Line> rows) {
  const Line& first = rows.front();
  const std::string_view second = rows.size() > 1 ? rows[1].text : "";
  const bool is_named_below = first.text.starts_with("<?xml") &&
                              (second.starts_with("<graphml") || second.starts_with("<gexf"));
  const std::string text = lowercase(trim(is_named_below ? second : first.text));
  for (const auto& [start, name] : banners) {
    if (!text.starts_with(start)) continue;
    refuse(
        lines, first, name,
        start.size() > 1 ? "" : ". If a name starts with that bracket, pass --graph-format edges");
  }
}

void refuse_foreign_shape(const LineReader& lines, std::span<const Line> ahead,
                          std::span<const Line> rows) {
  const Line& first = rows.front();
  if (is_ucinet(rows)) refuse(lines, first, "UCINET DL");
  if (is_ntriples(first.text)) refuse(lines, first, "N-Triples");
  if (is_lgl(ahead)) refuse(lines, ahead.front(), "LGL");
  if (is_on_its_side(rows)) refuse(lines, first, "a row of sources above a row of targets");
  if (std::ranges::any_of(rows, is_neighbour_with_attributes)) {
    refuse(lines, first, "NetworkX's multiline adjacency list");
  }
}

}  // namespace graphbench::io
