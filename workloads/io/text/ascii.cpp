#include "workloads/io/text/ascii.hpp"

#include <fmt/format.h>

#include <bit>

namespace graphbench::io {
namespace {

std::string escaped(char c) { return fmt::format("\\x{:02x}", static_cast<unsigned char>(c)); }

// The bytes of the first character if it is printable UTF-8, or else 0.
std::size_t printable_size(std::string_view text) {
  const auto leading_ones = [](char c) {
    return static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(c)));
  };
  if (is_ascii(text[0])) return text[0] >= ' ' && text[0] <= '~' ? 1 : 0;
  const std::size_t size = leading_ones(text[0]);
  if (size < 2 || size > 4 || size > text.size() || text.substr(0, 2) < "\u00A0") return 0;
  const auto continues = [&](char c) { return leading_ones(c) == 1; };
  return std::ranges::all_of(text.substr(1, size - 1), continues) ? size : 0;
}

}  // namespace

std::string excerpt(std::string_view text) {
  constexpr std::size_t limit = 40;
  const std::string_view shown = text.substr(0, std::min(text.find('\n'), limit));
  std::string quoted = "'";
  for (const char c : shown) quoted += is_ascii(c) ? std::string(1, c) : escaped(c);
  return quoted + (shown.size() < text.size() ? "...'" : "'");
}

std::string printable(std::string_view name) {
  constexpr std::size_t limit = 120;
  std::string shown;
  while (!name.empty() && shown.size() < limit) {
    const std::size_t size = printable_size(name);
    shown += size > 0 ? std::string(name.substr(0, size)) : escaped(name[0]);
    name.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return name.empty() ? shown : shown + "...";
}

}  // namespace graphbench::io
