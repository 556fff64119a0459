// How much memory this process may use, for refusing a graph that cannot fit.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace graphbench {

/// The folders of the process's cgroup and of each one above it: those of cgroups v2, and those of
/// the v1 hierarchy that has `controller`. Some may not exist. `root` is prefixed to every path.
std::vector<std::string> cgroup_folders(std::string_view controller, const std::string& root = "");

/// The least of the machine's memory, the address-space limit and the limits of those cgroups.
std::uint64_t memory_limit_bytes(const std::string& root = "");

}  // namespace graphbench
