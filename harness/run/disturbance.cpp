#include "harness/run/disturbance.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <fstream>
#include <limits>
#include <thread>

#include <fmt/format.h>

#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr double tolerated_loss = 0.1;  // A share of the run's CPU time.

// Longer than a CPU quota holds a thread back, at the usual period of 0.1 s.
constexpr double tolerated_oversleep_seconds = 0.25;

/// The unit of /proc/stat.
double tick_seconds() { return 1 / static_cast<double>(sysconf(_SC_CLK_TCK)); }

sigset_t only_sigcont() {
  sigset_t signals{};
  sigemptyset(&signals);
  sigaddset(&signals, SIGCONT);
  return signals;
}

}  // namespace

void Timing::add(double more_seconds, const CpuTimes& before, const CpuTimes& after) {
  seconds += more_seconds;
  cpus.idle += after.idle - before.idle;
  cpus.stolen += after.stolen - before.stolen;
}

double thread_running_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

std::optional<double> thread_waiting_seconds() {
  double running_ns = 0, waiting_ns = 0, timeslices = 0;
  std::ifstream("/proc/thread-self/schedstat") >> running_ns >> waiting_ns >> timeslices;
  return timeslices > 0 ? std::optional(waiting_ns * 1e-9) : std::nullopt;
}

CpuTimes cpu_times(std::span<const unsigned> cpus) {
  CpuTimes times;
  std::ifstream stat("/proc/stat");
  for (std::string name; stat >> name && name.starts_with("cpu");) {
    double other = 0, idle = 0, iowait = 0, steal = 0;
    stat >> other >> other >> other >> idle >> iowait >> other >> other >> steal;
    stat.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
    const auto cpu = to_number<unsigned>(std::string_view(name).substr(3));
    if (!cpu || std::ranges::find(cpus, *cpu) == cpus.end()) continue;
    times.idle += (idle + iowait) * tick_seconds();
    times.stolen += steal * tick_seconds();
  }
  return times;
}

std::optional<std::string> disturbance(const CpuClaim& claim, const Timing& timing,
                                       const ThreadTimes& workers) {
  if (timing.was_suspended) return std::string(suspended_reason);
  if (claim.cpus.empty()) return std::nullopt;

  const auto cpus = static_cast<double>(claim.cpus.size());
  const double due = claim.capacity * timing.seconds;
  const double stolen = timing.cpus.stolen * claim.capacity / cpus;
  const double taken = std::min(due - workers.running - timing.cpus.idle, workers.waiting);
  // The kernel's counts can each be out by a tick.
  const double tolerated = tolerated_loss * due + claim.capacity * tick_seconds();
  if (std::max(stolen, taken) > tolerated) {
    return fmt::format("{} took {:.0f}% of its CPU time",
                       stolen >= taken ? "the hypervisor" : "other work",
                       100 * std::min(1.0, std::max(stolen, taken) / due));
  }
  // Among many CPUs one is a small share, but its thread may hold up all the others.
  const double taken_from_one = std::min(taken, workers.longest_wait);
  if (taken_from_one > 2 * tolerated_loss * timing.seconds + tick_seconds()) {
    return fmt::format("other work took {:.0f}% of one thread's CPU time",
                       100 * std::min(1.0, taken_from_one / timing.seconds));
  }
  return std::nullopt;
}

// A blocked SIGCONT still continues the process, and then stays pending as a record of that.
SuspensionWatch::SuspensionWatch() {
  const sigset_t signals = only_sigcont();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  reset();
}

void SuspensionWatch::reset() {
  was_suspended();  // Takes the signal.
  was_suspended_ = false;
  waiting_at_reset_ = thread_waiting_seconds();
}

void SuspensionWatch::sleep_until(Clock::time_point end) {
  const Clock::time_point due = std::max(end, Clock::now());
  std::this_thread::sleep_until(end);
  const double late = std::chrono::duration<double>(Clock::now() - due).count();
  if (late < tolerated_oversleep_seconds || !waiting_at_reset_) return;
  // Behind thousands of workers, this thread can wait that long for a CPU.
  const double waiting = thread_waiting_seconds().value_or(0) - *waiting_at_reset_;
  if (late - waiting > tolerated_oversleep_seconds) was_suspended_ = true;
}

bool SuspensionWatch::was_suspended() {
  const sigset_t signals = only_sigcont();
  const timespec at_once{};
  if (sigtimedwait(&signals, nullptr, &at_once) == SIGCONT) was_suspended_ = true;
  return was_suspended_;
}

}  // namespace graphbench
