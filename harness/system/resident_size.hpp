#pragma once

#include <unistd.h>

#include <cstdint>
#include <fstream>
#include <string>

namespace graphbench {

/// Zero if the process has ended.
inline std::uint64_t resident_bytes_of(pid_t process) {
  std::uint64_t mapped_pages = 0, resident_pages = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped_pages >> resident_pages;
  return resident_pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace graphbench
