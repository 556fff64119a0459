#include "harness/system/machine.hpp"

#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/system/files.hpp"
#include "workloads/memory_limit.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

std::string first_line(const std::string& path) {
  const std::string text = read_file(path).value_or("");
  return text.substr(0, text.find('\n'));
}

std::optional<double> quota_of_group(const std::string& directory) {
  std::string limits = first_line(directory + "/cpu.max");
  if (limits.empty()) {
    limits = first_line(directory + "/cpu.cfs_quota_us") + ' ' +
             first_line(directory + "/cpu.cfs_period_us");
  }
  const auto fields = split(limits, ' ');
  const auto quota = to_number<double>(fields.front());  // "max" or -1 if there is none.
  const auto period = to_number<double>(fields.back());
  if (!quota || !period || *quota <= 0 || *period <= 0) return std::nullopt;
  return *quota / *period;
}

}  // namespace

std::string cpu_model(const std::string& root) {
  const std::string info = read_file(root + "/proc/cpuinfo").value_or("");
  std::set<std::string> arm_cores;  // A processor may have several kinds.
  std::string core;
  for (const std::string_view line : split(info, '\n')) {
    const std::string_view value = trim(line.substr(line.find(':') + 1));
    if (line.starts_with("model name")) return std::string(value);
    if (line.starts_with("CPU implementer")) core = fmt::format("implementer {}", value);
    if (line.starts_with("CPU variant")) core += fmt::format(" variant {}", value);
    if (line.starts_with("CPU part")) core += fmt::format(" part {}", value);
    if (line.starts_with("CPU revision"))
      arm_cores.insert(fmt::format("{} revision {}", core, value));
  }
  if (!arm_cores.empty()) return fmt::format("ARM {}", fmt::join(arm_cores, " + "));
  utsname names{};
  uname(&names);
  return names.machine;
}

std::string kernel_release() {
  utsname names{};
  uname(&names);
  return std::string(names.sysname) + ' ' + names.release;
}

std::optional<std::string> frequency_governor(unsigned cpu) {
  std::string governor =
      first_line("/sys/devices/system/cpu/cpu" + std::to_string(cpu) + "/cpufreq/scaling_governor");
  if (governor.empty()) return std::nullopt;
  return governor;
}

std::uint64_t physical_memory_bytes() {
  return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
}

std::uint64_t available_memory_bytes() {
  std::ifstream info("/proc/meminfo");
  std::uint64_t kibibytes = 0;
  for (std::string word; info >> word;) {
    if (word == "MemAvailable:" && info >> kibibytes) {
      return std::min(kibibytes * 1024, memory_limit_bytes());
    }
  }
  return memory_limit_bytes();
}

bool has_numa_balancing() {
  // The second bit stands for moving pages between fast and slow memory.
  return to_number<unsigned>(first_line("/proc/sys/kernel/numa_balancing")).value_or(0) % 2 == 1;
}

std::optional<double> cpu_quota(const std::string& root) {
  std::optional<double> tightest;
  for (const std::string& folder : cgroup_folders("cpu", root)) {
    if (const auto quota = quota_of_group(folder)) {
      tightest = std::min(*quota, tightest.value_or(*quota));
    }
  }
  return tightest;
}

}  // namespace graphbench
