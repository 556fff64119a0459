// What one column of a table holds, judged by a sample of its rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "workloads/io/formats/edge_list/sample.hpp"

namespace graphbench::io {

struct ColumnProfile {
  ColumnProfile(Sample rows, std::size_t column, std::string_view label);

  bool has_few_values() const { return values.size() * values.size() <= cells.size(); }
  bool is_clock() const { return is_counter || may_be_time; }
  bool never_repeats() const { return values.size() == cells.size(); }

  std::vector<std::int64_t> cells;    // One for each row: an integer's value, or a name's hash.
  std::vector<std::int64_t> values;   // The distinct cells, in order.
  std::string_view prefix;            // What all its names start with, such as the "Q" of "Q42".
  std::vector<std::int64_t> numbers;  // The 42 of each row, or none unless all have one.
  double equal_pairs = 0;             // Pairs of rows with the same value.

  bool holds_integers = false;
  bool is_in_order = false;  // Its numbers rise, or fall.
  bool is_property = false;  // Holds fractions, dates or empty cells, or is labelled as a property.
  bool is_counter = false;   // Moves on with each row, as a row number does.
  bool may_be_time = false;  // Holds Unix times, or the ticks of a clock such as 20, 40 and 100.
};

}  // namespace graphbench::io
