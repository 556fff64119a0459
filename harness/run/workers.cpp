#include "harness/run/workers.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <span>
#include <system_error>
#include <thread>

#include <fmt/format.h>

#include "harness/run/staller.hpp"
#include "harness/system/stopwatch.hpp"

namespace graphbench {
namespace {

using Clock = std::chrono::steady_clock;

/// What one thread leaves behind.
struct Worker {
  std::unique_ptr<LatencyRecorder> latency;
  Tally tally;
  NamedCounters counters;
  EventCounts events;
  ThreadTimes times;
  std::exception_ptr failure;
};

std::optional<Latency> latency_of(const Histogram& times) {
  if (times.count() == 0) return std::nullopt;
  return Latency{times.quantile(0.5), times.quantile(0.99), times.quantile(0.999), times.max()};
}

Tally add_up(std::span<const Worker> workers, RunResult& result) {
  Tally total;
  for (const Worker& worker : workers) {
    std::uint64_t& ops = result.thread_ops.emplace_back();
    for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
      ops += worker.tally.attempted[kind];
      result.operations[kind].attempted = total.attempted[kind] += worker.tally.attempted[kind];
      result.operations[kind].succeeded = total.succeeded[kind] += worker.tally.succeeded[kind];
      total.key_sums[kind] += worker.tally.key_sums[kind];
    }
    result.ops += ops;
    result.counters += worker.counters;
  }
  if (result.seconds > 0) result.ops_per_second = static_cast<double>(result.ops) / result.seconds;
  return total;
}

void add_up_times(std::span<const Worker> workers, const Timing& timing, const CpuClaim& claim,
                  RunResult& result) {
  ThreadTimes total;
  for (const Worker& worker : workers) {
    total.running += worker.times.running;
    total.waiting += worker.times.waiting;
  }
  if (static_cast<double>(workers.size()) <= claim.capacity) {
    for (const Worker& worker : workers) {
      total.longest_wait = std::max(total.longest_wait, worker.times.waiting);
    }
  }
  result.seconds = timing.seconds;
  result.cpu_seconds = total.running;
  result.disturbed = disturbance(claim, timing, total);
}

void add_up_latencies(std::span<const Worker> workers, RunResult& result) {
  Histogram overall;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    Histogram times;
    for (const Worker& worker : workers) times.merge(worker.latency->nanoseconds[kind]);
    result.operations[kind].latency_ns.emplace(latency_of(times));
    overall.merge(times);
  }
  result.latency_ns.emplace(latency_of(overall));
}

EventCounts sum_of_events(std::span<const Worker> workers) {
  EventCounts sum = EventCounts::zero();
  for (const Worker& worker : workers) sum += worker.events;
  return sum;
}

void start_threads(std::vector<std::jthread>& threads, unsigned count,
                   const std::function<void(unsigned)>& work, const RunHooks& hooks) {
  try {
    for (unsigned thread = 0; thread < count; ++thread) {
      threads.emplace_back(work, thread);
      hooks.on_progress();
    }
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        fmt::format("{} {} of {}: {}; a limit on processes or memory has been reached (see "
                    "ulimit -u, -v and -s, and a container's pids.max)",
                    thread_shortage, threads.size() + 1, count, error.code().message()));
  }
}

/// Lets the workers run without a break, and stalls `first_worker` if there is a staller. It ends
/// early if a worker fails.
void keep_clock(RunControl& control, double seconds, const RunHooks& hooks,
                SuspensionWatch& suspension, std::optional<Staller>& staller,
                std::jthread& first_worker) {
  hooks.on_clock(true);
  const CpuTimes before = cpu_times(hooks.claim.cpus);
  suspension.reset();
  const auto start = Clock::now();
  const auto end = start + from_seconds(seconds);
  const auto sleep_until = [&](Clock::time_point time) {
    keeper_sleep(suspension, hooks.timeline, start, time);
  };
  control.go.store(true);
  if (staller) staller->stall_until(first_worker.native_handle(), end, control.stop, sleep_until);
  while (!control.stop.load() && Clock::now() < end) {
    sleep_until(std::min(end, Clock::now() + SuspensionWatch::longest_sleep));
  }
  if (hooks.timeline != nullptr) hooks.timeline->note_final_size();
  control.stop.store(true);
  const std::chrono::duration<double> length = Clock::now() - start;
  control.timing.add(length.count(), before, cpu_times(hooks.claim.cpus));
  control.timing.was_suspended = suspension.was_suspended();
  hooks.on_clock(false);
}

}  // namespace

Tally run_workers(AnyGraph& graph, const KeySpace& keys, const Cell& cell,
                  const RunSettings& settings, std::uint64_t seed, const RunHooks& hooks,
                  RunResult& result) {
  RunControl own_control;
  RunControl& control = hooks.turns != nullptr ? *hooks.turns : own_control;
  SuspensionWatch suspension;
  std::vector<Worker> workers(cell.threads);
  if (settings.latency) {
    for (Worker& worker : workers) worker.latency = std::make_unique<LatencyRecorder>();
  }
  std::optional<Staller> staller;
  if (settings.stall_ms > 0) {
    staller.emplace(from_seconds(settings.stall_ms / 1000), workers[0].latency->is_in_operation);
  }

  if (settings.events) EventMeter::raise_descriptor_limit();
  if (hooks.timeline != nullptr) hooks.timeline->begin();

  const auto work = [&](unsigned thread) {
    Worker& worker = workers[thread];
    try {
      hooks.pin_thread(thread);
      if (staller && thread == 0) staller->accept_stalls();
      const auto handle = graph.attach();
      WorkerContext context{control.stop,
                            {keys, cell.mix, seed, thread, cell.threads},
                            worker.latency.get(),
                            Timeline::Reporter(hooks.timeline)};
      std::optional<EventMeter> meter;
      if (settings.events) meter.emplace();
      const double waiting_before = thread_waiting_seconds().value_or(0);
      control.ready.fetch_add(1);
      // Yield rather than sleep: waking a thread on an idle CPU would delay its start.
      while (!control.go.load() && !control.stop.load()) std::this_thread::yield();
      const double running_before = thread_running_seconds();
      if (meter) meter->start();
      handle->work(context);
      if (meter) worker.events = meter->since_start();
      worker.times = {thread_running_seconds() - running_before,
                      thread_waiting_seconds().value_or(waiting_before) - waiting_before};
      worker.tally = context.tally;
      worker.counters = handle->named_counters();
      context.timeline.report(context.tally);
    } catch (...) {
      worker.failure = std::current_exception();
      control.stop.store(true);
    }
  };

  std::vector<std::jthread> threads;
  try {
    start_threads(threads, cell.threads, work, hooks);
    if (hooks.turns == nullptr) {
      while (control.ready.load() != cell.threads && !control.stop.load())
        std::this_thread::yield();
      keep_clock(control, settings.duration, hooks, suspension, staller, threads[0]);
    }
  } catch (...) {
    control.stop.store(true);  // Or the threads could never be joined.
    throw;
  }
  for (std::jthread& thread : threads) thread.join();
  for (const Worker& worker : workers) {
    if (worker.failure) std::rethrow_exception(worker.failure);
  }

  add_up_times(workers, control.timing, hooks.claim, result);
  const Tally tally = add_up(workers, result);
  const std::size_t stalled = staller ? 1 : 0;
  result.fairness = fairness(std::span(result.thread_ops).subspan(stalled));
  if (settings.latency) add_up_latencies(std::span(workers).subspan(stalled), result);
  if (settings.events) result.events.emplace(sum_of_events(workers));
  if (hooks.timeline != nullptr) result.timeline.emplace(hooks.timeline->samples(result.seconds));
  if (staller) {
    const auto others_ops = static_cast<double>(result.ops - result.thread_ops[0]);
    result.stall = {
        Stalls{staller->count(), staller->stalled_seconds(), others_ops / result.seconds}};
  }
  return tally;
}

}  // namespace graphbench
