// The checkers themselves.
#include <set>

#include "examples/set_graph.hpp"
#include "harness/check/linearizability/explorer.hpp"
#include "harness/check/linearizability/linearizability.hpp"
#include "harness/check/linearizability/verify.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

using enum OpKind;
using testing::HasSubstr;

TEST(Linearizability, OverlappingOperationsMayGoInEitherOrder) {
  EXPECT_TRUE(is_linearizable(
      {{0, {add_vertex, 9}, Result::no, 1, 3}, {1, {add_vertex, 9}, Result::yes, 2, 4}}));
}

TEST(Linearizability, RealTimeOrderBinds) {
  EXPECT_FALSE(is_linearizable(
      {{0, {add_vertex, 9}, Result::no, 1, 2}, {1, {add_vertex, 9}, Result::yes, 3, 4}}));
}

TEST(Linearizability, TheResultWordMustBeExact) {
  History history = {{0, {add_vertex, 1}, Result::yes, 1, 2},
                     {0, {remove_edge, 1, 2}, Result::vertex_missing, 3, 4}};
  EXPECT_TRUE(is_linearizable(history));
  history.back().result = Result::edge_missing;
  EXPECT_FALSE(is_linearizable(history));
}

TEST(Linearizability, TheEssenceKeepsOnlyWhatProvesTheViolation) {
  const History essence = essence_of({{0, {contains_vertex, 2}, Result::no, 1, 2},
                                      {0, {add_vertex, 1}, Result::yes, 3, 5},
                                      {1, {add_vertex, 1}, Result::yes, 4, 6},
                                      {0, {add_vertex, 2}, Result::yes, 7, 8}});
  EXPECT_EQ(timeline(essence),
            "thread 0               thread 1\n"
            "add_vertex 1\n"
            "|                      add_vertex 1\n"
            "`-> true               |\n"
            "                       `-> true\n");
}

TEST(Linearizability, ATraversalIsRightAboutEachKeyAtSomeInstantOfItsOwn) {
  const auto holds = [](std::vector<Key> visited, std::uint64_t call, std::uint64_t response) {
    return is_linearizable({{0, {OpKind::add_vertex, 1}, Result::yes, 10, 11},
                            {0, {OpKind::remove_vertex, 1}, Result::yes, 20, 21},
                            {0, {OpKind::add_vertex, 2}, Result::yes, 30, 31},
                            {.thread = 1,
                             .call = call,
                             .response = response,
                             .verb = Verb::vertices,
                             .visited = std::move(visited)}});
  };
  EXPECT_TRUE(holds({1, 2}, 15, 35));  // Though the two were never there together.
  EXPECT_TRUE(holds({}, 15, 35));
  EXPECT_FALSE(holds({}, 12, 19));
  EXPECT_FALSE(holds({1, 2}, 22, 35));
  EXPECT_FALSE(holds({1, 1}, 12, 19));
  EXPECT_FALSE(holds({1, 3}, 12, 19));
}

TEST(TestCases, SurviveBeingWrittenAndRead) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    TestCase test = random_case(random, {.threads = 3, .longest_script = 4});
    if (round % 2 == 1) add_snapshots(test, random);
    const TestCase read = parse_case(to_text(test));
    EXPECT_EQ(read.setup, test.setup);
    EXPECT_EQ(read.threads, test.threads);
    EXPECT_EQ(to_text(read), to_text(test));
  }
  for (const std::string action : {"add_edge 1", "hold by csr", "read by", "snapshot 1", "read,"}) {
    EXPECT_THROW(parse_case("| | " + action), InputError) << action;
  }
  EXPECT_THROW(parse_schedule("5:1,5:0"), InputError);
}

// Each operation is three steps: its call, and a write on either side of its effect.
struct NoExclusion : ScheduledSync {
  struct Mutex {
    void lock() { word.store(1); }
    void unlock() { word.store(0); }

    Atomic<int> word{0};
  };
};

TEST(Exploration, ExhaustionRunsEveryInterleavingOnce) {
  std::multiset<std::string> schedules;
  Explorer explorer(make_graph<SetGraph<NoExclusion>>, [&](const Execution& execution) {
    schedules.insert(to_text(execution.schedule));
    return true;
  });
  EXPECT_FALSE(explorer.exhaust(parse_case("| | add_vertex 1 | add_vertex 2"), 99));
  EXPECT_EQ(schedules.size(), 20);  // Six steps, choose three.
  EXPECT_EQ(std::set(schedules.begin(), schedules.end()).size(), 20);
}

struct NoUnlock : ScheduledSync {
  struct Mutex : ScheduledSync::Mutex {
    static void unlock() {}
  };
};

TEST(Exploration, ADeadlockIsAViolation) {
  Explorer explorer(make_graph<SetGraph<NoUnlock>>);
  EXPECT_EQ(explorer.replay(parse_case("| | add_vertex 1 | add_vertex 2"), {}).violation,
            "deadlock");
}

// Checks and inserts in two steps.
struct RacyGraph : SetGraph<ScheduledSync> {
  struct RacyHandle : Handle {
    bool add_vertex(Key key) {
      if (contains_vertex(key)) return false;
      Handle::add_vertex(key);
      return true;
    }
  };

  using SetGraph::SetGraph;
  RacyHandle attach() { return {SetGraph::attach()}; }
};

TEST(Verify, AViolationIsShrunkAndItsCommandReplaysIt) {
  const Implementation racy{"racy", Family::other, "", find_implementation("coarse")->make,
                            make_graph<RacyGraph>};
  const auto violation = verify(racy, {.schedules = 100'000}).violation;
  if (!violation) FAIL() << "no violation";
  const std::string& command = violation->replay;
  const std::size_t open = command.find('\'') + 1;
  const TestCase test = parse_case(command.substr(open, command.rfind('\'') - open));
  const Schedule schedule = parse_schedule(command.substr(command.rfind(' ') + 1));

  EXPECT_THAT(test.threads, testing::ElementsAre(testing::SizeIs(1), testing::SizeIs(1)));
  EXPECT_THAT(violation->timeline, HasSubstr("-> true"));
  const Verification again = verify(racy, {.test = test, .schedule = schedule});
  EXPECT_EQ(again.schedules, 1);
  EXPECT_EQ(again.violation.value_or(Violation{}).timeline, violation->timeline);
}

}  // namespace
}  // namespace graphbench
