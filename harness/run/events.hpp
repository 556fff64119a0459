// --events: what the processor and the kernel count while a worker is timed.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "harness/system/files.hpp"

namespace graphbench {

/// The processor's come first.
inline constexpr auto event_names = std::to_array<std::string_view>(
    {"cycles", "instructions", "cache_misses", "branch_misses", "page_faults", "context_switches"});

/// Indexed as `event_names`. One that was not counted is empty.
struct EventCounts : std::array<std::optional<std::uint64_t>, event_names.size()> {
  static EventCounts zero() {
    EventCounts counts;
    counts.fill(0);
    return counts;
  }

  /// A sum is empty if either part is.
  EventCounts& operator+=(const EventCounts& other);

  void fields(auto visit) {
    for (std::size_t event = 0; event < size(); ++event) visit(event_names[event], at(event));
  }
};

/// One counter of perf_event_open, for the calling thread. It counts in user mode only, which needs
/// the least privilege, so that a figure means the same for every user.
class PerfCounter {
 public:
  struct Reading {
    std::uint64_t count = 0;
    std::uint64_t enabled_ns = 0;
    std::uint64_t running_ns = 0;  // Less than the above if it took turns with other counters.

    /// The count over the whole time since `earlier`. Empty if the counter had no turn.
    std::optional<std::uint64_t> since(const Reading& earlier) const;
  };

  PerfCounter(std::uint32_t type, std::uint64_t config);

  /// The errno of its opening, or 0.
  int error() const { return error_; }

  /// All zero if it is not open.
  Reading read() const;

 private:
  Descriptor file_;
  int error_;
};

/// Counts the calling thread's events.
class EventMeter {
 public:
  static constexpr std::size_t processor_events = 4;

  /// Call once, before many threads make a meter: each takes a descriptor for each counter.
  static void raise_descriptor_limit();

  /// Throws std::runtime_error if there are too few descriptors.
  EventMeter();

  void start();
  EventCounts since_start() const;

  /// Names the events that cannot be counted, and says why. Empty if there are none.
  std::string shortfall() const;

 private:
  std::array<PerfCounter, processor_events> counters_;
  std::array<PerfCounter::Reading, processor_events> readings_;
  std::uint64_t page_faults_ = 0;
  std::uint64_t context_switches_ = 0;
};

}  // namespace graphbench
