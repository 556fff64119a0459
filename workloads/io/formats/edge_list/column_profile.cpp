#include "workloads/io/formats/edge_list/column_profile.hpp"

#include <functional>

#include "workloads/io/formats/edge_list/columns.hpp"

namespace graphbench::io {
namespace {

std::string_view common_prefix(Sample rows, std::size_t column) {
  std::string_view prefix = rows[0][column].substr(0, rows[0][column].find_first_of("0123456789"));
  for (const SampleRow& row : rows) {
    prefix = {prefix.begin(), std::ranges::mismatch(prefix, row[column]).in1};
  }
  return prefix;
}

// From 1989 to 2039, in seconds or in milliseconds.
bool are_unix_times(std::int64_t lowest, std::int64_t highest) {
  return std::ranges::any_of(std::array<std::int64_t, 2>{1, 1000}, [&](std::int64_t unit) {
    return lowest >= 600'000'000 * unit && highest <= 2'200'000'000 * unit;
  });
}

bool are_ticks(const std::vector<std::int64_t>& values) {
  constexpr std::size_t beyond_chance = 5;
  return values.size() >= beyond_chance && std::ranges::all_of(values, [&](std::int64_t value) {
           return (value - values.front()) % 10 == 0;
         });
}

}  // namespace

ColumnProfile::ColumnProfile(Sample rows, std::size_t column, std::string_view label)
    : prefix(common_prefix(rows, column)) {
  std::size_t properties = 0;
  for (const SampleRow& row : rows) {
    const std::string_view cell = row[column];
    if (const auto integer = parse_integer(cell)) {
      cells.push_back(values.emplace_back(bounded(*integer)));
    } else {
      // An NA in two columns is not a name that they share.
      const std::size_t hash =
          is_missing_value(cell) ? ~column << 8 : std::hash<std::string_view>()(cell);
      cells.push_back(static_cast<std::int64_t>(hash >> 8));
      if (cell.empty() || is_fraction_or_date(cell)) ++properties;
    }
    if (const auto number = parse_integer(cell.substr(prefix.size()))) {
      numbers.push_back(bounded(*number));
    }
  }
  if (numbers.size() < rows.size()) numbers.clear();
  is_property = 4 * properties >= rows.size() || is_property_label(label);

  // Among integers, a few cells such as NA must not widen the range.
  holds_integers = 2 * values.size() > rows.size();
  if (!holds_integers) values = cells;
  std::ranges::sort(values);
  for (auto value = values.begin(); value != values.end(); ++value) {
    equal_pairs += static_cast<double>(value - std::ranges::lower_bound(values, *value));
  }
  values.erase(std::ranges::unique(values).begin(), values.end());

  is_in_order =
      numbers.size() > 2 && values.size() > 1 &&
      (std::ranges::is_sorted(numbers) || std::ranges::is_sorted(numbers, std::greater()));
  // Sorted sources are in order too, but stay on each value for several rows.
  is_counter = is_in_order && 4 * values.size() > 3 * rows.size();
  const bool is_dense = values.back() - values.front() < 4 * std::ssize(values);
  may_be_time = holds_integers &&
                (are_ticks(values) ||
                 ((is_in_order || !is_dense) && are_unix_times(values.front(), values.back())));
}

}  // namespace graphbench::io
