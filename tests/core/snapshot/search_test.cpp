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

TEST(SnapshotSearch, FromOneEndOrBothFindsShortestPaths) {
  for (const Key vertices : {100, 3000}) {
    expect_searches_match<wfgraph::Direction::out>(vertices);
    expect_searches_match<wfgraph::Direction::both>(vertices);
  }
}

}  // namespace
}  // namespace graphbench::snapshots
