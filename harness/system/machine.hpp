// What Linux says about the machine. Whatever it does not say is left empty.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace graphbench {

std::string cpu_model();
std::string kernel_release();
std::optional<std::string> frequency_governor(unsigned cpu);
std::uint64_t physical_memory_bytes();

/// The tightest limit, in CPUs, on the process's cgroup or one above it; cgroups v1 or v2.
/// `root` is prefixed to every path.
std::optional<double> cpu_quota(const std::string& root = "");

}  // namespace graphbench
