#include <map>
#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "workloads/operation_stream.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

std::vector<Operation> draw(const KeySpace& keys, const Mix& mix, std::size_t count,
                            unsigned thread = 0) {
  OperationStream stream(keys, mix, 1, thread, 2);
  std::vector<Operation> operations;
  while (operations.size() < count)
    std::ranges::copy(stream.next_batch(), back_inserter(operations));
  return operations;
}

KeySpace keys_for(KeyPolicy policy) { return {policy, random_graph(50, 200, 1), 0.99, 1}; }

TEST(RandomGraphs, HaveExactlyTheDistinctEdgesAskedFor) {
  for (const std::uint64_t edges : {0U, 100U, 435U, 436U, 870U}) {
    const InitialGraph graph = random_graph(30, edges, 1);
    EXPECT_EQ(std::set(graph.edges.begin(), graph.edges.end()).size(), edges);
    EXPECT_EQ(absent_pair_count(graph), 870 - edges);
    EXPECT_TRUE(std::ranges::is_sorted(graph.edges));
  }
  EXPECT_EQ(random_graph(30, 100, 1).edges, random_graph(30, 100, 1).edges);
  EXPECT_NE(random_graph(30, 100, 1).edges, random_graph(30, 100, 2).edges);
  EXPECT_EQ(default_edge_count(1000), 124'875);
  EXPECT_EQ(default_edge_count(8000), 999'000);
  EXPECT_EQ(default_edge_count(9), 9);
}

TEST(Mixes, CustomOnesMustAddUp) {
  EXPECT_EQ(parse_mix("10.0:10:30:0:0:50").value_or(Mix{}).name, "10:10:30:0:0:50");
  for (const char* text : {"10:10:30:0:0:51", "50:50", "-10:10:50:0:0:50", "nan:0:0:0:0:0", ""}) {
    EXPECT_FALSE(parse_mix(text)) << text;
  }
}

TEST(Streams, FollowTheMix) {
  for (const Mix& mix : paper_mixes()) {
    std::array<double, op_kind_count> percent{};
    for (const Operation& operation : draw(keys_for(KeyPolicy::uniform), mix, 400'000)) {
      percent[index_of(operation.kind)] += 100.0 / 400'000;
    }
    EXPECT_THAT(percent, testing::Pointwise(testing::DoubleNear(0.3), mix.percent));
  }
}

TEST(Streams, DependOnlyOnSeedAndThread) {
  const KeySpace keys = keys_for(KeyPolicy::uniform);
  EXPECT_EQ(draw(keys, paper_mixes()[0], 100), draw(keys, paper_mixes()[0], 100));
  EXPECT_NE(draw(keys, paper_mixes()[0], 100), draw(keys, paper_mixes()[0], 100, 1));
}

TEST(Streams, UniformReachesEveryPairOfTwiceTheKeys) {
  std::set<std::pair<Key, Key>> pairs;
  for (const auto [kind, u, v] : draw(keys_for(KeyPolicy::uniform), paper_mixes()[1], 200'000)) {
    pairs.emplace(u, v);
  }
  EXPECT_EQ(pairs.size(), 100 * 100);
  EXPECT_EQ(*pairs.rbegin(), std::pair(Key{99}, Key{99}));
}

TEST(Streams, SteadyLeavesTheInitialVerticesAlone) {
  std::set<Key> updated;
  std::set<Key> looked_up;
  std::set<std::pair<Key, Key>> pairs;
  for (const auto [kind, u, v] : draw(keys_for(KeyPolicy::steady), paper_mixes()[1], 50'000)) {
    if (is_edge_op(kind)) {
      pairs.emplace(u, v);
    } else {
      (kind == OpKind::contains_vertex ? looked_up : updated).insert(u);
    }
  }
  EXPECT_THAT(updated, testing::ElementsAre(5, 15, 25, 35, 45, 55, 65, 75, 85, 95));
  EXPECT_EQ(looked_up.size(), 60);
  EXPECT_EQ(pairs.size(), 400);
}

TEST(Streams, ZipfHasItsSkewWithHotKeysScattered) {
  std::map<Key, double> counts;
  for (const Operation& operation : draw(keys_for(KeyPolicy::zipf), paper_mixes()[1], 400'000)) {
    ++counts[operation.u];
  }
  std::vector<std::pair<double, Key>> ranked;
  ranked.reserve(counts.size());
  for (const auto& [key, count] : counts) ranked.emplace_back(count, key);
  std::ranges::sort(ranked, std::greater{});
  ASSERT_EQ(ranked.size(), 100);
  EXPECT_NEAR(ranked[0].first / ranked[9].first, std::pow(10, 0.99), 0.4);
  EXPECT_GT(std::max({ranked[0].second, ranked[1].second, ranked[2].second}), 10);
}

TEST(Streams, GrowNeverAddsAKeyTwice) {
  std::set<Key> added;
  for (const unsigned thread : {0U, 1U}) {
    for (const auto [kind, u, v] :
         draw(keys_for(KeyPolicy::grow), paper_mixes()[2], 1000, thread)) {
      if (kind != OpKind::add_vertex) continue;
      EXPECT_GE(u, 50);
      EXPECT_TRUE(added.insert(u).second);
    }
  }
  EXPECT_GT(added.size(), 400);
}

}  // namespace
}  // namespace graphbench
