// What Linux says about the machine. Whatever it does not say is left empty.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace graphbench {

/// ARM gives no name, so there it is the numbers that identify the cores.
std::string cpu_model(const std::string& root = "");
std::string kernel_release();
std::optional<std::string> frequency_governor(unsigned cpu);
std::uint64_t physical_memory_bytes();

/// What could be taken now without swapping, and within this process's limits.
std::uint64_t available_memory_bytes();

/// Whether the kernel moves pages to the NUMA nodes that use them, where a policy lets it.
bool has_numa_balancing();

/// The tightest limit, in CPUs, on the process's cgroup or one above it; cgroups v1 or v2.
/// `root` is prefixed to every path.
std::optional<double> cpu_quota(const std::string& root = "");

}  // namespace graphbench
