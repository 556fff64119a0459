#include "workloads/io/formats/edge_list/doubts.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

bool share_a_value(Sample rows, std::size_t one, std::size_t other) {
  const Values values = values_in(rows, one);
  return std::ranges::any_of(rows,
                             [&](const SampleRow& row) { return values.contains(row[other]); });
}

// Many rows hold, beyond their second cell, a name that other rows have as an id.
bool names_recur(Sample rows) {
  Values ids = values_in(rows, 0);
  ids.merge(values_in(rows, 1));
  Values recurring;
  std::size_t rows_with_one = 0;
  for (const SampleRow& row : rows) {
    bool has_one = false;
    for (const std::string_view cell : std::span(row.cells).subspan(2)) {
      if (!is_name_cell(cell) || cell == row[0] || cell == row[1] || !ids.contains(cell)) continue;
      recurring.insert(cell);
      has_one = true;
    }
    rows_with_one += has_one ? 1 : 0;
  }
  constexpr std::size_t beyond_chance = 8;
  return 3 * rows_with_one >= rows.size() || recurring.size() >= beyond_chance;
}

// Rows of one width whose cells all range over the same vertices, as in a regular graph.
bool is_regular_list(Sample rows) {
  const std::size_t width = rows[0].size();
  if (width < 4 || rows.size() < width) return false;
  const bool repeats_a_cell = std::ranges::any_of(rows, [](const SampleRow& row) {
    return Values(row.cells.begin(), row.cells.end()).size() < row.size();
  });
  if (repeats_a_cell) return false;
  const std::int64_t highest = std::max(highest_in(rows, 0), highest_in(rows, 1));
  for (std::size_t column = 2; column < width; ++column) {
    const std::int64_t own = highest_in(rows, column);
    if (2 * own < highest || own > highest + highest / 4) return false;
  }
  return true;
}

}  // namespace

// A choice of columns would lose every target of a row but the first.
void refuse_sif(const LineReader& lines, Sample rows) {
  const Values relations = values_in(rows, 1);
  const bool are_sif_types = std::ranges::all_of(relations, [](std::string_view word) {
    return is_any_word(word, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"});
  });
  const auto [narrowest, widest] = std::ranges::minmax_element(rows, {}, &SampleRow::size);
  const bool lists_targets = narrowest->size() < widest->size() && all_in(rows, 1, is_name_cell) &&
                             !share_a_value(rows, 0, 1) && share_a_value(rows, 0, 2) &&
                             !share_a_value(rows, 1, 3) && share_a_value(rows, 2, 3);
  if (narrowest->size() < 3 || (!are_sif_types && !lists_targets)) return;
  lines.fail_at(rows[0].line.number,
                "expected two ids side by side, found {} between them; pass --graph-format sif",
                excerpt(rows[0][1]));
}

void refuse_spaced_names(const LineReader& lines, Sample rows) {
  if (in_most(rows, [](const auto& row) { return is_integer(row[0]) && is_integer(row[1]); }))
    return;
  const auto words = [](const SampleRow& row) {
    return static_cast<std::size_t>(
        std::find_if_not(row.cells.begin() + 2, row.cells.end(), is_name_cell) - row.cells.begin());
  };
  const SampleRow& longest = *std::ranges::max_element(rows, {}, words);
  if (words(longest) == 2) return;
  const bool is_ragged = std::ranges::any_of(rows, [&](const SampleRow& row) {
    return words(row) != words(longest) && row.size() != longest.size();
  });
  // NetworkX writes an edge's attributes right after its two ends.
  const bool has_dictionary = longest[words(longest)].starts_with('{');
  const bool has_two_full_names =
      words(longest) > 3 && share_a_value(rows, 0, 2) && share_a_value(rows, 1, 3);
  if (!is_ragged && !has_dictionary && !has_two_full_names) return;
  lines.fail_at(
      longest.line.number,
      "{} has more than two names; if names hold spaces, quote them or separate the "
      "columns with tabs; otherwise pass --graph-format adjacency, or --graph-columns A,B",
      excerpt(longest.line.text));
}

void refuse_neighbour_lists(const LineReader& lines, Sample rows) {
  const bool integers = all_in(rows, 0, is_integer) && all_in(rows, 1, is_integer);
  std::set<std::size_t> widths;
  std::int64_t lowest_extra = std::numeric_limits<std::int64_t>::max();
  for (const SampleRow& row : rows) {
    widths.insert(row.size());
    for (std::size_t column = 2; column < row.size(); ++column) {
      if (!(integers ? is_integer(row[column]) : is_name_cell(row[column]))) return;
      lowest_extra = std::min(lowest_extra, number_in(row, column));
    }
  }
  const bool has_row_per_vertex = values_in(rows, 0).size() == rows.size();
  bool is_suspect = widths.size() > 2;
  if (!integers) {
    is_suspect =
        is_suspect || ((widths.size() > 1 || share_a_value(rows, 0, 1)) && names_recur(rows));
  } else if (widths.size() == 2) {  // Perhaps only some edges have a weight or a time.
    is_suspect = has_row_per_vertex &&
                 lowest_extra <= 10 * std::max(highest_in(rows, 0), highest_in(rows, 1));
  } else if (widths.size() == 1) {
    is_suspect = has_row_per_vertex && is_regular_list(rows);
  }
  if (!is_suspect) return;
  lines.fail_at(
      widest(rows).line.number,
      "{} seems to list more than two vertices{}; pass --graph-format adjacency or metis "
      "if rows list neighbours, or --graph-format edges or --graph-columns A,B if each is one edge",
      excerpt(widest(rows).line.text), widths.size() > 1 ? ", and the rows differ in width" : "");
}

void refuse_vertex_section(const LineReader& lines, const InitialGraph& graph, Gap gap) {
  constexpr std::size_t beyond_chance = 4;
  if (gap.rows_above < beyond_chance || gap.rows_above + 1 >= graph.edges.size()) return;
  const auto above = std::span(graph.edges).first(gap.rows_above);
  const auto below = std::span(graph.edges).subspan(gap.rows_above + 1);  // Past any header.
  std::vector<bool> is_listed(graph.vertices);
  for (const Arc row : above) {
    if (is_listed[row.source]) return;
    is_listed[row.source] = true;
  }
  const auto joins_listed = [&](Arc arc) { return is_listed[arc.source] && is_listed[arc.target]; };
  if (!std::ranges::all_of(below, joins_listed)) return;

  // A ring or a tree also has a row for each vertex, but its targets are vertices and not labels.
  std::size_t reached = 0;
  for (const Arc row : above) {
    if (row.target == row.source || !is_listed[row.target]) continue;
    is_listed[row.target] = false;
    ++reached;
  }
  const bool is_tree =
      reached > 0 && std::ranges::all_of(above, [](Arc row) { return row.target < row.source; });
  if (is_tree || 2 * reached > above.size()) return;
  lines.fail_at(gap.line,
                "the {} rows above this line look like a table of vertices, not edges; delete "
                "them, or this line if they are edges",
                above.size());
}

}  // namespace graphbench::io
