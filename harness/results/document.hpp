// The envelope of every command's JSON. docs/results.md describes the format.
#pragma once

#include <string>
#include <string_view>

#include "harness/results/json.hpp"
#include "harness/system/topology.hpp"

namespace graphbench {

inline constexpr int schema_version = 1;

/// `schema_version`, `kind` and `context`.
Json new_document(std::string_view kind, const std::string& command, const Topology& topology);

}  // namespace graphbench
