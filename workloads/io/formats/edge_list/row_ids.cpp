// Tells "ID SOURCE TARGET" from "SOURCE TARGET WEIGHT" by the values. Both can have a first column
// that counts up: a path, a star or a tree has one edge from each vertex.
#include <cstdlib>

#include "workloads/io/formats/edge_list/doubts.hpp"

namespace graphbench::io {
namespace {

// The "e" of "e7".
std::string_view before_digits(std::string_view cell) {
  return cell.substr(0, cell.find_first_of("0123456789"));
}

// 7, 8, 9 or e7, e8, e9.
bool counts_up(Sample rows) {
  const std::string_view prefix = before_digits(rows[0][0]);
  std::optional<std::int64_t> previous;
  for (const SampleRow& row : rows) {
    const auto number =
        row[0].starts_with(prefix) ? parse_integer(row[0].substr(prefix.size())) : std::nullopt;
    if (!number || *number < 0 || (previous && *number - 1 != *previous)) return false;
    previous = number;
  }
  return true;
}

bool is_path(Sample rows) {
  const auto step = [](const SampleRow& row) { return number_in(row, 1) - number_in(row, 0); };
  const std::int64_t usual = step(rows[1]);
  return usual != 0 && std::abs(usual) <= std::ssize(rows) / 2 &&
         in_most(rows, [&](const SampleRow& row) { return step(row) == usual; });
}

// Each row is a vertex and its parent, which is the root or an earlier vertex.
bool is_tree(Sample rows) {
  const std::int64_t root = number_in(rows[0], 0) - 1;
  const auto parent = [](const SampleRow& row) { return number_in(row, 1); };
  return !std::ranges::is_sorted(rows, {}, parent) &&
         std::ranges::all_of(rows, [&](const auto& row) {
           return parent(row) >= root && parent(row) < number_in(row, 0);
         });
}

// Weights stay below the vertices' numbers, and times above them.
bool third_column_spans_the_vertices(Sample rows) {
  const std::int64_t highest = highest_in(rows, 1);
  return 2 * highest_in(rows, 2) >= highest && std::ranges::any_of(rows, [&](const auto& row) {
           return number_in(row, 2) <= 2 * highest + 1;
         });
}

bool has_loop(Sample rows, std::size_t source) {
  return std::ranges::any_of(rows, [&](const auto& row) { return row[source] == row[source + 1]; });
}

bool starts_with_row_ids(Sample rows) {
  if (rows.size() < 2 || values_in(rows, 0).size() < rows.size()) return false;
  if (all_in(rows, 1, is_name_cell) && all_in(rows, 2, is_name_cell)) {
    return counts_up(rows) && before_digits(rows[0][0]) != before_digits(rows[0][1]);
  }
  if (!all_in(rows, 1, is_integer) || !all_in(rows, 2, is_integer)) return false;
  const bool is_star = values_in(rows, 1).size() == 1;
  if (is_star || is_path(rows) || is_tree(rows) || values_in(rows, 2).size() == 1) return false;

  // The two ends of edges draw on the same values.
  const double early = overlap(rows, 0, 1);
  const double late = overlap(rows, 1, 2);
  if (!counts_up(rows))
    return rows.size() >= 8 && late > 0.01 && late > 2 * early &&
           third_column_spans_the_vertices(rows);
  if (rows.size() >= 16) return third_column_spans_the_vertices(rows);
  if (has_loop(rows, 1)) return false;
  return late >= 0.5 ? has_loop(rows, 0) || late > early : late > 0 && early == 0;
}

}  // namespace

void refuse_row_numbers(const LineReader& lines, Sample rows) {
  if (!starts_with_row_ids(rows)) return;
  lines.fail_at(rows[0].line.number,
                "the first column looks like a row or edge id; pass --graph-columns 2,3, or "
                "--graph-columns 1,2 if it holds the sources");
}

}  // namespace graphbench::io
