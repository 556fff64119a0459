// Square matrices written out in full, with or without labels. Every cell but a zero is an edge.
//
//   0 1       ,ann,bob
//   1 0       ann,0,1
//             bob,1,0
#include <algorithm>
#include <cmath>

#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

std::optional<double> parse_cell(std::string_view cell) {
  const auto value = to_number<double>(cell.starts_with('+') ? cell.substr(1) : cell);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

// The first row names the columns as the first column names the rows.
bool has_matching_labels(std::span<const SampleRow> rows, bool is_whole) {
  if (rows.size() < 3 || rows[1].size() < 3) return false;
  const std::size_t size = rows[1].size() - 1;
  if (rows[0].size() != size && rows[0].size() != size + 1) return false;
  if (is_whole ? rows.size() != size + 1 : rows.size() > size + 1) return false;
  if (rows[0].size() > size && is_number(rows[0][0])) return false;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].size() != size + 1) return false;
    if (rows[i][0] != rows[0][rows[0].size() - size + i - 1] || !parse_cell(rows[i][1]))
      return false;
  }
  return true;
}

}  // namespace

// Three weighted edges are a square of numbers too, so a small square needs further evidence.
bool may_be_dense_matrix(std::span<const Line> lines, bool is_whole) {
  const std::vector<SampleRow> sample = split_rows(lines, list_delimiter(lines));
  if (has_matching_labels(sample, is_whole)) return true;
  std::span<const SampleRow> rows = sample;
  if (!rows.empty() && !parse_cell(rows[0][1])) rows = rows.subspan(1);
  if (rows.size() < 3 || rows[0].size() < 3) return false;

  const std::size_t width = rows[0].size();
  std::size_t zeros = 0;
  bool only_bits = true;
  bool zero_diagonal = true;
  bool has_fractional_ids = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].size() != width) return false;
    for (std::size_t j = 0; j < width; ++j) {
      const auto value = parse_cell(rows[i][j]);
      if (!value) return false;
      zeros += *value == 0 ? 1U : 0U;
      only_bits = only_bits && (*value == 0 || *value == 1);
      zero_diagonal = zero_diagonal && (i != j || *value == 0);
      has_fractional_ids = has_fractional_ids || (j < 2 && *value != std::floor(*value));
    }
  }
  constexpr std::size_t wider_than_edge_lists = 8;
  if (!is_whole) return width >= rows.size() || (only_bits && width >= wider_than_edge_lists);
  if (rows.size() != width) return only_bits && width > 3;
  return only_bits || zero_diagonal || has_fractional_ids || 2 * zeros > width * width ||
         width >= wider_than_edge_lists;
}

StoredGraph read_dense_matrix(LineReader& lines, const TableOptions& options) {
  const std::vector<Line> ahead = content_ahead(lines);
  const Delimiter delimiter = options.delimiter.value_or(list_delimiter(ahead));
  const std::vector<SampleRow> sample = split_rows(ahead, delimiter);
  if (sample.empty()) lines.fail("the file holds no matrix");
  const bool labels_match = has_matching_labels(sample, lines.saw_the_end());
  bool is_header =
      options.header.value_or(labels_match || (sample[0].size() > 1 && !parse_cell(sample[0][1])));
  if (is_header && sample.size() == 1) lines.fail("the file holds no matrix");
  const SampleRow& first = sample[is_header ? 1 : 0];
  const std::size_t label_columns = labels_match || !parse_cell(first[0]) ? 1 : 0;
  if (first.size() <= label_columns) lines.fail("the file holds no matrix");
  const std::size_t size = first.size() - label_columns;

  std::vector<std::string> labels;
  for (std::size_t i = 0; i < size; ++i) {
    const bool is_named = is_header && sample[0].size() >= size;
    labels.push_back(is_named ? sample[0].cells[sample[0].size() - size + i]
                              : std::to_string(i + 1));
  }
  const bool has_both_labels = is_header && label_columns > 0;

  StoredGraph stored{.graph = {static_cast<std::uint32_t>(size), {}},
                     .columns = "rows are sources, and columns targets"};
  std::uint32_t row = 0;
  for (Fields fields; lines.next();) {
    if (!has_content(lines.text()) || std::exchange(is_header, false)) continue;
    fields.split(lines.text(), delimiter);
    if (row == size) lines.fail("the matrix has more rows than its {} columns", size);
    if (fields.filled_size() != size + label_columns) {
      lines.fail("expected {} cells, found {}", size + label_columns, fields.filled_size());
    }
    if (has_both_labels && fields[0] != labels[row]) {
      lines.fail("the row {} is not labelled as its column, {}", excerpt(fields[0]),
                 excerpt(labels[row]));
    }
    reserve_edges(stored.graph, size);
    for (std::uint32_t column = 0; column < size; ++column) {
      const std::string_view cell = fields[label_columns + column];
      const auto value = parse_cell(cell);
      if (!value) lines.fail("expected a number, found {}", excerpt(cell));
      if (*value == 0) continue;
      if (stored.graph.edges.empty()) {
        stored.first_edge = describe_edge(lines.number(), labels[row], labels[column]);
      }
      stored.graph.edges.push_back({row, column});
    }
    ++row;
  }
  if (row < size) lines.fail("the matrix has {} rows and {} columns; is it truncated?", row, size);
  return stored;
}

}  // namespace graphbench::io
