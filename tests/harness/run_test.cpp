// A timed run's checks and figures.
#include "baselines/thread_sync.hpp"
#include "examples/set_graph.hpp"
#include "harness/registry/adapter.hpp"
#include "harness/run/statistics.hpp"
#include "harness/run/timed_run.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

using Honest = SetGraph<ThreadSync>;

struct ForgetsToRemoveVertices : Honest::Handle {
  bool remove_vertex(Key key) { return contains_vertex(key); }
};

struct LeavesIncomingEdges : Honest::Handle {
  bool remove_vertex(Key key) { return out.erase(key) != 0; }
};

struct ForgetsToRemoveEdges : Honest::Handle {
  static wfgraph::EdgeResult remove_edge(Key /*u*/, Key /*v*/) {
    return wfgraph::EdgeResult::removed;
  }
};

struct RunsOutOfMemory : Honest::Handle {
  static bool remove_vertex(Key /*key*/) { throw std::bad_alloc(); }
};

struct NamesItsCounters : Honest::Handle {
  static wfgraph::Counters counters() { return {.failed_cas = 1, .helped = 2}; }

  static void for_each_counter(auto&& visit) {
    visit("splits", 3);
    visit(std::string("failed_cas"), 4U);
  }
};

template <class OddHandle>
RunResult run_with(KeyPolicy keys, unsigned threads, RunSettings settings) {
  struct Graph : Honest {
    using Honest::Honest;
    OddHandle attach() { return {Honest::attach()}; }
  };
  const Implementation odd{"odd", Family::other, "", make_graph<Graph, true>};
  return timed_run({&odd, paper_mixes().back(), keys, threads}, settings,
                   random_graph(1000, 5000, 1), 1);
}

template <class BrokenHandle>
std::string error_of_run(KeyPolicy keys, RunSettings settings = {.duration = 0.3}) {
  return run_with<BrokenHandle>(keys, 1, settings).error;
}

TEST(TimedRun, AGraphsOwnCountersFollowTheStandardOnesAndAreSummed) {
  using testing::Pair;
  EXPECT_THAT(run_with<NamesItsCounters>(KeyPolicy::uniform, 2, {.duration = 0.001}).counters,
              testing::ElementsAre(Pair("failed_cas", 10), Pair("slow_path", 0), Pair("helped", 4),
                                   Pair("splits", 6)));
}

TEST(TimedRun, WrongAnswersMakeItInvalid) {
  using testing::HasSubstr;
  EXPECT_EQ(error_of_run<Honest::Handle>(KeyPolicy::steady), "");
  EXPECT_THAT(error_of_run<ForgetsToRemoveVertices>(KeyPolicy::uniform), HasSubstr("vertex count"));
  EXPECT_THAT(error_of_run<LeavesIncomingEdges>(KeyPolicy::uniform),
              HasSubstr("leads to no vertex"));
  EXPECT_THAT(error_of_run<ForgetsToRemoveEdges>(KeyPolicy::steady), HasSubstr("edge count"));
}

TEST(TimedRun, WrongAnswersInTheWarmUpCountToo) {
  EXPECT_THROW(error_of_run<ForgetsToRemoveVertices>(KeyPolicy::uniform, {.warmup = 100}),
               std::logic_error);
}

TEST(TimedRun, TheKeySumCountsToo) {
  EXPECT_THROW(require_census({2, 5, 0}, {2, 6, 0}, false), std::logic_error);
}

TEST(TimedRun, AWorkersExceptionEndsIt) {
  EXPECT_THROW(error_of_run<RunsOutOfMemory>(KeyPolicy::uniform), std::bad_alloc);
}

TEST(Histograms, QuantilesAreWithinThreePercentAndNeverLow) {
  Histogram low;
  Histogram high;
  for (std::uint64_t value = 1; value <= 100'000; ++value)
    (value < 70'000 ? low : high).record(value);
  low.merge(high);
  for (const double fraction : {0.0001, 0.5, 0.99, 0.999}) {
    const auto found = static_cast<double>(low.quantile(fraction));
    EXPECT_GE(found, fraction * 100'000);
    EXPECT_LE(found, fraction * 103'200);
  }
  EXPECT_EQ(low.max(), 100'000);
  low.record(~std::uint64_t{0});
  EXPECT_EQ(low.quantile(1), ~std::uint64_t{0});
}

TEST(Statistics, TheIntervalIsStudents) {
  const Summary summary = summarise({5, 1, 3, 2, 9}).value_or(Summary{});
  const auto spread = summary.spread.value_or(Summary::Spread{});
  EXPECT_DOUBLE_EQ(summary.mean, 4);
  EXPECT_DOUBLE_EQ(summary.median, 3);
  EXPECT_DOUBLE_EQ(spread.stddev, std::sqrt(10.0));
  EXPECT_NEAR(spread.ci95_half_width, 2.776445 * std::sqrt(2.0), 1e-5);
  EXPECT_FALSE(summarise({1}).value_or(summary).spread);
  EXPECT_FALSE(summarise({}));
}

TEST(Statistics, FairnessIsJains) {
  const Fairness found = fairness(std::vector<std::uint64_t>{1, 3}).value_or(Fairness{});
  EXPECT_DOUBLE_EQ(found.jain, 0.8);
  EXPECT_DOUBLE_EQ(found.min_over_max, 1.0 / 3);
  EXPECT_FALSE(fairness(std::vector<std::uint64_t>{0, 0}));
}

}  // namespace
}  // namespace graphbench
