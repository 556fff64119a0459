#include "workloads/memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "workloads/text.hpp"

namespace graphbench {

std::vector<std::string> cgroup_folders(std::string_view controller, const std::string& root) {
  std::vector<std::string> folders;
  std::ifstream memberships(root + "/proc/self/cgroup");
  // Each line is "hierarchy:controllers:path", and cgroups v2 names no controllers.
  for (std::string hierarchy, controllers, path; std::getline(memberships, hierarchy, ':') &&
                                                 std::getline(memberships, controllers, ':') &&
                                                 std::getline(memberships, path);) {
    if (!controllers.empty() && std::ranges::count(split(controllers, ','), controller) == 0)
      continue;
    std::string folder = root + "/sys/fs/cgroup";
    if (!controllers.empty()) folder.append("/").append(controllers);
    // A container may see its own group at the mount point, whatever the path says.
    folders.push_back(folder);
    for (const std::string_view name : split(path, '/')) {
      if (!name.empty()) folders.push_back(folder.append("/").append(name));
    }
  }
  return folders;
}

std::uint64_t memory_limit_bytes(const std::string& root) {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) {
    bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  }
  for (const std::string& folder : cgroup_folders("memory", root)) {
    for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
      if (std::uint64_t limit = 0; std::ifstream(folder + file) >> limit) {
        bytes = std::min(bytes, limit);
      }
    }
  }
  return bytes;
}

}  // namespace graphbench
