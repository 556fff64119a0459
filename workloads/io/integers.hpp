// Integers as programs write them: 7, +7, 007, 7.0 (pandas), 7.000e+00 (NumPy), 1e+05 (R).
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>
#include <system_error>

namespace graphbench::io {

// Digits with an optional minus sign: nearly every id, hence inline.
inline std::optional<std::int64_t> parse_plain_integer(std::string_view text) {
  std::int64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

// Any spelling of a whole number that fits, worked out exactly and never through a double.
std::optional<std::int64_t> parse_decimal_integer(std::string_view text);

inline std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (const auto value = parse_plain_integer(text)) return value;
  return parse_decimal_integer(text);
}

// A number of any size, whole or not.
bool is_number(std::string_view text);

// A whole number of any size.
bool is_integer(std::string_view text);

// A number like 1.23457E+11, whose last digits a spreadsheet has dropped. It is not an integer.
bool is_rounded(std::string_view text);

}  // namespace graphbench::io
