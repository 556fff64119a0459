#pragma once

#include <array>
#include <cstdint>

#include "harness/graph/graph_concept.hpp"

namespace graphbench {

/// One thread's counts, indexed by OpKind. A success is added as 0 or 1, and picks no counter: a
/// store whose address depended on the answer would hold up the next operation's loads.
struct Tally {
  using Counts = std::array<std::uint64_t, op_kind_count>;

  void count(const Operation& operation, Result result) {
    const std::size_t kind = index_of(operation.kind);
    const std::uint64_t success = is_success(result) ? 1 : 0;
    ++attempted[kind];
    succeeded[kind] += success;
    key_sums[kind] += success * static_cast<std::uint64_t>(operation.u);
  }

  Counts attempted{};
  Counts succeeded{};
  Counts key_sums{};  // Sums of the successful operations' first keys, modulo 2^64.
};

}  // namespace graphbench
