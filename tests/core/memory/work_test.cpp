// What one update does for the others, in shared accesses and in the counters.
#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

using WorkTest = SubjectTest;

/// The most accesses that one update makes, of those that follow the removal of a hub.
std::int64_t costliest_update_after_a_hub(const Subject& subject, Key degree, bool is_held) {
  const auto graph = subject.make({.hash_seed = 1, .tuning = {.chore_period = 1, .leaf_keys = 4}});
  const auto g = graph->attach();
  add_fan(*g, 0, 1, degree);
  // Its log, and what it keeps, are then left to the updates too.
  auto snapshot = is_held ? g->snapshot() : nullptr;
  if (is_held) g->remove_keys(1, degree);
  const std::int64_t full = bytes_of(*graph);
  during_a_lookup(*g, [&] { snapshot = nullptr; });

  std::int64_t accesses = 0;
  std::int64_t most = 0;
  const std::function<void()> count = [&] { ++accesses; };
  access_hook = &count;
  for (Key update = 0; update < degree / 8; ++update) {
    accesses = 0;
    g->remove_vertex(0);
    most = std::max(most, accesses);
  }
  access_hook = nullptr;
  EXPECT_LE(bytes_of(*graph), full);
  return most;
}

TEST_P(WorkTest, NoUpdateTakesLongerForALargerHub) {
  for (const bool is_held : {false, !GetParam().is_list}) {
    EXPECT_LE(
        recorded("large_accesses", costliest_update_after_a_hub(GetParam(), 32'000, is_held)),
        4 * recorded("small_accesses", costliest_update_after_a_hub(GetParam(), 2000, is_held)));
  }
}

// Before each access of one update in turn, another thread makes the same one.
TEST_P(WorkTest, CountersTellOfLostRacesAndOfHelp) {
  for (const unsigned max_fail : {0U, 20U}) {
    const bool is_announced = max_fail == 0 || GetParam().name.starts_with("WfW");
    wfgraph::Counters victims;
    std::uint64_t helped = 0;
    for (int moment = 1, accesses = 1; moment <= accesses; ++moment) {
      const auto graph = GetParam().make(
          {.max_fail = max_fail, .hash_seed = 1, .tuning = wfgraph::Tuning::eager()});
      // So that the two do not race to grow the heap, which is not counted.
      if (GetParam().is_list) graph->attach()->add_vertex(2);
      const auto rival = graph->attach();
      auto victim = graph->attach();
      const std::function<void()> interfere = [&] {
        if (++accesses != moment) return;
        access_hook = nullptr;
        rival->add_vertex(1);
        access_hook = &interfere;
      };
      accesses = 0;
      lost_swaps = 0;
      access_hook = &interfere;
      victim->add_vertex(1);
      access_hook = nullptr;

      const std::uint64_t counted = victim->counters().failed_cas + rival->counters().failed_cas;
      EXPECT_EQ(counted, lost_swaps) << "at access " << moment;

      EXPECT_LE(victim->counters().slow_path, 1);
      victims.slow_path += victim->counters().slow_path;
      EXPECT_EQ(victim->counters().helped, 0);
      victims.failed_cas += victim->counters().failed_cas;
      helped += rival->counters().helped;
      victim.reset();
      EXPECT_EQ(graph->attach()->counters().slow_path, 0);
    }
    EXPECT_GT(victims.failed_cas, 0);
    EXPECT_EQ(victims.slow_path > 0, is_announced);
    EXPECT_EQ(helped > 0, is_announced);
  }
}

INSTANTIATE_TEST_SUITE_P(, WorkTest, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace graphbench
