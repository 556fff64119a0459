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

namespace graphbench {
namespace {

using Clock = std::chrono::steady_clock;

/// What one thread leaves behind.
struct Worker {
  std::unique_ptr<LatencyRecorder> latency;
  Tally tally;
  wfgraph::Counters counters;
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
    result.counters.failed_cas += worker.counters.failed_cas;
    result.counters.slow_path += worker.counters.slow_path;
    result.counters.helped += worker.counters.helped;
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

Clock::duration from_seconds(double seconds) {
  return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

/// Lets the workers run without a break. Meanwhile it calls `while_running` once, with the time at
/// which the run is to end. It ends early if a worker fails.
void keep_clock(RunControl& control, double seconds, const CpuClaim& claim,
                SuspensionWatch& suspension,
                const std::function<void(Clock::time_point)>& while_running) {
  const CpuTimes before = cpu_times(claim.cpus);
  suspension.reset();
  const auto start = Clock::now();
  const auto end = start + from_seconds(seconds);
  control.go.store(true);
  while_running(end);
  while (!control.stop.load() && Clock::now() < end) {
    suspension.sleep_until(std::min(end, Clock::now() + SuspensionWatch::longest_sleep));
  }
  control.stop.store(true);
  const std::chrono::duration<double> length = Clock::now() - start;
  control.timing.add(length.count(), before, cpu_times(claim.cpus));
  control.timing.was_suspended = suspension.was_suspended();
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

  const auto work = [&](unsigned thread) {
    Worker& worker = workers[thread];
    try {
      hooks.pin_thread(thread);
      if (staller && thread == 0) staller->accept_stalls();
      const auto handle = graph.attach();
      WorkerContext context{
          control.stop, {keys, cell.mix, seed, thread, cell.threads}, worker.latency.get()};
      const double waiting_before = thread_waiting_seconds().value_or(0);
      control.ready.fetch_add(1);
      // Yield rather than sleep: waking a thread on an idle CPU would delay its start.
      while (!control.go.load() && !control.stop.load()) std::this_thread::yield();
      const double running_before = thread_running_seconds();
      handle->work(context);
      worker.times = {thread_running_seconds() - running_before,
                      thread_waiting_seconds().value_or(waiting_before) - waiting_before};
      worker.tally = context.tally;
      worker.counters = handle->counters();
    } catch (...) {
      worker.failure = std::current_exception();
      control.stop.store(true);
    }
  };

  std::vector<std::jthread> threads;
  try {
    for (unsigned thread = 0; thread < cell.threads; ++thread) {
      threads.emplace_back(work, thread);
      hooks.on_progress();
    }
  } catch (const std::system_error& error) {
    control.stop.store(true);
    throw std::runtime_error(
        fmt::format("{} {} of {}: {}; a limit on processes or memory has been reached (see "
                    "ulimit -u, -v and -s, and a container's pids.max)",
                    thread_shortage, threads.size() + 1, cell.threads, error.code().message()));
  } catch (...) {
    control.stop.store(true);
    throw;
  }
  if (hooks.turns == nullptr) {
    while (control.ready.load() != cell.threads && !control.stop.load()) std::this_thread::yield();
    keep_clock(control, settings.duration, hooks.claim, suspension, [&](Clock::time_point end) {
      if (staller) staller->stall_until(threads[0].native_handle(), end, control.stop, suspension);
    });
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
  if (staller) {
    const auto others_ops = static_cast<double>(result.ops - result.thread_ops[0]);
    result.stall = {
        Stalls{staller->count(), staller->stalled_seconds(), others_ops / result.seconds}};
  }
  return tally;
}

}  // namespace graphbench
