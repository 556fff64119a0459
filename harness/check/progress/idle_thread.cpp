#include "harness/check/progress/idle_thread.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <stdexcept>
#include <vector>

#include "harness/check/scheduler/scheduler.hpp"

namespace graphbench {
namespace {

constexpr std::size_t idle_threads = 4;
constexpr Key idle_hubs = 8;
constexpr Key idle_hub_degree = 4000;
constexpr int updates_after = 5000;  // Enough for any garbage to be tried again.

// The hubs have the lowest keys, and each new target the next lowest, so that lists stay quick.
void add_hubs(AnyHandle& handle) {
  for (Key hub = 0; hub < idle_hubs; ++hub) handle.apply({OpKind::add_vertex, hub});
  for (Key target = idle_hubs + idle_hub_degree; target > idle_hubs; --target) {
    handle.apply({OpKind::add_vertex, target});
    for (Key hub = 0; hub < idle_hubs; ++hub) handle.apply({OpKind::add_edge, hub, target});
  }
}

void remove_targets(AnyHandle& handle) {
  for (Key target = idle_hubs + 1; target <= idle_hubs + idle_hub_degree; ++target) {
    handle.apply({OpKind::remove_vertex, target});
  }
}

void make_small_updates(AnyHandle& handle, int count) {
  for (int done = 0; done < count; ++done) {
    handle.apply({done % 2 == 0 ? OpKind::add_vertex : OpKind::remove_vertex, -1});
  }
}

IdleGarbage measure_under(GraphFactory make, bool is_a_snapshot) {
  const auto graph = make({.max_threads = idle_threads + 2, .hash_seed = 1});
  const auto worker = graph->attach();
  const auto reader = graph->attach();
  std::vector<std::unique_ptr<AnyHandle>> idle;
  std::vector<std::size_t> full_bytes;
  const std::size_t empty_bytes = graph->reserved_bytes();
  while (idle.size() < idle_threads) {
    add_hubs(*worker);
    full_bytes.push_back(graph->reserved_bytes());

    std::unique_ptr<AnySnapshot> snapshot = is_a_snapshot ? reader->snapshot() : nullptr;
    Scheduler scheduler;
    const ThreadId lookup = scheduler.spawn([&] { reader->apply({OpKind::contains_edge, 0, 1}); });
    for (bool has_written = is_a_snapshot; !has_written && scheduler.can_run(lookup);) {
      has_written = scheduler.next_step(lookup).access != Access::read;
      scheduler.run(lookup);
    }
    AnyHandle& remover = *idle.emplace_back(graph->attach());
    const ThreadId removal = scheduler.spawn([&] {
      for (Key hub = 0; hub < idle_hubs; ++hub) remover.apply({OpKind::remove_vertex, hub});
      make_small_updates(remover, updates_after / 10);
    });
    // The removal once more, in case it had to wait for the lookup.
    for (const ThreadId thread : {removal, lookup, removal}) {
      scheduler.run(thread, std::numeric_limits<std::uint32_t>::max());
    }
    if (!scheduler.fault().empty()) throw std::runtime_error(scheduler.fault());
    snapshot.reset();
    remove_targets(*worker);
    make_small_updates(*worker, updates_after);
  }
  const std::size_t growth = full_bytes.back() - std::min(full_bytes.back(), full_bytes.front());
  return {full_bytes.front() - empty_bytes, growth / (idle_threads - 1)};
}

}  // namespace

IdleGarbage measure_idle_garbage(GraphFactory make) {
  const IdleGarbage under_a_lookup = measure_under(make, false);
  if (!has_snapshots(make)) return under_a_lookup;
  return std::ranges::max(under_a_lookup, measure_under(make, true), {}, &IdleGarbage::kept_bytes);
}

}  // namespace graphbench
