// Garbage that no update passes by is found wherever it lies, a bounded piece at a time. The
// scheduler's ledger counts the nodes exactly, where `reserved_bytes()` would count their pages.
#include <wfgraph/detail/memory/bags.hpp>

#include "harness/check/linearizability/leaks.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using enum OpKind;

class SweepingTest : public GraphTest {
 protected:
  static constexpr Key bystander = -1;  // The lowest key, so that its updates pass nothing.

  static bool is_list() { return GetParam()->family == Family::paper; }

  void start(const wfgraph::Tuning& tuning) { start_with({.max_threads = 1, .tuning = tuning}); }

  void start_with(wfgraph::Options options) {
    options.hash_seed = 1;
    handles_.clear();
    graph_.reset();
    ledger_.emplace();
    graph_ = GetParam()->make_scheduled(options);
    while (handles_.size() < options.max_threads) handles_.push_back(graph_->attach());
    apply({add_vertex, bystander});
  }

  void apply(const Operation& operation) { handles_[0]->apply(operation); }

  /// Vertices below `sources`, each with an edge to every target. Those start at `first_target`.
  void connect(Key sources, Key first_target, Key targets) {
    for (Key source = sources; source-- > 0;) apply({add_vertex, source});
    for (Key target = first_target + targets; target-- > first_target;) {
      apply({add_vertex, target});
      for (Key source = 0; source < sources; ++source) apply({add_edge, source, target});
    }
  }

  /// Each new edge pays for a hop of a list's sweep, and each update for a little of WfHash's.
  void update_elsewhere(std::int64_t edges) {
    for (; edges > 0; --edges) {
      apply({add_edge, bystander, bystander});
      apply({remove_edge, bystander, bystander});
    }
  }

  std::int64_t bytes_in_graph() {
    const auto bytes_of = [](const Ledger::Nodes& nodes) {
      std::size_t sum = 0;
      for (const auto& [node, bytes] : nodes) sum += bytes;
      return static_cast<std::int64_t>(sum);
    };
    return bytes_of(ledger_->unreached_by([] {})) -
           bytes_of(ledger_->unreached_by([&] { graph_->audit(); }));
  }

  /// The second handle makes `steps` steps of `operation`, and the rest after `meanwhile`. False if
  /// it needed no more.
  bool interrupt(const Operation& operation, std::uint64_t steps,
                 std::initializer_list<Operation> meanwhile) {
    Scheduler scheduler;
    const ThreadId thread = scheduler.spawn([&] { handles_[1]->apply(operation); });
    scheduler.run(thread, steps);
    const bool is_interrupted = !scheduler.is_finished(thread);
    for (const Operation& other : meanwhile) apply(other);
    scheduler.run(thread, 1'000'000);
    EXPECT_TRUE(scheduler.is_finished(thread)) << scheduler.fault();
    return is_interrupted;
  }

  std::optional<Ledger> ledger_;
  std::unique_ptr<AnyGraph> graph_;
  std::vector<std::unique_ptr<AnyHandle>> handles_;
};

// Each removal comes with an addition, so that removals pay for nothing. The lasting edges lie
// ahead of the orphans, in lists longer than a sweep's first approach.
TEST_P(SweepingTest, OrphansGoFromEverySourceTimeAfterTime) {
  constexpr Key sources = 24;
  constexpr Key lasting = 12;
  const Key mortal = is_list() ? 40 : 700;
  start({.chore_period = 8, .walk_limit = 2, .first_table_bits = 1, .sweep_length = 8});
  connect(sources, 1000, lasting);
  const std::int64_t tidy = bytes_in_graph();

  for (int round = 0; round < 3; ++round) {
    connect(sources, 2000, mortal);
    const std::int64_t full = bytes_in_graph();
    for (Key target = 2000; target < 2000 + mortal; ++target) {
      apply({remove_vertex, target});
      apply({add_vertex, 2000 + mortal + target});
    }
    update_elsewhere(is_list() ? 4 * sources * (lasting + 1) + 1000 : 200'000);
    for (Key target = 2000; target < 2000 + mortal; ++target) {
      apply({remove_vertex, 2000 + mortal + target});
    }
    // WfHash leaves a leaf alone until it is several times too large.
    EXPECT_LE(bytes_in_graph(), tidy + (is_list() ? 64 : (full - tidy) / 8)) << "round " << round;
  }
}

// Each edge that pays for the sweep becomes an orphan, behind the live ones where no update walks.
TEST_P(SweepingTest, OrphansDoNotOutgrowTheLiveGraph) {
  if (!is_list()) GTEST_SKIP() << "its orphans go when their leaf is rebuilt";
  constexpr Key sources = 24;
  constexpr Key window = 2 * sources;
  start({.chore_period = 8, .sweep_length = 8});
  connect(sources, 0, 0);
  const auto slide = [&](Key from, Key to) {
    for (Key key = from; key > to; --key) {
      apply({add_vertex, key});
      apply({add_edge, key % sources, key});
      apply({remove_vertex, key + window});
    }
    return bytes_in_graph();
  };
  constexpr Key first = 10'000;
  const std::int64_t live = slide(first, first - window);
  EXPECT_LE(slide(first - window, sources), 2 * live);
}

// No later update need pass by, and none may be coming.
TEST_P(SweepingTest, ARemovedHubLeavesTheGraphAtOnceOnEitherPath) {
  constexpr Key degree = 100;
  for (const unsigned max_fail : {0U, 1U}) {
    start_with({.max_threads = 1, .max_fail = max_fail});
    connect(1, 1, degree);
    const std::int64_t full = bytes_in_graph();
    apply({remove_vertex, 0});
    EXPECT_LE(bytes_in_graph(), full - degree * 8) << "max_fail " << max_fail;
  }
}

// A new neighbour, between the removal's search and its mark, fails its own try to unlink.
TEST_P(SweepingTest, ARemovalThatLosesARaceStillUnlinksItsVertex) {
  if (!is_list()) GTEST_SKIP() << "it has no links";
  bool is_interrupted = true;
  for (std::uint64_t steps = 1; is_interrupted; ++steps) {
    start_with({.max_threads = 2});
    apply({add_vertex, 2});
    const std::int64_t of_two_vertices = bytes_in_graph();
    is_interrupted = interrupt({remove_vertex, 2}, steps, {{add_vertex, 1}});
    EXPECT_EQ(bytes_in_graph(), of_two_vertices) << "after " << steps << " steps";
  }
}

// Another thread may complete the addition and undo it, before its owner links a node.
TEST_P(SweepingTest, ANodeThatIsLinkedTooLateIsWithdrawn) {
  if (!is_list()) GTEST_SKIP() << "it has no links";
  bool is_interrupted = true;
  for (std::uint64_t steps = 1; is_interrupted; ++steps) {
    start_with({.max_threads = 2, .max_fail = 0});
    const std::int64_t of_one_vertex = bytes_in_graph();
    is_interrupted = interrupt({add_vertex, 1}, steps, {{remove_vertex, 1}});
    apply({remove_vertex, 1});
    apply({remove_vertex, 2});
    EXPECT_EQ(bytes_in_graph(), of_one_vertex) << "after " << steps << " steps";
  }
}

// Its threads reserve nothing, so a collection for want of memory would free nodes in use.
TEST_P(SweepingTest, AGraphThatFreesNothingNotesNoGarbage) {
  const auto bags = [&] {
    return std::ranges::count(ledger_->unreached_by([&] { graph_->audit(); }),
                              wfgraph::detail::Bag<wfgraph::NativeSync>::slot_bytes,
                              &Ledger::Nodes::value_type::second);
  };
  start_with({.max_threads = 1, .reclaim = wfgraph::Reclaim::none, .tuning = {.leaf_keys = 8}});
  const auto spare_bags = bags();
  connect(1, 1, 1000);
  for (Key key = 1; key <= 1000; ++key) apply({remove_edge, 0, key});
  for (Key key = 1; key <= 1000; ++key) apply({remove_vertex, key});
  EXPECT_EQ(bags(), spare_bags);
}

TEST_P(SweepingTest, AHubThatTakesManyRoundsIsFreedWhole) {
  const wfgraph::Tuning tuning = {.chore_period = 1, .leaf_keys = 2};
  start(tuning);
  connect(2, 10, 1500);
  apply({remove_vertex, 0});
  apply({remove_vertex, 1});
  EXPECT_EQ(find_leak(*graph_, handles_, 0, tuning.chore_period, *ledger_), "");
}

// The sweep shrinks an emptied leaf now and then, so that new garbage is waiting at most times.
TEST_P(SweepingTest, ASlowSweepIsNotTakenForALeak) {
  if (is_list()) GTEST_SKIP() << "a list has no leaves";
  const wfgraph::Tuning tuning = {.sweep_length = 4};
  for (Key keys = 600; keys < 900; keys += 10) {
    start_with({.max_threads = 4, .tuning = tuning});
    for (Key key = 0; key < 2 * keys; ++key) apply({add_vertex, key});
    update_elsewhere(20'000);  // Spends what the growth has paid for.
    for (Key key = 0; key < keys; ++key) {
      AnyHandle& handle = *handles_[static_cast<std::size_t>(key) % handles_.size()];
      handle.apply({remove_vertex, key});
      // Few enough removals in a round that they pay for no sweep.
      for (int idle = 0; idle < 8; ++idle) handle.apply({add_vertex, bystander});
    }
    EXPECT_EQ(find_leak(*graph_, handles_, 0, tuning.chore_period, *ledger_), "") << keys;
  }
}

// Half of a hub's edges are removed, and the others orphaned.
TEST_P(SweepingTest, NoUpdateSweepsLongerInALargerGraph) {
  if (is_list()) GTEST_SKIP() << "a list's sweep walks back to where it stopped";
  const auto costliest_update = [&](Key degree) {
    start({.leaf_keys = 8});
    connect(1, 1, degree);
    Scheduler scheduler;
    std::uint64_t most = 0;
    const auto strip = [&] {
      for (Key target = 1; target <= degree; ++target) {
        const std::uint64_t before = scheduler.steps_of(0);
        apply(target <= degree / 2 ? Operation{remove_edge, 0, target}
                                   : Operation{remove_vertex, target});
        most = std::max(most, scheduler.steps_of(0) - before);
      }
    };
    EXPECT_EQ(scheduler.run_alone(strip, std::uint64_t{1} << 32), "");
    return most;
  };
  EXPECT_LE(costliest_update(48'000), 2 * costliest_update(3000));
}

// Each of its lives leaves an orphan at the same place in the hub's leaf, which has much room.
TEST_P(SweepingTest, ATargetThatKeepsComingBackPilesUpFewOrphans) {
  if (is_list()) GTEST_SKIP() << "each addition purges the last";
  start({.chore_period = 1'000'000});
  connect(1, 2, 250);
  Scheduler scheduler;
  std::uint64_t most = 0;
  const auto come_and_go = [&] {
    for (int life = 0; life < 600; ++life) {
      apply({add_vertex, 1});
      apply({add_edge, 0, 1});
      const std::uint64_t before = scheduler.steps_of(0);
      apply({contains_edge, 0, 1});
      most = std::max(most, scheduler.steps_of(0) - before);
      apply({remove_vertex, 1});
    }
  };
  EXPECT_EQ(scheduler.run_alone(come_and_go, std::uint64_t{1} << 32), "");
  EXPECT_LE(most, 100);
}

TEST_P(SweepingTest, RemovalsShrinkTheirOwnTables) {
  if (is_list()) GTEST_SKIP() << "it has no tables";
  constexpr Key degree = 30'000;
  start({});
  for (Key key = 0; key <= degree; ++key) {
    apply({add_vertex, key});
    apply({add_edge, key, key});  // So that it has its anchor from the start.
  }
  const std::int64_t before = bytes_in_graph();
  connect(1, 1, degree);
  const std::int64_t hub = bytes_in_graph() - before;
  for (Key target = 1; target <= degree; ++target) apply({remove_edge, 0, target});
  const std::int64_t bare = bytes_in_graph();
  EXPECT_LE(bare - before, hub / 10);
  for (Key target = 1; target <= degree; ++target) apply({remove_vertex, target});
  EXPECT_LE(bytes_in_graph(), bare / 5);
}

INSTANTIATE_TEST_SUITE_P(Library, SweepingTest,
                         graphs_where([](const auto& graph) { return graph.is_from_library(); }),
                         graph_name);

}  // namespace
}  // namespace graphbench
