// A question's work follows its answer, and not the graph. Work is counted in shared accesses.
#include <wfgraph/wfgraph.hpp>

#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

using wfgraph::Direction;

std::int64_t accesses_of(const std::function<void()>& action) {
  std::int64_t accesses = 0;
  const std::function<void()> hook = [&] { ++accesses; };
  access_hook = &hook;
  action();
  access_hook = nullptr;
  return accesses;
}

/// The hub 0 has an edge to each key up to `degree`. So has -1, which has one from 0, and from -2.
/// Only -1 leads to -3, and only key 1 to -4.
template <Direction direction>
struct TwoHubs {
  static constexpr Key degree = 20'000;
  static constexpr std::int64_t little = degree / 10;

  TwoHubs() {
    for (Key key = -4; key <= degree; ++key) g.add_vertex(key);
    for (Key key = 1; key <= degree; ++key) {
      for (const Key hub : {0, -1}) g.add_edge(hub, key);
    }
    for (const auto& [from, to] : {std::pair(0, -1), {-2, -1}, {-1, -3}, {1, -4}}) {
      g.add_edge(from, to);
    }
  }

  std::int64_t cost_of_reaching(Key from, Key to, bool answer = true) {
    const auto snapshot = g.snapshot();
    return accesses_of([&] { EXPECT_EQ(snapshot.reachable(from, to), answer); });
  }

  wfgraph::BasicWfHashOf<HookedSync, void, direction> graph;
  decltype(graph.attach()) g = graph.attach();
};

TEST(QuestionCost, OfAHubsEdgesIsNotPaidWithoutNeed) {
  TwoHubs<Direction::out> hubs;
  EXPECT_LT(hubs.cost_of_reaching(0, 0), 100);
  EXPECT_LT(hubs.cost_of_reaching(0, hubs.degree), 100);
  EXPECT_LT(hubs.cost_of_reaching(-2, -3), 200);
  EXPECT_GT(hubs.cost_of_reaching(0, -2, false), 2 * hubs.degree);
  const auto first_neighbor = [&] {
    hubs.g.for_each_neighbor(0, [](Key /*key*/) { return wfgraph::Control::stop; });
  };
  EXPECT_LT(accesses_of(first_neighbor), hubs.little);
  const auto pop_one = [&] {
    hubs.g.for_each_neighbor(0, [&](Key key) {
      EXPECT_EQ(hubs.g.remove_edge(0, key), wfgraph::EdgeResult::removed);
      return wfgraph::Control::stop;
    });
  };
  EXPECT_LT(accesses_of(pop_one), hubs.little);
}

TEST(QuestionCost, OfAPathFollowsItsCheaperEnd) {
  TwoHubs<Direction::both> hubs;
  EXPECT_LT(hubs.cost_of_reaching(0, -4), hubs.little);
  EXPECT_LT(hubs.cost_of_reaching(-2, -4), hubs.little);
  EXPECT_LT(hubs.cost_of_reaching(0, -2, false), hubs.little);
}

class InStarTest : public testing::TestWithParam<bool> {
 protected:
  static constexpr Key sources = 20'000;

  void add_star(Key hub) {
    g.add_vertex(hub);
    for (Key key = 1; key <= sources; ++key) {
      g.add_vertex(key);
      g.add_edge(key, hub);
    }
  }

  // Of the edges, or of their sources. It leaves one.
  void take_star_apart(Key hub) {
    for (Key key = 2; key <= sources; ++key) {
      if (GetParam()) g.remove_edge(key, hub);
      if (!GetParam()) g.remove_vertex(key);
    }
  }

  wfgraph::BasicWfHashOf<HookedSync, void, Direction::both> graph{{.hash_seed = 1}};
  decltype(graph.attach()) g = graph.attach();
};

TEST_P(InStarTest, ReadingWhatIsLeftFollowsTheInDegree) {
  add_star(0);
  take_star_apart(0);
  const auto read = [&] { g.for_each_in_neighbor(0, [](Key key) { EXPECT_EQ(key, 1); }); };
  read();  // This one may have to compact the table.
  EXPECT_LT(accesses_of(read), sources / 10);
  graph.audit();
}

TEST_P(InStarTest, ItsMemoryComesBackUnread) {
  std::int64_t settled = 0;
  for (Key hub = -1; hub >= -14; --hub) {
    add_star(hub);
    take_star_apart(hub);
    if (hub == -6) settled = static_cast<std::int64_t>(graph.reserved_bytes());
  }
  // The sweep lags a few stars behind. Without it, each would leave about 600 KB.
  EXPECT_LT(recorded("growth_bytes", static_cast<std::int64_t>(graph.reserved_bytes()) - settled),
            2 * mib);
}

INSTANTIATE_TEST_SUITE_P(, InStarTest, testing::Bool(),
                         [](const auto& tested) { return tested.param ? "EdgesGo" : "SourcesGo"; });

}  // namespace
}  // namespace graphbench
