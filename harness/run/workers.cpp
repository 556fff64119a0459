#include "harness/run/workers.hpp"

#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <thread>

#include <wfgraph/sync.hpp>

#include "harness/run/staller.hpp"

namespace graphbench {
namespace {

using Clock = std::chrono::steady_clock;

struct Signals {
  std::atomic<unsigned> ready{0};
  std::atomic<bool> go{false};
  alignas(wfgraph::detail::contention_span) std::atomic<bool> stop{false};
};

struct Worker {
  std::unique_ptr<LatencyRecorder> latency;
  Tally tally;
  wfgraph::Counters counters;
  std::exception_ptr failure;
};

void add_up(const Worker& worker, bool counts_latency, RunResult& result) {
  if (worker.failure) std::rethrow_exception(worker.failure);
  std::uint64_t operations = 0;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    operations += worker.tally.attempted[kind];
    result.tally.attempted[kind] += worker.tally.attempted[kind];
    result.tally.succeeded[kind] += worker.tally.succeeded[kind];
    result.tally.key_sums[kind] += worker.tally.key_sums[kind];
    if (counts_latency) result.nanoseconds[kind].merge(worker.latency->nanoseconds[kind]);
  }
  result.thread_ops.push_back(operations);
  result.counters.failed_cas += worker.counters.failed_cas;
  result.counters.slow_path += worker.counters.slow_path;
  result.counters.helped += worker.counters.helped;
}

// In slices, to notice a thread that has failed.
void sleep_until(Clock::time_point end, const std::atomic<bool>& stop) {
  while (!stop.load() && Clock::now() < end) {
    std::this_thread::sleep_until(std::min(end, Clock::now() + std::chrono::milliseconds(250)));
  }
}

Clock::duration from_seconds(double seconds) {
  return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

}  // namespace

void run_workers(AnyGraph& graph, const KeySpace& keys, const Cell& cell,
                 const RunSettings& settings, std::uint64_t seed, const RunHooks& hooks,
                 RunResult& result) {
  Signals signals;
  std::vector<Worker> workers(cell.threads);
  if (settings.latency) {
    result.nanoseconds.resize(op_kind_count);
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
      const auto handle = graph.attach();
      WorkerContext context{
          signals.stop, {keys, cell.mix, seed, thread, cell.threads}, worker.latency.get()};
      signals.ready.fetch_add(1);
      // Not asleep: waking a thread on an idle CPU would delay its start.
      while (!signals.go.load() && !signals.stop.load()) std::this_thread::yield();
      handle->work(context);
      worker.tally = context.tally;
      worker.counters = handle->counters();
    } catch (...) {
      worker.failure = std::current_exception();
      signals.stop.store(true);
    }
  };

  std::vector<std::jthread> threads;
  try {
    for (unsigned thread = 0; thread < cell.threads; ++thread) {
      threads.emplace_back(work, thread);
      hooks.on_progress();
    }
  } catch (...) {
    signals.stop.store(true);
    throw;
  }
  while (signals.ready.load() != cell.threads && !signals.stop.load()) std::this_thread::yield();

  const auto start = Clock::now();
  const auto end = start + from_seconds(settings.duration);
  signals.go.store(true);
  if (staller) staller->stall_until(threads[0].native_handle(), end, signals.stop);
  sleep_until(end, signals.stop);
  signals.stop.store(true);
  result.seconds = std::chrono::duration<double>(Clock::now() - start).count();
  threads.clear();

  for (const Worker& worker : workers) {
    const bool is_stalled = staller && &worker == workers.data();
    add_up(worker, settings.latency && !is_stalled, result);
  }
  if (staller) {
    result.stalls = staller->count();
    result.stalled_seconds = staller->stalled_seconds();
  }
}

}  // namespace graphbench
