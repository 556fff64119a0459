#include "harness/check/linearizability/large_case.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <deque>
#include <future>
#include <set>
#include <tuple>
#include <vector>

#include "harness/check/linearizability/leaks.hpp"
#include "harness/check/linearizability/owner.hpp"
#include "harness/check/scheduler/ledger.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t actions_per_key = 16;
constexpr std::uint64_t least_actions = 500;

// The threads begin no action after the first of these, and must have ended by the second.
constexpr std::uint64_t large_step_budget = 1'500'000;
constexpr std::uint64_t large_step_limit = 200'000'000;

// So many thread slots take 16 MiB, the size from which WfHash keeps hints. Each scan of them would
// be thousands of the scheduler's steps, so only cases on real threads get them.
constexpr std::size_t slots_of_a_large_graph = 1 << 16;

template <class T>
T one_of(std::initializer_list<T> values, Random& random) {
  return std::data(values)[random.below(values.size())];
}

// Each field on its own, so that rare paths meet in every combination.
wfgraph::Tuning random_tuning(Random& random) {
  const wfgraph::Tuning usual;
  if (random.one_in(4)) return usual;
  return {.bag_size = one_of({1U, 4U, usual.bag_size}, random),
          .chore_period = one_of({1U, 1U, 4U, usual.chore_period}, random),
          .walk_limit = one_of({2U, 16U, usual.walk_limit}, random),
          .first_table_bits = one_of({1U, 3U}, random),
          .long_chain = one_of({1U, usual.long_chain, 1000U}, random),
          .sweep_length = one_of({4U, usual.sweep_length}, random),
          .leaf_keys = one_of({1U, 4U, 16U, usual.leaf_keys}, random),
          .indexed_lives = one_of({1U, usual.indexed_lives}, random),
          .page_slots = one_of({1U, 2U, 8U, usual.page_slots}, random),
          .kept_pages = one_of({0U, 0U, usual.kept_pages}, random)};
}

/// The graph with its hubs, and an owner for each thread.
struct LargeRun {
  LargeRun(GraphFactory make, const LargeCase& test, Random& random) : graph(make(test.options)) {
    std::set<Key> used;
    const auto new_keys = [&](std::size_t count) {
      std::vector<Key> keys;
      while (keys.size() < count) {
        const Key key = graph->key_at(random.next() >> (64 - test.rank_bits), std::nullopt);
        if (used.insert(key).second) keys.push_back(key);
      }
      return keys;
    };
    const std::vector<Key> hubs = new_keys(1 + random.below(2));
    handles.reserve(test.threads);  // The owners refer to them.
    for (std::size_t thread = 0; thread < test.threads; ++thread) {
      const Estate estate{hubs, new_keys(test.keys_per_thread), test.most_snapshots,
                          test.refusal_odds != 0 || test.most_mapped_bytes != 0};
      owners.emplace_back(estate, *graph, handles.emplace_back(graph->attach()),
                          Random(random.next()));
    }
    for (const Key hub : hubs) handles[0]->apply({OpKind::add_vertex, hub});
    actions = std::max(least_actions, actions_per_key * test.keys_per_thread);
  }

  void finish() {
    for (Owner& owner : owners) owner.finish();
    graph->audit();
  }

  std::unique_ptr<AnyGraph> graph;
  std::vector<std::unique_ptr<AnyHandle>> handles;
  std::deque<Owner> owners;
  std::uint64_t actions = 0;
  std::atomic<bool> stop{false};
};

// A thread runs for a stretch of any length from a step to a few dozen operations. In some, it is
// stopped early at a rare site, and there it stays for a few of the others' stretches.
std::string interleave(Scheduler& scheduler, LargeRun& run, Rarity& rarity, Random& random) {
  const auto threads = static_cast<ThreadId>(run.owners.size());
  const std::uint64_t longest_bits = 4 + random.below(10);
  const std::uint64_t period = std::uint64_t{1} << (15 + random.below(6));
  std::vector<std::uint64_t> asleep_until(threads);
  for (std::uint64_t steps = 0; scheduler.fault().empty();) {
    std::vector<ThreadId> runnable;
    for (ThreadId thread = 0; thread < threads; ++thread) {
      if (scheduler.can_run(thread)) runnable.push_back(thread);
    }
    if (runnable.empty()) return scheduler.are_all_finished() ? "" : "deadlock";
    if (steps > large_step_limit) return "livelock";
    run.stop = steps > large_step_budget;

    ThreadId thread = runnable[random.below(runnable.size())];
    if (asleep_until[thread] > steps) {
      thread = std::ranges::min(runnable, {}, [&](ThreadId one) { return asleep_until[one]; });
    }
    const std::uint64_t stretch = 1 + random.below(std::uint64_t{2} << random.below(longest_bits));
    const std::uint64_t before = scheduler.steps_of(thread);
    if (random.one_in(2)) {
      scheduler.run(thread, stretch);
    } else {
      for (std::uint64_t left = stretch; left > 0 && scheduler.can_run(thread); --left) {
        scheduler.run(thread);
        if (!rarity.strikes(scheduler.next_step(thread).site, period, random)) continue;
        asleep_until[thread] = steps + (std::uint64_t{64} << random.below(10));
        break;
      }
    }
    steps += 1 + scheduler.steps_of(thread) - before;
  }
  return scheduler.fault();
}

}  // namespace

LargeCase random_large_case(Random& random, bool is_list, bool takes_snapshots) {
  LargeCase test;
  test.threads = 2 + random.below(3);
  test.options = {.max_threads = test.threads,
                  .max_fail = one_of({0U, 1U, 1U, wfgraph::Options{}.max_fail}, random),
                  .reclaim = random.one_in(32) ? wfgraph::Reclaim::none : wfgraph::Reclaim::epoch,
                  .hash_seed = random.below(1000),
                  .tuning = random_tuning(random)};
  test.keys_per_thread = std::size_t{4} << random.below(is_list ? 5 : 8);
  test.most_snapshots = takes_snapshots ? random.below(4) : 0;
  test.rank_bits = one_of({64U, 64U, 64U, 58U, 13U}, random);
  if (random.one_in(4)) {
    test.refusal_odds = one_of({3U, 16U}, random);
  } else if (random.one_in(6)) {
    test.most_mapped_bytes = std::size_t{256} << 10 << random.below(3);
  }
  return test;
}

std::string run_large_scheduled(GraphFactory make, const LargeCase& test, Rarity& rarity,
                                Random& random) {
  Ledger ledger;
  auto run = std::make_unique<LargeRun>(make, test, random);
  Scarcity scarcity{.refusal_odds = test.refusal_odds, .seed = random.next()};
  if (test.most_mapped_bytes != 0) scarcity.most_mapped_bytes = test.most_mapped_bytes;
  ledger.set_scarcity(scarcity);

  Scheduler scheduler;
  for (Owner& owner : run->owners) scheduler.spawn([&] { owner.play(run->actions, run->stop); });
  std::string violation = interleave(scheduler, *run, rarity, random);
  std::string leak;
  const auto conclude = [&] {
    run->finish();
    if (test.options.reclaim == wfgraph::Reclaim::none) return;
    leak = find_leak(*run->graph, run->handles, test.most_snapshots * run->owners.size(),
                     test.options.tuning.chore_period, ledger);
  };
  if (violation.empty()) violation = scheduler.run_alone(conclude, 10 * large_step_limit);
  // Threads that were cut off have left the graph in no state to release their snapshots.
  if (!violation.empty()) std::ignore = run.release();
  return violation.empty() ? leak : violation;
}

std::string run_large_on_threads(GraphFactory make, const LargeCase& test, Random& random) try {
  LargeCase varied = test;
  // Real threads cannot be replayed anyway, and with no seed traversals take another path.
  if (test.rank_bits == 64) varied.options.hash_seed.reset();
  if (random.one_in(4)) varied.options.max_threads = slots_of_a_large_graph;
  LargeRun run(make, varied, random);
  std::vector<std::future<void>> threads;
  threads.reserve(run.owners.size());
  for (Owner& owner : run.owners) {
    threads.push_back(std::async(std::launch::async, [&] { owner.play(run.actions, run.stop); }));
  }
  for (std::future<void>& thread : threads) thread.get();
  run.finish();
  return "";
} catch (const std::logic_error& wrong) {
  return wrong.what();
}

}  // namespace graphbench
