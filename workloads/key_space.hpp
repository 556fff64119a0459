// Which keys a run starts with, and which its operations draw. docs/benchmark.md has the policies.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "workloads/initial_graph.hpp"
#include "workloads/operation.hpp"
#include "workloads/zipf.hpp"

namespace graphbench {

enum class KeyPolicy : std::uint8_t { uniform, steady, zipf, grow };

inline constexpr std::array<std::string_view, 4> key_policy_names = {"uniform", "steady", "zipf",
                                                                     "grow"};

constexpr std::string_view name_of(KeyPolicy policy) {
  return key_policy_names[static_cast<std::size_t>(policy)];
}

/// Built once for a run, then only read by its threads.
struct KeySpace {
  /// Under `steady`, `graph` needs an edge, and as many absent pairs as it has edges.
  KeySpace(KeyPolicy chosen, const InitialGraph& graph, double zipf_exponent, std::uint64_t seed);

  /// Initial vertices take the even keys and leave the odd ones free, except under `grow`.
  Key key_of(std::uint64_t vertex) const {
    return static_cast<Key>(policy == KeyPolicy::grow ? vertex : 2 * vertex);
  }

  /// The initial vertices' keys, shuffled: loading in key order would lay a list out in the order
  /// in which it is walked, as no list in use is.
  std::vector<Key> loading_order(std::uint64_t seed) const;

  KeyPolicy policy;
  std::uint32_t vertices;
  std::vector<Arc> steady_pairs;  // The initial edges, and as many absent pairs.
  ZipfTable zipf;
};

}  // namespace graphbench
