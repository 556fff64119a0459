// Small operations on ASCII text, free of the locale.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "workloads/text.hpp"

namespace graphbench::io {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c; }

constexpr bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

// Without its leading characters, as long as they are among `characters`.
constexpr std::string_view skip_any(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

inline std::string lowercase(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), to_lower);
  return lower;
}

// Compares with a lower-case word, in any letter case.
constexpr bool is_word(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, {}, to_lower);
}

constexpr bool is_any_word(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_word(text, word); });
}

// Part of the file, quoted and cut to fit in a one-line message. Bytes beyond ASCII are escaped:
// their encoding is unknown, and the culprit is often a character that looks like another.
inline std::string excerpt(std::string_view text) {
  constexpr std::size_t limit = 40;
  const std::string_view shown = text.substr(0, std::min(text.find('\n'), limit));
  std::string quoted = "'";
  for (const char c : shown) {
    const auto byte = static_cast<unsigned char>(c);
    quoted += byte < 0x80 ? std::string(1, c) : fmt::format("\\x{:02x}", byte);
  }
  return quoted + (shown.size() < text.size() ? "...'" : "'");
}

}  // namespace graphbench::io
