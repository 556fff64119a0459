// Memory, and the cost of a traversal, follow what the graph holds now and not what it once held.
#include <malloc.h>
#include <sys/mman.h>

#include <vector>

#include "tests/core/memory/support.hpp"
#include "tests/core/process_memory.hpp"

namespace graphbench {
namespace {

#ifdef GRAPHBENCH_INSTRUMENTED
constexpr bool is_resident_memory_ours = false;
#else
constexpr bool is_resident_memory_ours = true;
#endif

// Less what earlier tests left with malloc, which would otherwise hide as much growth.
std::int64_t resident_baseline() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return ProcessMemory::now().resident;
}

/// The shared accesses that one traversal of `key` makes. It must find `neighbor` and no other.
std::int64_t traversal_cost(SubjectHandle& g, Key key, Key neighbor) {
  std::int64_t accesses = 0;
  std::vector<Key> visited;
  const std::function<void()> count = [&] { ++accesses; };
  access_hook = &count;
  g.for_each_neighbor(key, [&](Key target) { visited.push_back(target); });
  access_hook = nullptr;
  EXPECT_THAT(visited, testing::ElementsAre(neighbor));
  return accesses;
}

class ShrinkingTest : public SubjectTest {
 protected:
  static constexpr Key hub = -2;

  /// The first traversal may clear away what the removals left, at a constant cost for each.
  static void expect_cheap_former_hub(const std::function<void(SubjectHandle&, Key)>& strip) {
    constexpr Key never_a_hub = -1;
    constexpr std::int64_t one_leaf = 600;  // WfHash does not compact a table of under 4 KB.
    const Key degree = scaled(by_layout(100'000, 50'000));
    const auto graph = GetParam().make({.hash_seed = 1});
    const auto g = graph->attach();
    add_fan(*g, hub, 1, degree + 1);
    g->add_vertex(0);
    g->add_edge(hub, 0);
    add_fan(*g, never_a_hub, 0, 1);
    for (Key leaf = 1; leaf <= degree; ++leaf) strip(*g, leaf);

    const std::int64_t usual = recorded("usual_accesses", traversal_cost(*g, never_a_hub, 0));
    EXPECT_GT(usual, 0);
    EXPECT_LE(recorded("first_accesses", traversal_cost(*g, hub, 0)), 50 * degree);
    EXPECT_LE(recorded("later_accesses", traversal_cost(*g, hub, 0)), usual + one_leaf);
    graph->audit();
  }
};

// The survivors are spread over the graph's pages, and stay alive.
TEST_P(ShrinkingTest, MemoryGoesBackToTheSystem) {
  constexpr Key one_in = 500;
  const Key vertices = is_resident_memory_ours ? by_layout(300'000, 120'000) : 30'000;
  const std::int64_t baseline = resident_baseline();
  const auto graph = GetParam().make({.hash_seed = 1});
  const auto g = graph->attach();
  if (GetParam().is_list) {
    g->add_band(vertices, 10);
  } else {
    g->add_band(vertices, 0);
    Random random(1);
    const auto draw = [&] {
      return static_cast<Key>(random.below(static_cast<std::uint64_t>(vertices)));
    };
    for (Key edges = 0; edges < 10 * vertices; ++edges) g->add_edge(edges / 10, draw());
  }
  const std::int64_t full = recorded("full_bytes", bytes_of(*graph));
  const std::int64_t full_resident = ProcessMemory::now().resident - baseline;

  for (Key kept = 0; kept < vertices; kept += one_in) g->remove_keys(kept + 1, kept + one_in);
  Churn churn{.keys = vertices / one_in, .stride = one_in, .is_of_edges_only = true};
  g->run(churn, scaled(by_layout(10'000'000, 200'000)));

  graph->audit();
  const std::int64_t left = recorded("left_bytes", bytes_of(*graph));
  if (!is_resident_memory_ours) {
    EXPECT_LE(left, full / 2);  // Of a small graph, the free pages that are kept are a large part.
    return;
  }
  EXPECT_LE(left, full / 4);
  EXPECT_LE(recorded("left_resident_bytes", ProcessMemory::now().resident - baseline),
            recorded("full_resident_bytes", full_resident) / 4);
  EXPECT_THAT(
      full, testing::AllOf(testing::Ge(full_resident * 4 / 5), testing::Le(full_resident * 5 / 4)));
}

TEST_P(ShrinkingTest, LockedMemoryIsCountedUntilItIsUnlocked) {
  constexpr Key vertices = 50'000;
  if (!is_resident_memory_ours) GTEST_SKIP() << "a sanitizer or an emulator holds memory too";
  const std::int64_t baseline = resident_baseline();
  const auto graph = GetParam().make({.hash_seed = 1});
  const auto g = graph->attach();
  g->add_band(vertices, 10);
  if (mlockall(MCL_CURRENT | MCL_ONFAULT) != 0) GTEST_SKIP() << "memory cannot be locked";
  Churn churn{.keys = 20};
  g->remove_keys(0, vertices);
  g->run(churn, 200'000);
  const std::int64_t resident = ProcessMemory::now().resident - baseline;
  const std::int64_t locked = bytes_of(*graph);
  munlockall();
  EXPECT_GE(recorded("locked_bytes", locked), recorded("resident_bytes", resident) * 3 / 4);

  g->run(churn, 200'000);
  EXPECT_LE(recorded("unlocked_bytes", bytes_of(*graph)), locked / 2);
}

TEST_P(ShrinkingTest, AHubIsFreedThoughItsRemovalWasItsThreadsLastUpdate) {
  constexpr Key degree = 30'000;
  const auto graph = GetParam().make({.hash_seed = 1, .tuning = {.kept_pages = 0}});
  const auto g = graph->attach();
  add_fan(*g, hub, 1, degree);
  const std::int64_t full = bytes_of(*graph);
  graph->attach()->remove_vertex(hub);
  for (int done = 0; done < 10'000; ++done) g->remove_vertex(hub);
  // Free pages are kept while they are few, so see whether they serve another hub.
  add_fan(*g, hub, 1, degree);
  EXPECT_LE(recorded("growth_bytes", bytes_of(*graph) - full), degree * 8);
}

// Hubs are shared at once. These vertices are just too small for that.
TEST_P(ShrinkingTest, AnIdleThreadKeepsLittleOfWhatAnotherHeldUp) {
  constexpr Key vertices = 90;
  const Key degree = by_layout(150, 1900);
  const auto graph = GetParam().make({.hash_seed = 1, .tuning = {.kept_pages = 0}});
  const auto g = graph->attach();
  const auto idle = graph->attach();
  add_fan(*g, 0, 1, degree);
  const std::int64_t before = bytes_of(*graph);
  for (Key source = -1; source >= -vertices; --source) {
    g->add_vertex(source);
    for (Key target = degree; --target > 0;) g->add_edge(source, target);
  }
  const std::int64_t garbage = recorded("garbage_bytes", bytes_of(*graph) - before);

  Churn churn{.keys = 1};
  during_a_lookup(*g, [&] {
    idle->remove_keys(-vertices, 0);
    idle->run(churn, 100);
  });
  g->run(churn, 20'000);
  EXPECT_LE(recorded("left_bytes", bytes_of(*graph) - before), garbage * 2 / 3);
}

TEST_P(ShrinkingTest, BlocksOfOneSizeServeAnother) {
  const std::int64_t size = is_resident_memory_ours ? by_layout(300'000, 150'000) : 60'000;
  const auto graph = GetParam().make({});
  const auto g = graph->attach();
  std::int64_t most_alone = 0;
  std::int64_t most_in_turn = 0;
  // Each degree fills the graph with another kind of node, or another size of table.
  for (const Key degree : {0, 5, 12, 30}) {
    const Key vertices = size / (degree + 2);
    const auto fresh = GetParam().make({});
    fresh->attach()->add_band(vertices, degree);
    most_alone = std::max(most_alone, bytes_of(*fresh));

    g->add_band(vertices, degree);
    most_in_turn = std::max(most_in_turn, bytes_of(*graph));
    g->remove_keys(0, vertices);
  }
  EXPECT_LE(recorded("in_turn_bytes", most_in_turn),
            recorded("alone_bytes", most_alone) * 5 / 4 + mib);
}

TEST_P(ShrinkingTest, AFormerHubWhoseEdgesWereRemoved) {
  expect_cheap_former_hub([](SubjectHandle& g, Key leaf) {
    g.remove_edge(hub, leaf);
    if (GetParam().is_list) g.remove_vertex(leaf);  // Or the next search would walk past it.
  });
}

TEST_P(ShrinkingTest, AFormerHubWhoseTargetsWereRemoved) {
  expect_cheap_former_hub([](SubjectHandle& g, Key leaf) { g.remove_vertex(leaf); });
}

// The hub's orphans lie beyond its live edges, where no update walks. One handle adds and the other
// removes, so the one that pays for the sweep never makes a long walk of its own.
TEST_P(ShrinkingTest, OrphansAtTheFarEndOfALongList) {
  constexpr Key window = 700;
  // It is the first vertex, or the last of many.
  for (const Key source : {-1'000'000'000, 700}) {
    const auto graph = GetParam().make({});
    const auto adder = graph->attach();
    const auto remover = graph->attach();
    for (Key lasting = source; lasting > 0 || lasting == source; --lasting) {
      adder->add_vertex(lasting);
    }
    Key key = 0;
    const auto slide = [&] {
      for (const Key end = key - scaled(2000); key > end; --key) {
        adder->add_vertex(key);
        adder->add_edge(source, key);
        if (key + window <= 0) remover->remove_vertex(key + window);
      }
    };
    expect_flat(growth_over(*graph, 50, slide), mib);
    graph->audit();
  }
}

TEST_P(ShrinkingTest, AnEmptyGraphCountsItsFixedParts) {
  constexpr std::int64_t count = 200;
  const std::int64_t baseline = resident_baseline();
  std::vector<std::unique_ptr<SubjectGraph>> graphs(count);
  for (auto& graph : graphs) graph = GetParam().make({});
  const std::int64_t resident = (ProcessMemory::now().resident - baseline) / count;

  const std::int64_t reserved = recorded("reserved_bytes", bytes_of(*graphs.front()));
  const std::int64_t bytes_per_slot = by_layout(408, 264);
  EXPECT_EQ(bytes_of(*GetParam().make({.max_threads = 1024})),
            reserved + (1024 - 128) * bytes_per_slot);
  if (!is_resident_memory_ours) return;
  EXPECT_GE(reserved, recorded("resident_bytes", resident) * 3 / 4);
  EXPECT_LE(reserved, resident * 2);
}

INSTANTIATE_TEST_SUITE_P(, ShrinkingTest, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

// In this order the window's keys all hash close together, so it splits leaves wherever it passes.
TEST(HashShrinking, ASlidingWindowFedInTheOrderOfItsOwnHash) {
  constexpr std::size_t window = 1000;
  constexpr std::int64_t rounds = 100;
  std::vector<Key> keys;
  const auto source = hash_subject().make({.hash_seed = 1});
  source->attach()->add_band(scaled(1'000'000), 0);
  source->attach()->for_each_vertex([&](Key key) { keys.push_back(key); });
  ASSERT_EQ(std::ssize(keys), scaled(1'000'000));

  const auto graph = hash_subject().make({.hash_seed = 1});
  const auto g = graph->attach();
  std::size_t next = 0;
  const auto slide = [&] {
    for (const std::size_t end = next + keys.size() / rounds; next < end; ++next) {
      g->add_vertex(keys[next]);
      if (next >= window) g->remove_vertex(keys[next - window]);
    }
  };
  expect_flat(growth_over(*graph, rounds, slide), 4 * mib);
  graph->audit();
}

}  // namespace
}  // namespace graphbench
