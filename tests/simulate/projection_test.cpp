#include "harness/simulate/projection.hpp"

#include <gmock/gmock.h>

#include "harness/registry/registry.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

Projection project_small(std::string_view name, unsigned threads, bool finds_range = false,
                         std::uint32_t vertices = 100) {
  return project({find_implementation(name), paper_mixes().at(1), KeyPolicy::uniform, threads},
                 {.steps = 300'000, .finds_range = finds_range},
                 random_graph(vertices, std::uint64_t{12} * vertices, 1));
}

TEST(Projection, DoesNotDependOnAddresses) {
  std::vector<std::string> clutter;
  for (const Implementation* graph : available_graphs()) {
    if (!graph->can_be_simulated()) continue;
    const unsigned threads = graph->is_sequential ? 1 : 16;
    const Interval first = project_small(graph->name, threads).interval;
    for (std::size_t bytes = 24; bytes < 100'000; bytes = bytes * 3 / 2)
      clutter.emplace_back(bytes, ' ');
    const Interval second = project_small(graph->name, threads).interval;
    EXPECT_EQ(first.operations, second.operations) << graph->name;
    EXPECT_EQ(first.time.values, second.time.values) << graph->name;
  }
}

TEST(Projection, IsOfASettledGraph) {
  // Of 1200 edges; it settles at a quarter of an edge for each vertex.
  EXPECT_LT(project_small("nb", 1).end.edges, 60);
}

TEST(Projection, AccountsForEveryThreadsTime) {
  const Interval interval = project_small("lazy", 20).interval;
  EXPECT_NEAR(interval.thread_ns() / interval.ns, 20, 0.2);
}

TEST(Projection, ShowsHelpingAndRetriesOnlyWhereThereAreAny) {
  const TimeSpent helped = project_small("wf-wh", 14).interval.time;
  const TimeSpent lock_free = project_small("nb", 14).interval.time;
  const TimeSpent alone = project_small("wf-wh", 1).interval.time;
  EXPECT_GT(helped[Activity::helping], 0);
  EXPECT_EQ(lock_free[Activity::helping], 0);
  EXPECT_GT(lock_free[Activity::retries], 0);
  EXPECT_EQ(alone[Activity::helping] + alone[Activity::retries] + alone[Activity::transfers], 0);
}

TEST(Projection, AListOnOneThreadIsAsFastAsTheL1Cache) {
  const Projection projection = project_small("seq", 1, true, 500);
  const double rate = projection.interval.ops_per_second();
  const auto& varied = projection.sensitivities;
  ASSERT_FALSE(varied.empty());
  EXPECT_EQ(varied.front().constant, Constant::l1);
  EXPECT_NEAR(varied.front().halved / rate, 2, 0.3);
  EXPECT_NEAR(varied.front().doubled / rate, 0.5, 0.06);
  EXPECT_EQ(std::ranges::count(varied, Constant::socket_transfer, &Sensitivity::constant), 0);
  EXPECT_EQ(rate, project_small("seq", 1, false, 500).interval.ops_per_second());
}

}  // namespace
}  // namespace graphbench
