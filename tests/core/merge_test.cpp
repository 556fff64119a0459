// A merge counts its keys before it freezes their leaves, and any number may come in between.
#include <gtest/gtest.h>

#include <wfgraph/detail/hash/engine.hpp>

namespace graphbench {
namespace {

using wfgraph::detail::Op;
using TableEngine = wfgraph::detail::HashEngine<wfgraph::NativeSync>;

constexpr wfgraph::Key merged_keys = 2000;  // Half are under each root link, in sixteen leaves.

/// Returns how many succeeded.
template <Op op>
wfgraph::Key apply_to_all(TableEngine& engine, TableEngine::Thread& thread) {
  wfgraph::Key successes = 0;
  for (wfgraph::Key key = 0; key < merged_keys; ++key) {
    successes += engine.run<op>(thread, key) == wfgraph::detail::Outcome::yes ? 1 : 0;
  }
  return successes;
}

TEST(HashMerge, GivesUpIfItsLeavesHaveFilledUpAgain) {
  using Table = wfgraph::detail::VertexTable<wfgraph::NativeSync>;
  // Nothing is swept, so the leaves keep their slots when their keys go.
  TableEngine engine(
      {.reclaim = wfgraph::Reclaim::none, .hash_seed = 1, .tuning = {.first_table_bits = 1}});
  const auto updater = engine.store.attach();
  const auto merger = engine.store.attach();
  apply_to_all<Op::add_vertex>(engine, *updater);
  apply_to_all<Op::remove_vertex>(engine, *updater);
  {
    const auto guard = merger->pin.enter();
    const Table& table = engine.store.vertices;
    wfgraph::detail::Merge<Table> merge(table, locate(table, 0, *merger, table.root_depth()), 0,
                                        *merger);
    ASSERT_TRUE(merge.is_worthwhile());
    apply_to_all<Op::add_vertex>(engine, *updater);
    EXPECT_FALSE(merge.run());
  }
  engine.audit();
  EXPECT_EQ(apply_to_all<Op::remove_vertex>(engine, *updater), merged_keys);
}

}  // namespace
}  // namespace graphbench
