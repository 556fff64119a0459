// What verify cannot show of values and in-edges: other types, and visitors that call back.
#include <array>
#include <cmath>
#include <map>
#include <tuple>
#include <variant>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using wfgraph::Direction;
using wfgraph::EdgeResult;

template <class Value>
void expect_kept_and_compared(Value one, Value other) {
  wfgraph::WfHashOf<Value> graph;
  auto g = graph.attach();
  g.add_vertex(1);
  ASSERT_EQ(g.add_edge(1, 1, one), EdgeResult::added);
  EXPECT_EQ(g.add_edge(1, 1, other), EdgeResult::already_present);
  const auto before = g.snapshot();
  EXPECT_FALSE(g.replace_edge(1, 1, other, one));
  EXPECT_FALSE(g.remove_edge_if(1, 1, other));
  EXPECT_TRUE(g.replace_edge(1, 1, g.edge_value(1, 1).value(), other));
  EXPECT_TRUE(g.replace_edge(1, 1, other, before.edge_value(1, 1).value()));
  EXPECT_TRUE(g.remove_edge_if(1, 1, before.csr().values.at(0)));
  EXPECT_FALSE(g.edge_value(1, 1).has_value());
  EXPECT_FALSE(g.replace_edge(1, 1, one, one));
}

TEST(LibraryValues, OfAnySmallTypeAreComparedByTheirBits) {
  struct Fixed {
    explicit Fixed(int chosen) : number(chosen) {}
    const int number;
  };
  expect_kept_and_compared(false, true);
  expect_kept_and_compared(Fixed(0), Fixed(-1));
  expect_kept_and_compared(0.0, -0.0);
  expect_kept_and_compared(std::nan(""), 1.0);
}

TEST(LibraryValues, OfOtherTypesComeBackFromTheirPayloads) {
  const auto expect_back = [](auto value) {
    using namespace wfgraph::detail;
    EXPECT_EQ(from_payload<decltype(value)>(to_payload(value)), value);
  };
  const char letter = 'a';
  expect_back(&letter);
  expect_back(std::array{'a', 'b', 'c'});
  expect_back(std::monostate());
}

TEST(LibraryValues, ABatchTakesTriplesOrPairs) {
  struct Payment {
    int from, to;
    float amount;
  };
  wfgraph::WfHashOf<double, Direction::both> graph;
  auto g = graph.attach();
  for (const Key key : {1, 2, 3}) g.add_vertex(key);
  std::vector<EdgeResult> results;
  const auto out = std::back_inserter(results);
  g.add_edges(std::vector<Payment>{{1, 2, 0.5F}, {1, 2, 7}, {1, 4, 7}}, out);
  g.add_edges(std::vector{std::tuple(1, 3, 2.5)}, out);
  g.add_edges(std::vector{std::pair(2, 3)}, out);
  using enum EdgeResult;
  EXPECT_THAT(results, testing::ElementsAre(added, already_present, vertex_missing, added, added));
  EXPECT_EQ(g.edge_value(1, 2), 0.5);
  EXPECT_EQ(g.edge_value(1, 3), 2.5);
  EXPECT_EQ(g.edge_value(2, 3), 0.0);
  EXPECT_EQ(g.snapshot().in_degree(3), 2);
  graph.audit();
}

/// Vertex 0 has an edge to and from each of the others, with the other's key as its value.
class LibraryWheel : public testing::Test {
 protected:
  static constexpr Key spokes = 5000;  // Enough for directories within directories.

  LibraryWheel() {
    g.add_vertex(0);
    for (Key key = 1; key <= spokes; ++key) add_spoke(key);
  }

  void add_spoke(Key key) {
    g.add_vertex(key);
    g.add_edge(0, key, key);
    g.add_edge(key, 0, key);
  }

  wfgraph::WfHashOf<Key, Direction::both> graph;
  decltype(graph)::Handle g = graph.attach();
};

TEST_F(LibraryWheel, AVisitorMeetsNoEdgeThatItHasAdded) {
  // The first update comes in the first piece of the traversal, and then, as a batch, in a later
  // one.
  for (const Key quiet_visits : {0, 1000}) {
    const bool is_batched = quiet_visits != 0;
    Key visits = 0;
    const auto visit = [&](Key key, auto... /*value*/) {
      EXPECT_LE(key, spokes);
      if (++visits <= quiet_visits) return;
      if (!is_batched) return add_spoke(spokes + key);
      g.add_vertex(spokes + key);
      std::array<EdgeResult, 2> results{};
      g.add_edges(std::array<std::pair<Key, Key>, 2>{{{0, spokes + key}, {spokes + key, 0}}},
                  results.begin());
    };
    const auto expect_each_once = [&] {
      EXPECT_EQ(std::exchange(visits, 0), spokes);
      for (Key key = 1; key <= spokes; ++key) g.remove_vertex(spokes + key);
    };
    g.for_each_neighbor(0, visit);
    expect_each_once();
    g.for_each_out_edge(0, visit);
    expect_each_once();
    g.for_each_in_neighbor(0, visit);
    expect_each_once();
  }
}

TEST_F(LibraryWheel, AVisitorSeesItsOwnRemovalsAndValues) {
  std::map<Key, Key> seen;
  g.for_each_out_edge(0, [&](Key key, Key value) {
    if (!seen.empty()) return void(seen[key] = value);
    seen[key] = -key;
    for (Key other = 1; other <= spokes; ++other) {
      const bool stays = other % 2 == key % 2;
      EXPECT_TRUE(stays ? g.replace_edge(0, other, other, -other)
                        : g.remove_edge_if(0, other, other));
    }
  });
  EXPECT_EQ(seen.size(), spokes / 2);
  for (const auto& [key, value] : seen) EXPECT_EQ(value, -key);

  int visits = 0;
  g.for_each_in_neighbor(0, [&](Key /*key*/) {
    ++visits;
    for (Key other = 1; other <= spokes; ++other) g.remove_edge(other, 0);
  });
  EXPECT_EQ(visits, 1);
}

TEST_F(LibraryWheel, NoKeyIsVisitedTwiceThoughLeavesMergeBetweenPieces) {
  auto other = graph.attach();
  std::map<Key, int> visits;
  g.for_each_neighbor(0, [&](Key key) {
    if (visits.empty()) {
      for (Key gone = 11; gone <= spokes; ++gone) {
        if (gone != key) other.remove_edge(0, gone);
      }
      for (int pass = 0; pass < 2; ++pass) other.for_each_neighbor(0, [](Key /*key*/) {});
    }
    EXPECT_EQ(++visits[key], 1) << key;
  });
  for (Key key = 1; key <= 10; ++key) EXPECT_TRUE(visits.contains(key)) << key;
}

}  // namespace
}  // namespace graphbench
