// Tells whether a run had the machine that it was meant to have.
//
// CPU time that the workers did not get is no proof: they may have slept on a mutex, or queued
// behind each other. It counts only if their CPUs were not idle either, and they were waiting.
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace graphbench {

/// The `disturbed` of a run whose clock went on while the run could not.
inline constexpr std::string_view suspended_reason = "suspended while its clock ran";

/// What a run is entitled to.
struct CpuClaim {
  std::vector<unsigned> cpus;  // Those that its threads may run on, each once.
  double capacity = 0;         // How many it can keep busy, given its threads and any quota.
};

/// Seconds, summed over threads.
struct ThreadTimes {
  double running = 0;
  double waiting = 0;       // Ready to run, but without a CPU. Zero if the kernel does not say.
  double longest_wait = 0;  // That of one thread, if each has a CPU to itself.
};

/// Seconds, summed over CPUs.
struct CpuTimes {
  double idle = 0;
  double stolen = 0;  // By the hypervisor.
};

/// What the keeper of a run's clock saw while it ran.
struct Timing {
  double seconds = 0;
  CpuTimes cpus;
  bool was_suspended = false;

  void add(double more_seconds, const CpuTimes& before, const CpuTimes& after);
};

/// Of the calling thread, since it began.
double thread_running_seconds();
std::optional<double> thread_waiting_seconds();

/// Since the machine started.
CpuTimes cpu_times(std::span<const unsigned> cpus);

/// Why the run's rate is not to be trusted, if it is not.
std::optional<std::string> disturbance(const CpuClaim& claim, const Timing& timing,
                                       const ThreadTimes& workers);

/// Notices that this process has been suspended. Make it before any other thread starts.
class SuspensionWatch {
 public:
  using Clock = std::chrono::steady_clock;

  /// A longer one could hide a suspension within it.
  static constexpr std::chrono::milliseconds longest_sleep{100};

  SuspensionWatch();

  /// Forgets what has happened so far.
  void reset();

  /// Sleeps, and notices a suspension that sends no signal, such as a paused container's.
  void sleep_until(Clock::time_point end);

  /// Since the last `reset`.
  bool was_suspended();

 private:
  std::optional<double> waiting_at_reset_;
  bool was_suspended_ = false;
};

}  // namespace graphbench
