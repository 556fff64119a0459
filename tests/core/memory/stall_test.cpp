// No thread, wherever it stops, makes the others' garbage pile up.
#include <set>

#include "tests/core/memory/fiber.hpp"
#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

class StallTest : public SubjectTest {
 protected:
  static constexpr std::int64_t garbage_bound = 8 * mib;

  /// Makes one update of each kind and a lookup, over and over, on keys that the churn leaves
  /// alone. It pauses before every `period`th shared access, until the test sets `is_released_`.
  std::function<void(Fiber&)> pausing_updater(SubjectGraph& graph, int period) {
    return [this, &graph, period](Fiber& fiber) {
      const auto g = graph.attach();
      const Key far = churn_.keys;  // So that a list is walked through the churning keys.
      g->add_vertex(-1);
      int accesses = 0;
      const std::function<void()> hook = [&] {
        if (!is_released_ && ++accesses % period == 0) fiber.pause();
      };
      access_hook = &hook;
      while (!is_released_) {
        EXPECT_TRUE(g->add_vertex(far));
        EXPECT_TRUE(g->add_edge(-1, far));
        EXPECT_TRUE(g->contains_edge(-1, far));
        EXPECT_TRUE(g->remove_edge(-1, far));
        EXPECT_TRUE(g->remove_vertex(far));
      }
      access_hook = nullptr;
    };
  }

  Churn churn_{.keys = by_layout(2000, 32)};
  bool is_released_ = false;
};

TEST_P(StallTest, VisitorsThatSleep) {
  constexpr Key hub = -100;
  const auto graph = GetParam().make({});
  const auto g = graph->attach();
  add_fan(*g, hub, hub + 1, churn_.keys);

  // Each sleeps in its first visit, and must still see every lasting key once.
  const auto sleeper = [&](bool is_of_vertices) {
    return [&graph, is_of_vertices](Fiber& fiber) {
      std::set<Key> seen;
      const auto visit = [&](Key key) {
        if (seen.empty()) fiber.pause();
        EXPECT_TRUE(seen.insert(key).second) << key;
      };
      const auto own = graph->attach();
      is_of_vertices ? own->for_each_vertex(visit) : own->for_each_neighbor(hub, visit);
      for (Key key = hub + 1; key < 0; ++key) EXPECT_TRUE(seen.contains(key)) << key;
    };
  };
  const Fiber among_vertices(sleeper(true));
  const Fiber among_neighbors(sleeper(false));
  ASSERT_FALSE(among_vertices.is_done() || among_neighbors.is_done());

  const std::int64_t updates = scaled(by_layout(20'000'000, 1'000'000));
  expect_flat(growth_over(*graph, 100, [&] { g->run(churn_, updates / 100); }), garbage_bound);
}

TEST_P(StallTest, AThreadThatIsStoppedInsideOperationsEightTimes) {
  constexpr int samples_per_stop = 16;
  const std::int64_t updates_per_stop = scaled(by_layout(8'000'000, 250'000));
  const auto graph = GetParam().make({});
  const auto g = graph->attach();
  add_fan(*g, 0, 1, churn_.keys);
  Fiber stopped(pausing_updater(*graph, 13));

  int samples = 0;
  const Growth growth = growth_over(*graph, std::int64_t{8} * samples_per_stop, [&] {
    g->run(churn_, updates_per_stop / samples_per_stop);
    if (++samples % samples_per_stop == 0) stopped.resume();
  });
  is_released_ = true;
  stopped.finish();
  expect_flat(growth, by_layout(garbage_bound, garbage_bound / 4));
  graph->audit();
}

// Each of its reads finds that the others have moved on, which is the worst case for a scheme that
// retries until an era holds still, or that gives up and protects everything.
TEST_P(StallTest, AThreadThatIsStoppedBeforeEveryAccess) {
  for (const unsigned max_fail : {0U, 20U}) {
    const auto graph = GetParam().make({.max_fail = max_fail});
    const auto g = graph->attach();
    is_released_ = false;
    Fiber stopped(pausing_updater(*graph, 1));
    const Growth growth = growth_over(*graph, 150, [&] {
      // On its slow path, WfHash retires a whole leaf with each update.
      g->run(churn_, scaled(by_layout(max_fail == 0 ? 1000 : 30'000, 4000)));
      stopped.resume();
    });
    is_released_ = true;
    stopped.finish();
    EXPECT_LE(recorded("growth_bytes_at_max_fail_" + std::to_string(max_fail), growth.total),
              by_layout(garbage_bound, garbage_bound / 4));
    graph->audit();
  }
}

// While the graph only grows, nothing is collected. Its nodes are still too young to be held.
TEST_P(StallTest, AThreadThatStoppedBeforeTheGraphGrew) {
  constexpr Key vertices = 100'000;
  const auto left_after_growing = [&](bool has_stopped_thread) {
    const auto graph = GetParam().make({});
    const auto g = graph->attach();
    const Fiber stopped([&](Fiber& fiber) {
      during_a_lookup(*graph->attach(), [&] {
        if (has_stopped_thread) fiber.pause();
      });
    });
    EXPECT_NE(stopped.is_done(), has_stopped_thread);
    g->add_band(vertices, 0);
    g->remove_keys(0, vertices);
    g->run(churn_, 20'000);
    return bytes_of(*graph);
  };
  EXPECT_LE(recorded("left_bytes", left_after_growing(true)), left_after_growing(false) + mib);
}

// With `max_fail` 0, a helped lookup leaves a descriptor behind.
TEST_P(StallTest, AVisitorThatOnlyMakesLookups) {
  const auto graph = GetParam().make({.max_fail = 0});
  const auto g = graph->attach();
  add_fan(*g, 0, 1, 2);
  Growth growth{};
  std::int64_t hits = 0;
  g->for_each_neighbor(0, [&](Key key) {
    growth = growth_over(*graph, scaled(500), [&] {
      for (int done = 0; done < 1000; ++done) hits += g->contains_edge(0, key) ? 1 : 0;
    });
  });
  EXPECT_EQ(hits, scaled(500) * 1000);
  expect_flat(growth, mib);
}

INSTANTIATE_TEST_SUITE_P(, StallTest, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace graphbench
