// Every concurrent graph on real threads.
#include <atomic>

#include "harness/check/linearizability/execution.hpp"
#include "harness/check/linearizability/large_case.hpp"
#include "harness/check/linearizability/random_cases.hpp"
#include "harness/run/census.hpp"
#include "harness/run/timed_run.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

using StressTest = GraphTest;

/// Random operations on a few keys. Returns the vertices added less those removed.
std::int64_t hammer(AnyGraph& graph, std::uint64_t seed, int operations) {
  constexpr std::uint64_t keys = 8;
  const auto handle = graph.attach();
  Random random(seed);
  std::int64_t balance = 0;
  for (int done = 0; done < operations; ++done) {
    const Operation operation{static_cast<OpKind>(random.below(op_kind_count)),
                              static_cast<Key>(random.below(keys)),
                              static_cast<Key>(random.below(keys))};
    if (!is_success(handle->apply(operation))) continue;
    if (operation.kind == OpKind::add_vertex) ++balance;
    if (operation.kind == OpKind::remove_vertex) --balance;
  }
  return balance;
}

TEST_P(StressTest, HistoriesAreLinearizable) {
  Random random(1);
  for (int round = 0; round < 30 * effort; ++round) {
    TestCase test = random_case(random, {.threads = 4, .longest_script = 300});
    if (round % 2 == 1 && GetParam()->has_snapshots()) add_snapshots(test, random);
    add_extras(test, GetParam()->extras(), random);
    const Execution execution = execute_on_threads(GetParam()->make, test);
    ASSERT_EQ(execution.violation, "") << timeline(execution.history);
  }
}

// With each `max_fail` and many tunings, so that the sanitizers see the slow paths of large graphs.
TEST_P(StressTest, LargeCasesGiveTheirOwnersTheRightAnswers) {
  if (!GetParam()->is_from_library()) GTEST_SKIP() << "it promises no traversal beside updates";
  Random random(1);
  for (int round = 0; round < 20; ++round) {
    const LargeCase test =
        random_large_case(random, GetParam()->family == Family::paper, GetParam()->has_snapshots());
    ASSERT_EQ(run_large_on_threads(GetParam()->make, test, random), "") << "round " << round;
  }
}

TEST_P(StressTest, SeveralGraphsUnderContention) {
  std::vector<std::unique_ptr<AnyGraph>> graphs;
  for (const unsigned max_fail : {0U, 1U, 20U}) {
    graphs.push_back(make({.max_fail = max_fail, .tuning = wfgraph::Tuning::eager()}));
  }
  std::array<std::atomic<std::int64_t>, 3> balances{};
  in_parallel(6, [&](unsigned thread) {
    for (unsigned turn = 0; turn < 12; ++turn) {
      const std::size_t which = (turn + thread / 3) % graphs.size();
      balances[which] += hammer(*graphs[which], thread * 100 + turn, 1000 * effort);
    }
  });
  for (std::size_t which = 0; which < graphs.size(); ++which) {
    EXPECT_EQ(take_census(*graphs[which]).vertices, balances[which]);
  }
}

TEST_P(StressTest, ShortLivedThreadsReuseSlots) {
  constexpr unsigned slots = 8;
  const auto graph = make({.max_threads = slots, .max_fail = 1});
  std::atomic<std::int64_t> balance = 0;
  for (unsigned wave = 0; wave < 50 * effort; ++wave) {
    in_parallel(slots,
                [&](unsigned thread) { balance += hammer(*graph, wave * slots + thread, 100); });
  }
  EXPECT_EQ(take_census(*graph).vertices, balance);
}

TEST_P(StressTest, TimedRunsPassTheirChecks) {
  for (const KeyPolicy keys : {KeyPolicy::steady, KeyPolicy::grow}) {
    const RunResult result = timed_run({GetParam(), paper_mixes().back(), keys, 4, {.max_fail = 1}},
                                       {.duration = 0.05}, random_graph(100, 2000, 1), 1);
    EXPECT_EQ(result.error, "");
    EXPECT_EQ(result.start.edges, 2000);
  }
}

INSTANTIATE_TEST_SUITE_P(Concurrent, StressTest,
                         graphs_where([](const auto& graph) { return !graph.is_sequential; }),
                         graph_name);

}  // namespace
}  // namespace graphbench
