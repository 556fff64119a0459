// Integers as programs write them: 7, +7, 007, 7.0 (pandas), 7.000e+00 (NumPy), 1e+05 (R).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace graphbench::io {

// Only the spelling that `std::to_string` gives, which is that of nearly every id. The result is a
// parameter because GCC copies an optional through memory, which costs more than the parsing.
[[gnu::always_inline]] inline bool parse_canonical_integer(std::string_view text,
                                                           std::int64_t& value) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  constexpr std::size_t most_digits = 19;  // Too few to overflow the unsigned sum.
  if (text.empty() || text.size() > most_digits) return false;
  if (text.front() == '0' && (negative || text.size() > 1)) return false;
  std::uint64_t magnitude = 0;
  for (const char c : text) {
    const std::uint64_t digit = static_cast<unsigned char>(c) - std::uint64_t{'0'};
    if (digit > 9) return false;
    magnitude = 10 * magnitude + digit;
  }
  value = static_cast<std::int64_t>(negative ? -magnitude : magnitude);
  return (value < 0) == negative;
}

// Any spelling of a whole number that fits, worked out exactly and never through a double.
std::optional<std::int64_t> parse_integer(std::string_view text);

// A number of any size, whole or not.
bool is_number(std::string_view text);

// A whole number of any size.
bool is_integer(std::string_view text);

// Such as 0.5, 0,5, 2021-03-01T08:00 or 8:00.
bool is_fraction_or_date(std::string_view cell);

// A number like 1.23457E+11, whose last digits a spreadsheet has dropped. It is not an integer.
bool is_rounded(std::string_view text);

}  // namespace graphbench::io
