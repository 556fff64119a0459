// What the columns of an edge list's first rows hold.
#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <string_view>

#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

// The first rows below the header that have at least two cells.
using Sample = std::span<const SampleRow>;

using Values = std::set<std::string_view>;

// Could be a name, unlike a weight, a date or a dictionary of attributes.
inline bool is_name_cell(std::string_view cell) {
  return !cell.empty() && is_letter(cell.front()) && !is_missing_value(cell) &&
         !is_any_word(cell, {"inf", "true", "false"});
}

inline Values values_in(Sample rows, std::size_t column) {
  Values values;
  for (const SampleRow& row : rows) values.insert(row[column]);
  return values;
}

inline bool all_in(Sample rows, std::size_t column, bool (*is_kind)(std::string_view)) {
  return std::ranges::all_of(rows, [&](const SampleRow& row) { return is_kind(row[column]); });
}

template <class Holds>
bool in_most(Sample rows, Holds holds) {
  return 2 * std::ranges::count_if(rows, holds) > std::ssize(rows);
}

inline const SampleRow& widest(Sample rows) {
  return *std::ranges::max_element(rows, {}, &SampleRow::size);
}

// Small enough that sums and differences of such numbers cannot overflow.
inline std::int64_t bounded(std::int64_t number) {
  constexpr std::int64_t bound = std::int64_t{1} << 56;
  return std::clamp(number, -bound, bound);
}

inline std::int64_t number_in(const SampleRow& row, std::size_t column) {
  return bounded(parse_integer(row[column]).value_or(0));
}

inline std::int64_t highest_in(Sample rows, std::size_t column) {
  std::int64_t highest = 0;
  for (const SampleRow& row : rows) highest = std::max(highest, number_in(row, column));
  return highest;
}

}  // namespace graphbench::io
