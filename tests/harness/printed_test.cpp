// The printed graphs are right where the paper is right. tests/end_to_end/test_erratum.py has the
// ways in which they are wrong.
#include <limits>
#include <set>
#include <stdexcept>

#include "baselines/thread_sync.hpp"
#include "examples/set_graph.hpp"
#include "harness/check/linearizability/explorer.hpp"
#include "harness/check/progress/progress.hpp"
#include "harness/registry/adapter.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using PrintedTest = GraphTest;

TEST_P(PrintedTest, AgreesWithTheModelWhileNoKeyComesBack) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const auto graph = make({.max_threads = 2, .max_fail = seed % 2 == 0 ? 0U : 20U});
    const auto model = make_graph<SetGraph<ThreadSync>>({});
    const std::array handles = {graph->attach(), graph->attach()};
    const auto expected = model->attach();
    const auto any_key = [&] { return static_cast<Key>(random.below(4 + seed)) - 2; };

    std::set<Key> removed;
    for (int step = 0; step < 2000; ++step) {
      Operation operation{static_cast<OpKind>(random.below(op_kind_count)), any_key(), any_key()};
      auto& [kind, u, v] = operation;
      if (kind == OpKind::remove_vertex && !random.one_in(16)) kind = OpKind::add_edge;
      if (is_edge_op(kind) ? u == v : kind == OpKind::add_vertex && removed.contains(u)) continue;
      const Result result = expected->apply(operation);
      ASSERT_EQ(handles[step % 2 == 0 ? 0U : 1U]->apply(operation), result)
          << to_text(operation) << ", seed " << seed << ", step " << step;
      if (kind == OpKind::remove_vertex && result == Result::yes) removed.insert(u);
    }
    ASSERT_EQ(handles[0]->vertices(), expected->vertices());
    for (const Key key : expected->vertices()) {
      ASSERT_EQ(handles[0]->neighbors(key), expected->neighbors(key));
    }
  }
}

// Every fault needs a removal.
TEST_P(PrintedTest, IsLinearizableWithoutRemovals) {
  Explorer explorer(GetParam()->make_scheduled);
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    TestCase test = plain_random_case(random, {.threads = 3, .longest_script = 4});
    for (Script& script : test.threads) {
      for (Action& action : script) {
        OpKind& kind = action.operation.kind;
        if (kind == OpKind::remove_vertex) kind = OpKind::add_vertex;
        if (kind == OpKind::remove_edge) kind = OpKind::add_edge;
      }
    }
    const auto found = explorer.sample(test, 64, random);
    if (found) FAIL() << to_text(test) << '\n' << timeline(found->history);
  }
}

TEST_P(PrintedTest, AFrozenThreadHoldsNobodyUp) {
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    const Series series =
        measure_series(GetParam()->make_scheduled, static_cast<OpKind>(kind), Adversary::freeze);
    EXPECT_EQ(series.verdict(), Verdict::bounded) << op_kind_names[kind];
  }
}

// After seven steps thread 0 has announced its vertex, and has not linked it.
TEST_P(PrintedTest, UpdatesHelpAnAnnouncedOperationAndLookupsDoNot) {
  Explorer explorer(GetParam()->make_scheduled);
  const auto last_answer_of = [&](const std::string& script) {
    const TestCase test = parse_case("max_fail=0 | | add_vertex 1 | " + script);
    return explorer.replay(test, {{7, 1}}).history.back().result;
  };
  EXPECT_EQ(last_answer_of("add_vertex 2, contains_vertex 1"), Result::yes);
  EXPECT_EQ(last_answer_of("contains_vertex 2, contains_vertex 1"), Result::no);
}

TEST_P(PrintedTest, RefusesTheSentinelsKeys) {
  using Limits = std::numeric_limits<Key>;
  const auto graph = make();
  const auto handle = graph->attach();
  for (const Key key : {Limits::min(), Limits::max()}) {
    for (std::size_t index = 0; index < op_kind_count; ++index) {
      const auto kind = static_cast<OpKind>(index);
      EXPECT_THROW(handle->apply({kind, key, 1}), std::invalid_argument);
      if (!is_edge_op(kind)) continue;
      EXPECT_THROW(handle->apply({kind, 1, key}), std::invalid_argument);
    }
  }
  EXPECT_EQ(handle->apply({OpKind::add_vertex, Limits::min() + 1}), Result::yes);
  EXPECT_EQ(handle->apply({OpKind::add_vertex, Limits::max() - 1}), Result::yes);
}

TEST_P(PrintedTest, NodesOutliveTheHandleThatMadeThem) {
  const auto graph = make({.max_threads = 1});
  graph->attach()->apply({OpKind::add_vertex, 1});
  const auto handle = graph->attach();
  EXPECT_EQ(handle->apply({OpKind::contains_vertex, 1}), Result::yes);
  EXPECT_THROW(graph->attach(), std::length_error);
}

// Thread 0 loses its one try to vertex 2, and stops once it has announced. Thread 1 runs alone
// after that, so it never leaves the fast path.
TEST(PrintedOwf, TheFastPathHelpsAsTheTextSays) {
  const TestCase test =
      parse_case("max_fail=1 | | add_vertex 1 | add_vertex 2, add_vertex 3, contains_vertex 1");
  Explorer explorer(find_implementation("printed-owf")->make_scheduled);
  EXPECT_EQ(explorer.replay(test, {{8, 1}, {17, 0}, {19, 1}}).history.back().result, Result::no);
  EXPECT_EQ(explorer.replay(test, {{8, 1}, {17, 0}, {20, 1}}).history.back().result, Result::yes);
}

// Thread 0's search fails to unlink vertex 1, which uses up its one try. Two steps later it has
// announced, and so is helped. Had it only searched again, vertex 2 would not be in yet.
TEST(PrintedOwf, ACasThatFailsInASearchCountsTowardsMaxFail) {
  const TestCase test = parse_case(
      "max_fail=1 | add_vertex 1 | add_vertex 2 | "
      "remove_vertex 1, add_vertex 3, contains_vertex 2");
  Explorer explorer(find_implementation("printed-owf")->make_scheduled);
  const auto answer_after = [&](std::uint64_t steps) {
    return explorer.replay(test, {{0, 1}, {8, 0}, {14, 1}, {15, 0}, {steps, 1}})
        .history.back()
        .result;
  };
  EXPECT_EQ(answer_after(17), Result::no);
  EXPECT_EQ(answer_after(18), Result::yes);
}

INSTANTIATE_TEST_SUITE_P(Both, PrintedTest,
                         testing::Values(find_implementation("printed-wf"),
                                         find_implementation("printed-owf")),
                         graph_name);

}  // namespace
}  // namespace graphbench
