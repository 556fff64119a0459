#include "workloads/io/edge_set.hpp"

#include <algorithm>

#include "workloads/io/radix_sort.hpp"

namespace graphbench::io {

std::uint64_t make_edge_set(std::vector<Arc>& entries, bool mirror) {
  const std::size_t stored = entries.size();
  if (mirror) {
    entries.reserve(2 * stored);
    for (std::size_t i = 0; i < stored; ++i) {
      entries.push_back({entries[i].target, entries[i].source});
    }
  }
  radix_sort(entries, [](Arc arc) { return std::uint64_t{arc.source} << 32 | arc.target; });
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  if (entries.size() < entries.capacity() / 2) entries.shrink_to_fit();

  const auto distinct =
      std::ranges::count_if(entries, [&](Arc arc) { return !mirror || arc.source <= arc.target; });
  return stored - static_cast<std::uint64_t>(distinct);
}

}  // namespace graphbench::io
