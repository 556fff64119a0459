#include "workloads/io/formats/edge_list/doubts.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

using Values = std::set<std::string_view>;

// Could be a name, unlike a weight, a date or a dictionary of attributes.
bool is_name_cell(std::string_view cell) {
  return !cell.empty() && is_letter(cell.front()) && !is_missing_value(cell) &&
         !is_any_word(cell, {"inf", "true", "false"});
}

Values values_in(Sample rows, std::size_t column) {
  Values values;
  for (const SampleRow& row : rows) values.insert(row[column]);
  return values;
}

bool all_in(Sample rows, std::size_t column, bool (*is_kind)(std::string_view)) {
  return std::ranges::all_of(rows, [&](const SampleRow& row) { return is_kind(row[column]); });
}

template <class Holds>
bool in_most(Sample rows, Holds holds) {
  return 2 * std::ranges::count_if(rows, holds) > std::ssize(rows);
}

// The share of two columns' values that both have, from 0 to 1.
double overlap(Sample rows, std::size_t one, std::size_t other) {
  Values either = values_in(rows, one);
  Values both = values_in(rows, other);
  either.merge(both);  // Leaves behind what was there already.
  return static_cast<double>(both.size()) / static_cast<double>(either.size());
}

std::int64_t number_in(const SampleRow& row, std::size_t column) {
  constexpr std::int64_t bound = std::int64_t{1} << 56;  // So that the sums below cannot overflow.
  return std::clamp(parse_integer(row[column]).value_or(0), -bound, bound);
}

std::int64_t highest_in(Sample rows, std::size_t column) {
  std::int64_t highest = 0;
  for (const SampleRow& row : rows) highest = std::max(highest, number_in(row, column));
  return highest;
}

// 7, 8, 9 or e7, e8, e9.
bool counts_up(Sample rows) {
  const std::size_t prefix = std::min(rows[0][0].find_first_of("0123456789"), rows[0][0].size());
  std::optional<std::int64_t> previous;
  return std::ranges::all_of(rows, [&](const SampleRow& row) {
    if (!row[0].starts_with(rows[0][0].substr(0, prefix))) return false;
    const auto number = parse_integer(row[0].substr(prefix));
    const bool follows = number && *number >= 0 && (!previous || *number - 1 == *previous);
    previous = number;
    return follows;
  });
}

// With a counter in column 1, whether columns 2 and 3 make better ends than columns 1 and 2.
bool later_columns_are_ends(Sample rows) {
  if (all_in(rows, 1, is_name_cell) && all_in(rows, 2, is_name_cell)) return true;
  if (!all_in(rows, 1, is_integer) || !all_in(rows, 2, is_integer)) return false;
  const auto step = [](const SampleRow& row) { return number_in(row, 1) - number_in(row, 0); };
  const bool is_path = step(rows[1]) != 0 && std::abs(step(rows[1])) <= std::ssize(rows) / 2 &&
                       in_most(rows, [&](const auto& row) { return step(row) == step(rows[1]); });
  const bool is_star = values_in(rows, 1).size() == 1 && rows.size() < 1000;
  if (is_path || is_star || values_in(rows, 2).size() == 1) return false;

  if (constexpr std::size_t many = 16; rows.size() >= many) {
    // Weights stay below the vertices' numbers, and times above them.
    const std::int64_t highest = highest_in(rows, 1);
    return 2 * highest_in(rows, 2) >= highest && std::ranges::any_of(rows, [&](const auto& row) {
             return number_in(row, 2) <= 2 * highest + 1;
           });
  }
  const bool has_loop = std::ranges::any_of(rows, [](const auto& row) { return row[0] == row[1]; });
  const bool has_later_loop =
      std::ranges::any_of(rows, [](const auto& row) { return row[1] == row[2]; });
  const double later = overlap(rows, 1, 2);
  return !has_later_loop && (later >= 0.5 ? has_loop || later > overlap(rows, 0, 1)
                                          : later > 0 && overlap(rows, 0, 1) == 0);
}

// Many rows hold, beyond their second cell, a name that other rows have as an id.
bool names_recur(Sample rows) {
  Values ids = values_in(rows, 0);
  ids.merge(values_in(rows, 1));
  const auto recurring = std::ranges::count_if(rows, [&](const SampleRow& row) {
    return std::any_of(row.cells.begin() + 2, row.cells.end(), [&](std::string_view cell) {
      return is_name_cell(cell) && cell != row[0] && cell != row[1] && ids.contains(cell);
    });
  });
  return 3 * recurring >= std::ssize(rows);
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

const SampleRow& widest(Sample rows) {
  return *std::ranges::max_element(rows, {}, &SampleRow::size);
}

}  // namespace

void refuse_relation_column(const LineReader& lines, Sample rows) {
  if (rows.size() < 2 || std::ranges::any_of(rows, [](const auto& row) {
        return row.size() < 3 || is_number(row[1]);
      })) {
    return;
  }
  const Values relations = values_in(rows, 1);
  const bool joins_names = all_in(rows, 2, is_name_cell);
  const bool joins_integers = all_in(rows, 0, is_integer) && all_in(rows, 2, is_integer);
  const bool are_sif_types = std::ranges::all_of(relations, [](std::string_view word) {
    return is_any_word(word, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"});
  });
  const bool is_relation = are_sif_types ||
                           (relations.size() == 1 && (joins_names || joins_integers)) ||
                           (joins_names && overlap(rows, 0, 2) > 0 && overlap(rows, 0, 1) == 0 &&
                            overlap(rows, 1, 2) == 0 && widest(rows).size() == 3);
  if (!is_relation) return;
  lines.fail_at(
      rows[0].line.number,
      "expected two ids side by side, found {} between them, as in SIF; pass "
      "--graph-format sif or --graph-columns 1,3, or --graph-columns 1,2 if it is a vertex",
      excerpt(rows[0][1]));
}

void refuse_tag_column(const LineReader& lines, Sample rows) {
  if (values_in(rows, 0).size() > 1 || !is_any_word(rows[0][0], {"a", "e", "arc", "edge"})) return;
  if (overlap(rows, 1, 2) == 0 &&
      (is_word(rows[0][0], "a") || !all_in(rows, 1, is_integer) || !all_in(rows, 2, is_integer)))
    return;
  lines.fail_at(
      rows[0].line.number,
      "every row starts with the tag {}; pass --graph-columns 2,3, or --graph-columns 1,2 "
      "if it is a vertex",
      excerpt(rows[0][0]));
}

void refuse_row_numbers(const LineReader& lines, Sample rows) {
  if (rows.size() < 2 || !counts_up(rows) || !later_columns_are_ends(rows)) return;
  lines.fail_at(rows[0].line.number,
                "the first column counts the rows, like an edge id; pass --graph-columns 2,3, or "
                "--graph-columns 1,2 if it holds the sources");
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
  if (!is_ragged && !longest[words(longest)].starts_with('{') && !names_recur(rows)) return;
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
    is_suspect = is_suspect || names_recur(rows);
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

}  // namespace graphbench::io
