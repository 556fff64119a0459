#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace graphbench {

/// What a graph has counted. The three that every run reports come first, and then those of the
/// graph's own, in the order in which it names them.
struct NamedCounters : std::vector<std::pair<std::string, std::uint64_t>> {
  static constexpr std::size_t standard = 3;

  NamedCounters() : vector{{"failed_cas", 0}, {"slow_path", 0}, {"helped", 0}} {}

  void add(std::string_view name, std::uint64_t count) {
    const auto known = std::ranges::find(*this, name, &value_type::first);
    (known == end() ? emplace_back(name, 0) : *known).second += count;
  }
};

}  // namespace graphbench
