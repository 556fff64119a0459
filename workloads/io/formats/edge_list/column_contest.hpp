// Holds a table's first two columns against every other pair, when no label says which are the
// ends of an edge. The verdict waits for the last row: the start of a sorted file shows only a few
// of its sources, which then look like a time or a relation.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "workloads/io/formats/formats.hpp"

namespace graphbench::io {

class ColumnContest {
 public:
  // `labels` are the header's cells, if there is one.
  explicit ColumnContest(std::vector<std::string> labels) : labels_(std::move(labels)) {}

  void see_row(const LineReader& lines, const Fields& row) {
    if (is_sampled(rows_seen_)) sample(lines, row);
    ++rows_seen_;
  }

  // Fails, naming the pair, if another fits clearly better than the first two.
  void judge(const LineReader& lines) const;

 private:
  // Runs of eight rows, which show whether a column changes from one row to the next. Fibonacci
  // hashing spreads them evenly over the file, and falls in step with no pattern in it.
  bool is_sampled(std::uint64_t row) const { return row / 8 * 0x9E3779B97F4A7C15 <= highest_hash_; }
  void sample(const LineReader& lines, const Fields& row);

  std::vector<std::string> labels_;
  std::vector<SampleRow> rows_;  // Each has its index among all the rows in place of a line number.
  std::uint64_t rows_seen_ = 0;
  std::uint64_t first_line_ = 0;
  std::uint64_t highest_hash_ = UINT64_MAX;
};

}  // namespace graphbench::io
