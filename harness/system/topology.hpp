// The machine's CPUs and memory nodes as hwloc sees them, and the placing of threads and pages.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

struct hwloc_topology;

namespace graphbench {

enum class PinPolicy : std::uint8_t { cores, compact, scatter, none };

inline constexpr std::array<std::string_view, 4> pin_policy_names = {"cores", "compact", "scatter",
                                                                     "none"};

/// Where a new page goes: to the node of the thread that first touches it, or to each in turn.
enum class MemoryPolicy : std::uint8_t { local, interleave };

inline constexpr std::array<std::string_view, 2> memory_policy_names = {"local", "interleave"};

/// The memory policy that the kernel reports, which a tool such as numactl may have set.
struct MemoryPlacement {
  std::string_view policy;      // One of `memory_policy_names`, "preferred", "bind" or "other".
  std::vector<unsigned> nodes;  // Those that pages may go to, or are meant to.
  bool is_default = false;      // None has been set. That is `local`, but pages may move later.
  bool allows_balancing = false;
};

struct Cpu {
  unsigned id = 0;    // The operating system's number.
  unsigned core = 0;  // Unique across packages.
  unsigned package = 0;
  unsigned speed_class = 0;  // On a hybrid processor: 0 for the fastest cores, 1 for the next ...
};

/// The CPU of each of `threads` threads, going round again if there are too few. Empty for `none`.
std::vector<unsigned> assign_cpus(std::vector<Cpu> cpus, PinPolicy policy, unsigned threads);

class Topology {
 public:
  struct Counts {
    unsigned packages, numa_nodes, cores, cpus;
  };

  Topology();

  /// False if hwloc's environment variables make it describe some other machine. hwloc then places
  /// neither threads nor pages, and yet reports success.
  bool is_this_machine() const;

  /// The real CPUs that the process may use. One that shows no core counts as a core of its own.
  const std::vector<Cpu>& allowed_cpus() const { return allowed_; }
  unsigned allowed_cores() const;

  /// Of the whole machine; zero where it shows none.
  Counts counts() const;

  /// These three throw std::system_error if the system refuses. A memory policy passes from the
  /// calling thread to the threads and processes that it starts.
  void pin_this_thread(unsigned cpu) const;
  void unpin_this_thread() const;
  void set_memory_policy(MemoryPolicy policy) const;

  /// Of the calling thread. Nothing if the system does not say.
  std::optional<MemoryPlacement> memory_placement() const;

 private:
  std::shared_ptr<hwloc_topology> topology_;
  std::vector<Cpu> allowed_;
};

}  // namespace graphbench
