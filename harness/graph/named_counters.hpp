#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <wfgraph/types.hpp>

namespace graphbench {

/// What a graph has counted. The three that every run reports come first, and then those of the
/// graph's own, in the order in which it names them.
struct NamedCounters : std::vector<std::pair<std::string, std::uint64_t>> {
  static constexpr std::size_t standard = 3;

  NamedCounters(const wfgraph::Counters& met = {})
      : vector{
            {"failed_cas", met.failed_cas}, {"slow_path", met.slow_path}, {"helped", met.helped}} {}

  std::uint64_t slow_path() const { return at(1).second; }

  void add(std::string_view name, std::uint64_t count) {
    const auto known = std::ranges::find(*this, name, &value_type::first);
    (known == end() ? emplace_back(name, 0) : *known).second += count;
  }

  NamedCounters& operator+=(const NamedCounters& other) {
    for (const auto& [name, count] : other) add(name, count);
    return *this;
  }
};

}  // namespace graphbench
