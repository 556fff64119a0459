// The machine that a simulation runs on: its shape, and the constants of its model.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "harness/system/topology.hpp"

namespace graphbench {

/// Every one of them is uncertain. docs/simulation.md says what each means.
enum class Constant : std::uint8_t {
  l1,
  l2,
  l3,
  memory,
  sibling_transfer,
  core_transfer,
  socket_transfer,
  fence,
  pause,
  tlb_miss,
  operation,
  system_call,
  wake_call,
  wake_up,
  time_slice,
  tlb_entries,
  sibling_slowdown,
};

inline constexpr std::array<std::string_view, 17> constant_names = {"l1_ns",
                                                                    "l2_ns",
                                                                    "l3_ns",
                                                                    "memory_ns",
                                                                    "sibling_transfer_ns",
                                                                    "core_transfer_ns",
                                                                    "socket_transfer_ns",
                                                                    "fence_ns",
                                                                    "pause_ns",
                                                                    "tlb_miss_ns",
                                                                    "operation_ns",
                                                                    "system_call_ns",
                                                                    "wake_call_ns",
                                                                    "wake_up_ns",
                                                                    "time_slice_ns",
                                                                    "tlb_entries",
                                                                    "sibling_slowdown"};

/// A number for each value of an enumeration.
template <class Index, std::size_t size>
struct NumbersBy {
  double& operator[](Index index) { return values[static_cast<std::size_t>(index)]; }
  double operator[](Index index) const { return values[static_cast<std::size_t>(index)]; }

  std::array<double, size> values{};
};

using Constants = NumbersBy<Constant, constant_names.size()>;

inline constexpr std::size_t line_bytes = 64;
inline constexpr std::size_t lines_per_page = 64;
inline constexpr std::size_t page_bytes = lines_per_page * line_bytes;

struct Machine {
  static constexpr unsigned max_sockets = 64;  // A line keeps them in a word of bits.

  std::string name;
  std::uint64_t sockets = 1;
  std::uint64_t cores_per_socket = 1;
  std::uint64_t threads_per_core = 1;
  std::uint64_t l1_bytes = 0;  // Of a core, like the next.
  std::uint64_t l2_bytes = 0;
  std::uint64_t l3_bytes = 0;  // Of a socket.
  Constants constants;

  /// Indexed by their ids.
  std::vector<Cpu> cpus() const;
};

/// The model's one fitted constant: an operation's work outside shared memory, as a multiple of the
/// L1 latency, so that it follows the clock. scripts/dev/validate-model works it out.
inline constexpr double operation_in_l1_hits = 4;

/// Two Xeon E5-2690 v4.
Machine paper_machine();

}  // namespace graphbench
