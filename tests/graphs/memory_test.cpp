// Memory follows the live graph. Threads take turns here, so no bound depends on their timing.

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using enum OpKind;

// The graphs that keep their own pools, and so can say how large they are.
bool has_pools(const Implementation& graph) {
  const auto made = graph.make({});
  made->attach()->apply({add_vertex, 0});
  return made->reserved_bytes() != 0;
}

// Downwards, so that a sorted list takes each key at its front.
void add_star(AnyHandle& graph, Key hub, Key first_leaf, Key leaves) {
  graph.apply({add_vertex, hub});
  for (Key leaf = first_leaf + leaves; leaf-- > first_leaf;) {
    graph.apply({add_vertex, leaf});
    graph.apply({add_edge, hub, leaf});
  }
}

void remove_range(AnyHandle& graph, Key first, Key count) {
  for (Key key = first; key < first + count; ++key) graph.apply({remove_vertex, key});
}

/// Memory may grow for the first quarter of the rounds, but not by much afterwards.
void expect_flat_memory(const AnyGraph& graph, int rounds, const std::function<void(Key)>& round) {
  std::size_t warm = 0;
  for (int done = 0; done < rounds; ++done) {
    round(done);
    if (done == rounds / 4) warm = graph.reserved_bytes();
  }
  // A steady leak would quadruple it. Slabs double, so one more may take it to just over twice.
  EXPECT_LE(graph.reserved_bytes(), warm * 5 / 2);
}

using MemoryTest = GraphTest;

TEST_P(MemoryTest, KeysThatAreNeverReused) {
  const auto graph = make();
  const auto handle = graph->attach();
  expect_flat_memory(*graph, 400, [&](Key round) {
    add_star(*handle, 0, 1 + 100 * round, 100);
    remove_range(*handle, 1 + 100 * round, 100);
  });
}

TEST_P(MemoryTest, OrphansBeyondWhereWalksStop) {
  const auto graph = make();
  const auto handle = graph->attach();
  expect_flat_memory(*graph, 40'000, [&](Key round) {
    add_star(*handle, 0, -round - 2, 1);
    handle->apply({remove_vertex, -round - 1});
  });
}

TEST_P(MemoryTest, AThreadThatPurgesMuchInEachUpdate) {
  const auto graph = make();
  const auto adder = graph->attach();
  const auto purger = graph->attach();
  adder->apply({add_vertex, 1000});
  expect_flat_memory(*graph, 2000, [&](Key /*round*/) {
    add_star(*adder, 0, 1, 50);
    remove_range(*adder, 1, 50);
    purger->apply({remove_edge, 0, 1000});
  });
}

TEST_P(MemoryTest, HandlesThatLastAFewDozenUpdates) {
  for (const int updates : {32, 61, 64}) {
    const auto graph = make();
    expect_flat_memory(*graph, 2000, [&](Key /*round*/) {
      const auto handle = graph->attach();
      for (int done = 0; done < updates; ++done) {
        handle->apply({done % 2 == 0 ? add_vertex : remove_vertex, 1});
      }
    });
  }
}

TEST_P(MemoryTest, HandlesThatEndSoonerThanTheirGarbage) {
  for (const wfgraph::Tuning tuning : {wfgraph::Tuning{.bag_size = 1}, {.chore_period = 1024}}) {
    for (const int lives : {1, 7}) {
      const auto graph = make({.tuning = tuning});
      expect_flat_memory(*graph, 100'000 / lives, [&](Key /*round*/) {
        const auto handle = graph->attach();
        for (int life = 0; life < lives; ++life) {
          add_star(*handle, 1, 1, 1);
          handle->apply({remove_vertex, 1});
        }
      });
    }
  }
}

TEST_P(MemoryTest, SeveralHubsRemovedBetweenMaintenanceRounds) {
  const auto graph = make({.tuning = {.chore_period = 256, .leaf_keys = 4}});
  const auto handle = graph->attach();
  expect_flat_memory(*graph, 4000, [&](Key /*round*/) {
    add_star(*handle, 0, 1, 12);
    handle->apply({remove_vertex, 0});
  });
}

TEST_P(MemoryTest, SmallBagsAndRareMaintenance) {
  const auto graph = make({.tuning = {.bag_size = 2, .chore_period = 1024}});
  const auto handle = graph->attach();
  handle->apply({add_vertex, 0});
  expect_flat_memory(*graph, 50'000, [&](Key /*round*/) {
    handle->apply({add_edge, 0, 0});
    handle->apply({remove_edge, 0, 0});
  });
}

TEST_P(MemoryTest, WithoutReclamationMemoryGrows) {
  const auto graph = make({.reclaim = wfgraph::Reclaim::none});
  const auto handle = graph->attach();
  constexpr std::size_t lives = 50'000;
  for (std::size_t life = 0; life < lives; ++life) {
    handle->apply({add_vertex, 1});
    handle->apply({add_edge, 1, 1});
    handle->apply({remove_vertex, 1});
  }
  EXPECT_GE(graph->reserved_bytes(), 32 * lives);
}

TEST_P(MemoryTest, OneThreadOnlyAddsAndAnotherOnlyRemoves) {
  const auto graph = make();
  const auto adder = graph->attach();
  const auto remover = graph->attach();
  expect_flat_memory(*graph, 200, [&](Key /*round*/) {
    std::jthread([&] { add_star(*adder, 0, 1, 300); }).join();
    std::jthread([&] { remove_range(*remover, 0, 301); }).join();
  });
}

TEST_P(MemoryTest, AThreadThatOnlyRemovesHubs) {
  const auto graph = make({.tuning = {.chore_period = 4}});  // So that 1000 edges make a hub.
  const auto adder = graph->attach();
  const auto remover = graph->attach();
  expect_flat_memory(*graph, 60, [&](Key /*round*/) {
    add_star(*adder, 0, 1, 1000);
    remover->apply({remove_vertex, 0});
  });
}

TEST_P(MemoryTest, GarbageOfADroppedHandleIsAdopted) {
  const auto graph = make();
  const auto adder = graph->attach();
  std::vector<std::unique_ptr<AnyHandle>> squatters;
  expect_flat_memory(*graph, 24, [&](Key /*round*/) {
    add_star(*adder, 0, 1, 10'000);
    remove_range(*graph->attach(), 0, 10'001);
    squatters.push_back(graph->attach());  // Takes the slot, and never does its maintenance.
  });
}

TEST_P(MemoryTest, AMillionEdgesAreDestroyedWithoutRecursion) {
  const bool is_hashed = GetParam()->name.starts_with("wf-hash");
  const Key edges = effort > 1 || is_hashed ? 1'000'000 : 20'000;
  // With no sweeps: in a list each would walk back to where the last one stopped, far from here.
  const auto graph = is_hashed ? make() : make({.tuning = {.sweep_length = ~0U}});
  const auto handle = graph->attach();
  add_star(*handle, 0, 1, edges);
  EXPECT_EQ(std::ssize(handle->neighbors(0)), edges);
}

INSTANTIATE_TEST_SUITE_P(Pooled, MemoryTest, graphs_where(has_pools), graph_name);

/// Builds one star after another on the same keys, and lets `strip(graph, hub, leaf)` take away
/// each edge. Returns the bytes held for each edge that there has been: without sweeping, 31.
std::size_t bytes_for_each_past_edge(const std::function<void(AnyHandle&, Key, Key)>& strip) {
  constexpr Key hubs = 200;
  constexpr Key leaves = 1000;
  const auto graph = find_implementation("wf-hash")->make({.hash_seed = 1});
  const auto handle = graph->attach();
  for (Key hub = -hubs; hub < 0; ++hub) {
    add_star(*handle, hub, 0, leaves);
    for (Key leaf = 0; leaf < leaves; ++leaf) strip(*handle, hub, leaf);
  }
  return graph->reserved_bytes() / (hubs * leaves);
}

TEST(HashMemory, EdgesIntoRemovedVerticesGoThoughNobodyVisitsTheirSource) {
  const auto strip = [](AnyHandle& graph, Key /*hub*/, Key leaf) {
    graph.apply({remove_vertex, leaf});
  };
  EXPECT_LT(bytes_for_each_past_edge(strip), 16);
}

TEST(HashMemory, TablesShrinkThoughNobodyAddsToThem) {
  const auto strip = [](AnyHandle& graph, Key hub, Key leaf) {
    graph.apply({remove_edge, hub, leaf});
  };
  EXPECT_LT(bytes_for_each_past_edge(strip), 16);
}

TEST(HashMemory, KeysThatCollideDoNotGrowTheTable) {
  const auto graph = find_implementation("wf-hash")->make({.hash_seed = 1});
  const auto handle = graph->attach();
  for (std::uint64_t place = 0; place < 2000; ++place) {
    ASSERT_EQ(handle->apply({add_vertex, graph->key_at(place, std::nullopt)}), Result::yes);
  }
  EXPECT_LT(graph->reserved_bytes(), 1 << 20);
}

}  // namespace
}  // namespace graphbench
