#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

struct hwloc_topology;

namespace graphbench {

enum class PinPolicy : std::uint8_t { cores, compact, scatter, none };

inline constexpr std::array<std::string_view, 4> pin_policy_names = {"cores", "compact", "scatter",
                                                                     "none"};

struct Cpu {
  unsigned id = 0;    // The operating system's number.
  unsigned core = 0;  // Unique across packages.
  unsigned package = 0;
};

/// The CPU of each of `threads` threads, going round again if there are too few. Empty for `none`.
std::vector<unsigned> assign_cpus(std::vector<Cpu> cpus, PinPolicy policy, unsigned threads);

class Topology {
 public:
  struct Counts {
    unsigned packages, numa_nodes, cores, cpus;
  };

  Topology();

  /// Those that the process may use. A CPU that shows no core counts as a core of its own.
  const std::vector<Cpu>& allowed_cpus() const { return allowed_; }
  unsigned allowed_cores() const;

  /// Of the whole machine; zero where it shows none.
  Counts counts() const;

  /// Throws std::system_error if the system refuses.
  void pin_this_thread(unsigned cpu) const;

 private:
  std::shared_ptr<hwloc_topology> topology_;
  std::vector<Cpu> allowed_;
};

}  // namespace graphbench
