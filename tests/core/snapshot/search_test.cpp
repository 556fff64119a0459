// Searches of sparse graphs with orphans, in which paths are long and the visited set changes form.
#include "tests/core/snapshot/model.hpp"

namespace graphbench::snapshots {
namespace {

template <wfgraph::Direction direction>
void expect_searches_match(Key vertices) {
  wfgraph::WfHashOf<void, direction> graph;
  auto g = graph.attach();
  Model model;
  Random random(1);
  const auto any_key = [&] {
    return static_cast<Key>(random.below(static_cast<std::uint64_t>(vertices)));
  };
  const auto apply_to_both = [&](const Operation& operation) {
    ASSERT_EQ(is_success(apply(g, operation)), update(model, operation));
  };
  for (Key key = 0; key < vertices; ++key) apply_to_both({OpKind::add_vertex, key});
  for (int round = 0; round < 3; ++round) {
    for (Key edge = 0; edge < vertices; ++edge)
      apply_to_both({OpKind::add_edge, any_key(), any_key()});
    for (Key life = 0; life < std::min<Key>(vertices / 4, 100); ++life) {
      const Key key = any_key();
      apply_to_both({OpKind::remove_vertex, key});
      apply_to_both({OpKind::add_vertex, key});
    }
    const auto snapshot = g.snapshot();
    std::vector<Operation> later(20);
    for (Operation& removal : later) apply(g, removal = {OpKind::remove_vertex, any_key()});
    for (int pair = 0; pair < 40; ++pair)
      expect_same_searches(snapshot, model, any_key(), any_key());
    for (const Operation& removal : later) update(model, removal);
  }
  graph.audit();
}

// Vertex 0 has edges to vertices that have gone. Their anchors now serve sources of edges into 1.
TEST(SnapshotSearch, TwoSidesDoNotMeetAtAnOrphan) {
  wfgraph::WfHashOf<void, wfgraph::Direction::both> graph({.tuning = {.bag_size = 1}});
  auto g = graph.attach();
  const auto add_path = [&](Key from, Key to) {
    for (const Key key : {from, to}) g.add_vertex(key);
    g.add_edge(from, to);
  };
  // So many edges that the search takes the other side's first.
  for (Key key = 1000; key < 6000; ++key) add_path(0, key);
  for (Key key = 1000; key < 1100; ++key) g.remove_vertex(key);
  for (Key key = 100; key < 700; ++key) add_path(key, 1);
  // These keep that side going, and are too many to be taken before the first.
  for (Key key = 10'000; key < 20'000; ++key) add_path(key, 100 + key % 600);
  EXPECT_FALSE(g.snapshot().reachable(0, 1));
}

TEST(SnapshotSearch, FromOneEndOrBothFindsShortestPaths) {
  for (const Key vertices : {100, 3000}) {
    expect_searches_match<wfgraph::Direction::out>(vertices);
    expect_searches_match<wfgraph::Direction::both>(vertices);
  }
}

}  // namespace
}  // namespace graphbench::snapshots
