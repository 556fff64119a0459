#include "harness/run/crew.hpp"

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

struct Member {
  std::unique_ptr<Stopwatch> stopwatch;
  Tally tally;
  wfgraph::Counters counters;
  std::exception_ptr failure;
};

void add_up(const Member& member, bool counts_latency, RunResult& result) {
  if (member.failure) std::rethrow_exception(member.failure);
  std::uint64_t operations = 0;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    operations += member.tally.attempted[kind];
    result.tally.attempted[kind] += member.tally.attempted[kind];
    result.tally.succeeded[kind] += member.tally.succeeded[kind];
    result.tally.key_sums[kind] += member.tally.key_sums[kind];
    if (counts_latency) result.nanoseconds[kind].merge(member.stopwatch->nanoseconds[kind]);
  }
  result.thread_ops.push_back(operations);
  result.counters.failed_cas += member.counters.failed_cas;
  result.counters.slow_path += member.counters.slow_path;
  result.counters.helped += member.counters.helped;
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

void run_crew(AnyGraph& graph, const KeySpace& keys, const Cell& cell, const RunSettings& settings,
              std::uint64_t seed, const RunHooks& hooks, RunResult& result) {
  Signals signals;
  std::vector<Member> members(cell.threads);
  if (settings.latency) {
    result.nanoseconds.resize(op_kind_count);
    for (Member& member : members) member.stopwatch = std::make_unique<Stopwatch>();
  }
  std::optional<Staller> staller;
  if (settings.stall_ms > 0) {
    staller.emplace(from_seconds(settings.stall_ms / 1000), members[0].stopwatch->is_in_operation);
  }

  const auto work = [&](unsigned thread) {
    Member& member = members[thread];
    try {
      hooks.pin_thread(thread);
      const auto handle = graph.attach();
      Shift shift{
          signals.stop, {keys, cell.mix, seed, thread, cell.threads}, member.stopwatch.get()};
      signals.ready.fetch_add(1);
      // Not asleep: waking a thread on an idle CPU would delay its start.
      while (!signals.go.load() && !signals.stop.load()) std::this_thread::yield();
      handle->work(shift);
      member.tally = shift.tally;
      member.counters = handle->counters();
    } catch (...) {
      member.failure = std::current_exception();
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

  for (const Member& member : members) {
    const bool is_stalled = staller && &member == members.data();
    add_up(member, settings.latency && !is_stalled, result);
  }
  if (staller) {
    result.stalls = staller->count();
    result.stalled_seconds = staller->stalled_seconds();
  }
}

}  // namespace graphbench
