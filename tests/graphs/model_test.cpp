// Every graph against plain sets, on one thread.
#include <limits>

#include "baselines/thread_sync.hpp"
#include "examples/set_graph.hpp"
#include "harness/check/linearizability/history.hpp"
#include "harness/registry/adapter.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

using ModelTest = GraphTest;

TEST_P(ModelTest, AgreesOnRandomTraces) {
  using Limits = std::numeric_limits<Key>;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    std::vector<Key> keys = {Limits::min(), Limits::min() + 1, -1, 0, Limits::max()};
    while (keys.size() < 5 + seed * seed) keys.push_back(static_cast<Key>(random.next()));
    const auto graph =
        make({.max_fail = seed % 3 == 0 ? 0U : 20U,
              .reclaim = seed == 5 ? wfgraph::Reclaim::none : wfgraph::Reclaim::epoch,
              .hash_seed = seed,
              .tuning = seed % 2 == 0 ? wfgraph::Tuning::eager() : wfgraph::Tuning{}});
    const auto model = make_graph<SetGraph<ThreadSync>>({});
    const auto handle = graph->attach();
    const auto expected = model->attach();

    for (int step = 0; step < 4000 * effort; ++step) {
      Operation operation{static_cast<OpKind>(random.below(op_kind_count)),
                          keys[random.below(keys.size())], keys[random.below(keys.size())]};
      // Removing vertices as often as anything else would leave no degree to speak of.
      if (operation.kind == OpKind::remove_vertex && !random.one_in(1 + seed * seed)) {
        operation.kind = OpKind::add_edge;
      }
      ASSERT_EQ(handle->apply(operation), expected->apply(operation))
          << to_text(operation) << ", seed " << seed << ", step " << step;
    }
    EXPECT_THAT(handle->vertices(), testing::UnorderedElementsAreArray(expected->vertices()));
    for (const Key key : keys) {
      auto neighbors = handle->neighbors(key);
      std::ranges::sort(neighbors);
      ASSERT_EQ(neighbors, expected->neighbors(key));
    }
    EXPECT_NO_THROW(graph->audit());
  }
}

TEST_P(ModelTest, GraphsShareNothing) {
  const auto first = make();
  const auto second = make();
  const auto one = first->attach();
  const auto other = second->attach();
  EXPECT_EQ(one->apply({OpKind::add_vertex, 7}), Result::yes);
  EXPECT_EQ(other->apply({OpKind::contains_vertex, 7}), Result::no);
  EXPECT_EQ(other->apply({OpKind::add_vertex, 7}), Result::yes);
  EXPECT_EQ(one->apply({OpKind::remove_vertex, 7}), Result::yes);
  EXPECT_EQ(other->apply({OpKind::add_edge, 7, 7}), Result::added);
}

INSTANTIATE_TEST_SUITE_P(All, ModelTest, testing::ValuesIn(available_graphs()), graph_name);

}  // namespace
}  // namespace graphbench
