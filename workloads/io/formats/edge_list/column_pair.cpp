#include "workloads/io/formats/edge_list/column_pair.hpp"

#include <functional>

namespace graphbench::io {

std::size_t shared_values(const ColumnProfile& one, const ColumnProfile& other,
                          std::int64_t shift) {
  return static_cast<std::size_t>(std::ranges::count_if(one.values, [&](std::int64_t value) {
    return std::ranges::binary_search(other.values, value + shift);
  }));
}

std::size_t distinct_pairs(const ColumnProfile& one, const ColumnProfile& other) {
  std::vector<std::pair<std::int64_t, std::int64_t>> pairs(one.cells.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {one.cells[i], other.cells[i]};
  std::ranges::sort(pairs);
  return pairs.size() - std::ranges::unique(pairs).size();
}

bool has_loops(const ColumnProfile& one, const ColumnProfile& other) {
  return !std::ranges::equal(one.cells, other.cells, std::not_equal_to());
}

bool collapses(const ColumnProfile& one, const ColumnProfile& other) {
  const std::size_t pairs = distinct_pairs(one, other);
  return 2 * pairs <= one.cells.size() &&
         10 * pairs <= 11 * std::max(one.values.size(), other.values.size());
}

bool avoids_repeats(const ColumnProfile& one, const ColumnProfile& other) {
  const auto rows = static_cast<double>(one.cells.size());
  constexpr double several = 4;
  return one.equal_pairs * other.equal_pairs >= several * rows * (rows - 1) / 2 &&
         distinct_pairs(one, other) == one.cells.size();
}

bool is_interval(const ColumnProfile& start, const ColumnProfile& end) {
  if (!start.holds_integers || !end.holds_integers) return false;
  const std::int64_t close = (end.values.back() - start.values.front()) / 16;
  std::size_t close_rows = 0;
  for (std::size_t row = 0; row < start.cells.size(); ++row) {
    if (start.cells[row] > end.cells[row]) return false;
    if (end.cells[row] - start.cells[row] <= close) ++close_rows;
  }
  return has_loops(start, end) || 2 * close_rows > start.cells.size();
}

// Each row is a new vertex and an earlier one.
bool is_tree(const ColumnProfile& children, const ColumnProfile& parents) {
  return children.never_repeats() && !children.is_property && !parents.is_property &&
         children.prefix == parents.prefix && !children.numbers.empty() &&
         std::ranges::equal(parents.numbers, children.numbers, std::less()) &&
         std::ranges::min(parents.numbers) >= std::ranges::min(children.numbers) - 1;
}

// Each row starts where the one above it ends, and the first where the last does.
bool is_ring(const ColumnProfile& sources, const ColumnProfile& targets) {
  std::vector<std::int64_t> next = sources.cells;
  std::ranges::rotate(next, next.begin() + 1);
  return sources.never_repeats() && next == targets.cells;
}

bool is_star(const ColumnProfile& leaves, const ColumnProfile& hub) {
  return leaves.never_repeats() && !leaves.is_property && !hub.is_property &&
         hub.values.size() == 1 && leaves.holds_integers == hub.holds_integers;
}

// The hubs are numbered apart from the leaves, as users would not be from row numbers.
bool are_few_stars(const ColumnProfile& leaves, const ColumnProfile& hubs) {
  return leaves.holds_integers && hubs.holds_integers && leaves.is_counter && !leaves.may_be_time &&
         hubs.has_few_values() &&
         (hubs.values.back() < leaves.values.front() || hubs.values.front() > leaves.values.back());
}

}  // namespace graphbench::io
