#include "harness/run/events.hpp"

#include <linux/perf_event.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <cerrno>
#include <cmath>
#include <stdexcept>
#include <system_error>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace graphbench {
namespace {

int open_counter(std::uint32_t type, std::uint64_t config) {
  perf_event_attr event{};
  event.size = sizeof event;
  event.type = type;
  event.config = config;
  event.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  event.exclude_kernel = 1;
  event.exclude_hv = 1;
  constexpr int this_thread = 0, any_cpu = -1, no_group = -1;
  return static_cast<int>(
      syscall(SYS_perf_event_open, &event, this_thread, any_cpu, no_group, PERF_FLAG_FD_CLOEXEC));
}

// Not from perf_event_open: that may be forbidden, and in user mode it sees no context switch.
std::pair<std::uint64_t, std::uint64_t> page_faults_and_context_switches() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return {usage.ru_minflt + usage.ru_majflt, usage.ru_nvcsw + usage.ru_nivcsw};
}

std::string explain_refusal(int error) {
  if (error == EACCES || error == EPERM) {
    return "perf_event_open is forbidden, by kernel.perf_event_paranoid or by a container";
  }
  if (error == ENOENT || error == EOPNOTSUPP) return "this machine offers no such counter";
  return "perf_event_open: " + std::generic_category().message(error);
}

}  // namespace

EventCounts& EventCounts::operator+=(const EventCounts& other) {
  for (std::size_t event = 0; event < size(); ++event) {
    auto& sum = at(event);
    sum = sum && other[event] ? std::optional(*sum + *other[event]) : std::nullopt;
  }
  return *this;
}

std::optional<std::uint64_t> PerfCounter::Reading::since(const Reading& earlier) const {
  if (running_ns == earlier.running_ns) return std::nullopt;
  const double scale = static_cast<double>(enabled_ns - earlier.enabled_ns) /
                       static_cast<double>(running_ns - earlier.running_ns);
  return std::llround(static_cast<double>(count - earlier.count) * scale);
}

PerfCounter::PerfCounter(std::uint32_t type, std::uint64_t config)
    : file_(open_counter(type, config)), error_(file_.get() < 0 ? errno : 0) {}

PerfCounter::Reading PerfCounter::read() const {
  Reading reading;
  const bool is_read = error_ == 0 && ::read(file_.get(), &reading, sizeof reading) > 0;
  return is_read ? reading : Reading{};
}

void EventMeter::raise_descriptor_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

EventMeter::EventMeter()
    : counters_{{{PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
                 {PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS},
                 {PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES},
                 {PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_MISSES}}} {
  for (const PerfCounter& counter : counters_) {
    if (counter.error() != EMFILE && counter.error() != ENFILE) continue;
    throw std::runtime_error(fmt::format(
        "--events takes {} descriptors a thread, and there are too few (see ulimit -Hn)",
        processor_events));
  }
}

void EventMeter::start() {
  std::tie(page_faults_, context_switches_) = page_faults_and_context_switches();
  for (std::size_t event = 0; event < processor_events; ++event) {
    readings_[event] = counters_[event].read();
  }
}

EventCounts EventMeter::since_start() const {
  EventCounts counts;
  for (std::size_t event = 0; event < processor_events; ++event) {
    counts[event] = counters_[event].read().since(readings_[event]);
  }
  const auto [page_faults, context_switches] = page_faults_and_context_switches();
  counts[processor_events] = page_faults - page_faults_;
  counts[processor_events + 1] = context_switches - context_switches_;
  return counts;
}

std::string EventMeter::shortfall() const {
  std::vector<std::string_view> names;
  int error = 0;
  for (std::size_t event = 0; event < processor_events; ++event) {
    if (counters_[event].error() == 0) continue;
    names.push_back(event_names[event]);
    error = counters_[event].error();
  }
  if (names.empty()) return "";
  return fmt::format("{} will be null: {}", fmt::join(names, ", "), explain_refusal(error));
}

}  // namespace graphbench
