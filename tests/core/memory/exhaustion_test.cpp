// A graph that has used up all memory can still be emptied, and then works as before.
#include <vector>

#include "tests/core/memory/support.hpp"
#include "tests/core/process_memory.hpp"

namespace graphbench {
namespace {

/// What was added at each step. Step i has the key -i, at the front of a sorted list, and may have
/// an edge to the key before it.
struct Added {
  bool vertex = false;
  bool edge = false;
};

struct Tally {
  int refusals = 0;
  int wrong_answers = 0;

  /// Makes an update that should change the graph. False if it ran out of memory.
  template <class Update>
  bool attempt(const Update& update) {
    const bool has_failed = is_refused([&] { wrong_answers += update() ? 0 : 1; });
    refusals += has_failed ? 1 : 0;
    return !has_failed;
  }
};

// Or until `steps` is at its capacity, since it could not grow.
Tally fill_until_refused(SubjectHandle& g, bool has_edges, std::vector<Added>& steps) {
  Tally tally;
  while (tally.refusals < 500 && steps.size() < steps.capacity()) {
    const Key key = -std::ssize(steps);
    const bool has_target = has_edges && !steps.empty() && steps.back().vertex;
    Added& added = steps.emplace_back();
    added.vertex = tally.attempt([&] { return g.add_vertex(key); });
    if (!added.vertex || !has_target) continue;
    added.edge = tally.attempt([&] { return g.add_edge(key, key + 1); });
  }
  return tally;
}

// Half of the edges are removed, and the others go with their vertices.
Tally remove_all(SubjectHandle& g, const std::vector<Added>& steps) {
  Tally tally;
  for (Key key = 1 - std::ssize(steps); key <= 0; ++key) {
    const Added added = steps[static_cast<std::size_t>(-key)];
    if (added.edge && key % 2 == 0) tally.attempt([&] { return g.remove_edge(key, key + 1); });
    if (added.vertex) tally.attempt([&] { return g.remove_vertex(key); });
  }
  return tally;
}

Tally let_keys_come_and_go(SubjectHandle& g, bool has_edges) {
  constexpr Key window = 16;
  constexpr Key keys = 30'000;
  Tally tally;
  for (Key key = 1; key <= keys + window; ++key) {
    if (key <= keys) tally.attempt([&] { return g.add_vertex(key); });
    if (key <= keys && has_edges) tally.attempt([&] { return g.add_edge(key, key); });
    if (key > window) tally.attempt([&] { return g.remove_vertex(key - window); });
  }
  return tally;
}

class ExhaustionTest : public SubjectTest {
 protected:
  static constexpr std::int64_t headroom = 4 * mib;
  static constexpr std::size_t most_steps = 4'000'000;

  enum class Remover : bool { adder, unused_handle };

  void SetUp() override {
    if (!AddressSpaceLimit::is_available()) GTEST_SKIP() << "RLIMIT_AS cannot be used here";
  }

  static void expect_recovery(bool has_edges, Remover remover) {
    for (const unsigned max_fail : {0U, 20U}) {
      SCOPED_TRACE("max_fail " + std::to_string(max_fail));
      const auto graph = GetParam().make({.max_fail = max_fail});
      const auto g = graph->attach();
      const auto unused = graph->attach();
      std::vector<Added> steps;
      steps.reserve(most_steps);

      auto limit = std::make_unique<AddressSpaceLimit>(headroom);
      const Tally filling = fill_until_refused(*g, has_edges, steps);
      const Tally emptying = remove_all(remover == Remover::adder ? *g : *unused, steps);
      const Tally afterwards = let_keys_come_and_go(*g, has_edges);
      limit.reset();

      EXPECT_GE(filling.refusals, 500);
      EXPECT_GT(recorded("vertices", std::ranges::count(steps, true, &Added::vertex)), 5000);
      EXPECT_EQ(recorded("refused_removals", emptying.refusals), 0);
      EXPECT_EQ(recorded("later_refusals", afterwards.refusals), 0);
      EXPECT_EQ(filling.wrong_answers + emptying.wrong_answers + afterwards.wrong_answers, 0);
      int left = 0;
      g->for_each_vertex([&](Key /*key*/) { ++left; });
      EXPECT_EQ(left, 0);
      graph->audit();
    }
  }
};

TEST_P(ExhaustionTest, OfVertices) { expect_recovery(false, Remover::adder); }
TEST_P(ExhaustionTest, OfVerticesAndEdges) { expect_recovery(true, Remover::adder); }

TEST_P(ExhaustionTest, EmptiedByAHandleThatHasNoMemoryOfItsOwn) {
  expect_recovery(true, Remover::unused_handle);
}

// Memory may be used up by the rest of the program, while the graph has had little of it.
TEST_P(ExhaustionTest, ASmallGraphCanBeEmptiedWithNoMemoryAtAll) {
  for (const unsigned max_fail : {0U, 20U}) {
    for (const std::size_t size : {3U, 40U, 300U, 3000U}) {
      const auto graph = GetParam().make({.max_fail = max_fail});
      const auto g = graph->attach();
      std::vector<Added> steps;
      steps.reserve(size);
      fill_until_refused(*g, true, steps);
      steps.reserve(size + 100'000);

      auto limit = std::make_unique<AddressSpaceLimit>(0);
      const Tally filling = fill_until_refused(*g, true, steps);
      const Tally emptying = remove_all(*g, steps);
      limit.reset();

      SCOPED_TRACE(testing::Message() << size << " vertices, max_fail " << max_fail);
      EXPECT_GE(filling.refusals, 500);
      EXPECT_EQ(emptying.refusals, 0);
      EXPECT_EQ(filling.wrong_answers + emptying.wrong_answers, 0);
      graph->audit();
    }
  }
}

// Only the want of a bag for the garbage can then start a collection.
TEST_P(ExhaustionTest, RemovalsMakeRoomWithNoMaintenance) {
  if (!GetParam().name.starts_with("Owf")) GTEST_SKIP() << "its removals leave work to maintenance";
  const auto graph = GetParam().make({.tuning = {.chore_period = 1'000'000'000}});
  const auto g = graph->attach();
  std::vector<Added> steps;
  steps.reserve(most_steps);

  auto limit = std::make_unique<AddressSpaceLimit>(headroom);
  fill_until_refused(*g, true, steps);
  // Room comes in bursts, so it is tried for all along. The edges go with their vertices.
  Tally removals;
  std::int64_t new_edges = 0;
  for (Key key = 1 - std::ssize(steps); key <= 0; ++key) {
    if (!steps[static_cast<std::size_t>(-key)].vertex) continue;
    new_edges += is_refused([&] { g->add_edge(key, key); }) ? 0 : 1;
    removals.attempt([&] { return g->remove_vertex(key); });
  }
  limit.reset();
  EXPECT_EQ(removals.refusals + removals.wrong_answers, 0);
  EXPECT_GT(recorded("new_edges", new_edges), recorded("steps", std::ssize(steps)) / 3);
}

TEST_P(ExhaustionTest, ARefusedHandleOrIndexLeavesNothingTaken) {
  const auto graph = GetParam().make({.max_threads = 2});
  const auto g = graph->attach();
  g->add_band(20'000, 1);
  const auto count_edges = GetParam().is_list ? nullptr : g->snapshot();

  // Room for the small objects of an index, but not for its arrays.
  auto room = std::make_unique<std::byte[]>(4 * kib);
  auto limit = std::make_unique<AddressSpaceLimit>(0);
  const bool is_attach_refused = is_refused([&] { graph->attach(); });
  room.reset();
  const bool is_index_refused = !count_edges || is_refused(count_edges);
  limit.reset();
  EXPECT_TRUE(is_attach_refused && is_index_refused);
  EXPECT_TRUE(graph->attach()->contains_edge(0, 1));
  EXPECT_TRUE(!count_edges || count_edges() == 19'999);
}

TEST_P(ExhaustionTest, TheRoomThatVerticesLeaveServesEdges) {
  if (GetParam().is_list) GTEST_SKIP() << "a list's vertices keep their address space";
  const auto graph = GetParam().make({});
  const auto g = graph->attach();
  std::vector<Added> steps;
  steps.reserve(most_steps);

  auto limit = std::make_unique<AddressSpaceLimit>(headroom);
  fill_until_refused(*g, false, steps);
  remove_all(*g, steps);
  const bool is_band_refused = is_refused([&] { g->add_band(5000, 4); });  // Under 1 MiB.
  limit.reset();
  EXPECT_FALSE(is_band_refused);
}

INSTANTIATE_TEST_SUITE_P(, ExhaustionTest, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace graphbench
