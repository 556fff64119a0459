// Small operations on ASCII text, free of the locale.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "workloads/text.hpp"

namespace graphbench::io {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_letter(char c) { return is_upper(c) || is_lower(c) || !is_ascii(c); }
constexpr char to_lower(char c) { return is_upper(c) ? static_cast<char>(c | 0x20) : c; }

constexpr bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

// Without its leading characters, as long as they are among `characters`.
constexpr std::string_view skip_any(std::string_view text, std::string_view characters) {
  // Not find_first_not_of, which calls memchr for each character.
  while (!text.empty() && std::ranges::count(characters, text.front()) != 0) text.remove_prefix(1);
  return text;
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
std::string excerpt(std::string_view text);

// A name as its owner would write it: only control characters and invalid UTF-8 are escaped.
std::string printable(std::string_view name);

}  // namespace graphbench::io
