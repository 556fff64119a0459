#include <algorithm>

#include "workloads/io/formats/edge_list/doubts.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

std::optional<SizeLine> SizeLine::find(const LineReader& lines, Sample rows) {
  if (rows.size() < 3 || rows[0].size() > 4) return std::nullopt;
  const SampleRow& first = rows[0];
  const auto count_in = [&](std::size_t column) {
    return parse_integer(first[column]).value_or(0);
  };
  SizeLine size;
  size.line_ = first.line.number;
  size.text_ = excerpt(first.line.text);
  size.is_matrix_ = first.size() >= 3;
  size.vertices_ = count_in(0);
  size.entries_ = first.size() == 4 ? 0 : count_in(first.size() - 1);
  size.metis_edges_ = count_in(1);
  const std::int64_t targets = count_in(size.is_matrix_ ? 1 : 0);
  if (size.vertices_ < 1 || targets < 1 || size.entries_ < 0) return std::nullopt;

  const Sample others = rows.subspan(1);
  const auto ids_count_from = [&](std::int64_t lowest) {
    return std::ranges::all_of(others, [&](const SampleRow& row) {
      const std::int64_t source = parse_integer(row[0]).value_or(-1);
      const std::int64_t target = parse_integer(row[1]).value_or(-1);
      return std::min(source, target) >= lowest && source - lowest < size.vertices_ &&
             target - lowest < targets;
    });
  };
  size.bounds_the_ids_ = ids_count_from(0) || ids_count_from(1);
  size.is_a_vertex_ = std::ranges::any_of(
      others, [&](const SampleRow& row) { return row[0] == first[0] || row[1] == first[0]; });

  const bool is_widest =
      std::ranges::all_of(others, [](const auto& row) { return row.size() == 2; });
  if (size.is_matrix_ && size.entries_ > 0 && is_widest && size.bounds_the_ids_) {
    size.refuse(lines, size.entries_ < std::ssize(others) ? "metis" : "mtx");
  }
  return size;
}

void SizeLine::refuse_if_it_counts(const LineReader& lines, std::int64_t vertices,
                                   std::int64_t other_rows) const {
  const bool counts_vertices =
      bounds_the_ids_ || (!is_a_vertex_ && vertices_ >= vertices - 2 && vertices_ < vertices);
  // Among few rows, these looser matches are too often chance: an undirected graph's count of
  // edges, and METIS's count of rows.
  constexpr std::int64_t many = 20;
  const bool counts_edges = entries_ == other_rows || (other_rows >= many && other_rows % 2 == 0 &&
                                                       entries_ == other_rows / 2);
  const bool counts_rows = other_rows >= many && vertices_ == other_rows &&
                           metis_edges_ >= vertices_ + (is_matrix_ ? 2 : 0);
  if (counts_vertices && counts_rows) refuse(lines, "metis");
  if (counts_vertices && counts_edges) refuse(lines, is_matrix_ ? "mtx" : "metis");
}

void SizeLine::refuse(const LineReader& lines, std::string_view format) const {
  lines.fail_at(
      line_,
      "{} looks like the graph's size, not an edge; pass --graph-header yes to skip it, "
      "--graph-header no to keep it, or --graph-format {} if {}",
      text_, format,
      format == "mtx" ? "this is Matrix Market without its banner" : "the rows list neighbours");
}

}  // namespace graphbench::io
