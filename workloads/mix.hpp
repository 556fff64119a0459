#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "workloads/operation.hpp"

namespace graphbench {

struct Mix {
  std::string name;
  std::array<double, op_kind_count> percent{};  // By OpKind.

  /// The shortest list in which each kind has exactly its share.
  std::vector<OpKind> kinds_in_proportion() const;

  friend bool operator==(const Mix&, const Mix&) = default;
};

/// lookup, equal and update.
std::vector<Mix> paper_mixes();

/// One of the paper's by name, or six percentages joined by ':'. They have at most two decimals,
/// and add up to 100.
std::optional<Mix> parse_mix(std::string_view text);

}  // namespace graphbench
