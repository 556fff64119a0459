// The cases that the paper's pseudo-code gets wrong (docs/erratum.md), and others that have
// caught a fault, under every graph that can be scheduled.
#include "harness/check/linearizability/explorer.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

constexpr std::array known_cases = {
    // An edge comes back with its target.
    "add_edge 1 2, remove_vertex 2, add_vertex 2, contains_edge 1 2",
    // A removal that has to retry returns false.
    "remove_vertex 1 | add_vertex 3",
    // A late helper removes the next vertex of the same key.
    "remove_vertex 1, add_vertex 1, contains_vertex 1 | add_vertex 3",
    // already_present for an edge that never was.
    "add_edge 1 2 | remove_vertex 2",
    // added twice.
    "add_edge 1 2 | add_edge 1 2 | remove_vertex 2",
    // added twice, because the first edge was purged and the link looks untouched.
    "add_edge 1 2 | add_edge 1 2 | remove_vertex 2, remove_edge 1 3",
    // A self-loop cannot be found.
    "add_edge 1 1, contains_edge 1 1 | remove_edge 1 1",
    // The sentinels take two keys.
    "add_vertex -9223372036854775808 | add_vertex 9223372036854775807",
    // An edge is seen before it knows its target; a link is followed with its mark.
    "add_edge 1 2 | contains_edge 1 2, contains_vertex 3 | remove_vertex 2",
    // A lazy walk spins on a node that is marked and unlocked, but still linked.
    "remove_vertex 2 | remove_vertex 1",
};

using PitfallTest = GraphTest;

TEST_P(PitfallTest, NoScheduleBreaksAKnownCase) {
  for (const std::string threads : known_cases) {
    const bool has_third = threads.find("remove_edge 1 3") != std::string::npos;
    TestCase test = parse_case((has_third ? "| add_vertex 1, add_vertex 2, add_vertex 3 |"
                                          : "| add_vertex 1, add_vertex 2 |") +
                               threads);
    for (const unsigned max_fail : {0U, 1U, 20U}) {
      test.max_fail = max_fail;
      test.tuning = max_fail == 1 ? CaseTuning::eager : CaseTuning::mixed;
      Explorer explorer(GetParam()->make_scheduled);
      Random random(max_fail);
      auto found = explorer.exhaust(test, 1);
      if (!found) found = explorer.sample(test, 500, random);
      if (found)
        ADD_FAILURE() << found->violation << ": " << to_text(test) << '\n'
                      << timeline(found->history);
    }
  }
}

// The first thread means to walk on to 6 from 4. While it sleeps, 4 is removed with a link to 5,
// which is too young for it to hold, and is freed.
TEST_P(PitfallTest, AWalkTakesUpNoVertexThatWasRemovedInAnEraThatItHasSkipped) {
  const TestCase test = parse_case(
      "max_fail=20 | add_vertex 2, add_vertex 4, add_vertex 6, add_vertex 7 | add_edge 2 6 |"
      "remove_vertex 7, add_vertex 5, remove_vertex 4, remove_vertex 5, add_vertex 7");
  const auto found = Explorer(GetParam()->make_scheduled).exhaust(test, 1);
  EXPECT_FALSE(found) << found->violation << '\n' << timeline(found->history);
}

INSTANTIATE_TEST_SUITE_P(Schedulable, PitfallTest, graphs_where(&Implementation::is_schedulable),
                         graph_name);

// The first thread finds the source's next life, and the second stops before the target's name
// ends.
TEST(HashPitfall, AnEdgeJoinsLivesThatOverlap) {
  const TestCase test = parse_case(
      "tuning=standard | add_vertex 1, add_vertex 2, add_edge 2 2 | add_edge 1 2 |"
      "add_edge 1 2, remove_vertex 2 | contains_vertex 2, remove_vertex 1, add_vertex 1, add_edge "
      "1 1");
  Explorer explorer(find_implementation("wf-hash")->make_scheduled);
  const std::uint64_t steps = explorer.replay(test, {}).steps;
  for (std::uint64_t first = 1; first < 20; ++first) {
    for (std::uint64_t second = first + 1; second < steps; ++second) {
      const Execution execution = explorer.replay(test, {{first, 1}, {second, 2}});
      ASSERT_EQ(execution.violation, "") << timeline(execution.history);
    }
  }
}

}  // namespace
}  // namespace graphbench
