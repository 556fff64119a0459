#include "harness/run/census.hpp"

#include <algorithm>
#include <stdexcept>
#include <string_view>

#include <fmt/format.h>

namespace graphbench {
namespace {

std::vector<Key> sorted_and_distinct(std::vector<Key> keys, std::string_view what) {
  std::ranges::sort(keys);
  if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end()) {
    throw std::logic_error(fmt::format("{} {} is there twice", what, *twice));
  }
  return keys;
}

}  // namespace

Census take_census(AnyGraph& graph, const std::function<void()>& on_progress) {
  graph.audit();
  const auto handle = graph.attach();
  const std::vector<Key> vertices = sorted_and_distinct(handle->vertices(), "vertex");
  Census census{.vertices = vertices.size()};
  for (const Key source : vertices) {
    on_progress();
    census.key_sum += static_cast<std::uint64_t>(source);
    for (const Key target : sorted_and_distinct(handle->neighbors(source), "the edge to")) {
      if (!std::ranges::binary_search(vertices, target)) {
        throw std::logic_error(fmt::format("edge ({}, {}) leads to no vertex", source, target));
      }
      ++census.edges;
    }
  }
  return census;
}

void require_census(const Census& found, const Census& expected, bool check_edges) {
  const auto require = [](std::string_view what, std::uint64_t is, std::uint64_t should_be) {
    if (is == should_be) return;
    throw std::logic_error(
        fmt::format("the {} is {}, but the operations' answers make it {}", what, is, should_be));
  };
  require("vertex count", found.vertices, expected.vertices);
  require("sum of the vertices' keys", found.key_sum, expected.key_sum);
  if (check_edges) require("edge count", found.edges, expected.edges);
}

}  // namespace graphbench
