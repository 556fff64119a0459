// Each verdict on garbage under a stall, from a toy graph that earns it.
#include "harness/check/progress/garbage.hpp"

#include <gtest/gtest.h>

#include "examples/set_graph.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"

namespace graphbench {
namespace {

enum class Frees : std::uint8_t { always, unless_a_lookup_runs, never };

// It stores nothing. Each removal of a vertex leaves a byte of garbage.
template <Frees frees>
struct Littering {
  struct Handle {
    bool remove_vertex(Key /*key*/) const {
      const bool can_free = frees == Frees::always ||
                            (frees == Frees::unless_a_lookup_runs && graph.lookups.load() == 0);
      graph.garbage = can_free ? 0 : graph.garbage + 1;
      return true;
    }

    bool contains_edge(Key /*from*/, Key /*to*/) const {
      graph.lookups.store(1);
      graph.lookups.store(0);
      return false;
    }

    static bool add_vertex(Key /*key*/) { return true; }
    static bool contains_vertex(Key /*key*/) { return false; }
    static wfgraph::EdgeResult add_edge(Key /*from*/, Key /*to*/) { return {}; }
    static wfgraph::EdgeResult remove_edge(Key /*from*/, Key /*to*/) { return {}; }
    static void for_each_vertex(auto&& /*visit*/) {}
    static void for_each_neighbor(Key /*key*/, auto&& /*visit*/) {}

    Littering& graph;
  };

  explicit Littering(const wfgraph::Options& /*options*/) {}
  Handle attach() { return {*this}; }
  std::size_t reserved_bytes() const { return 1000 + garbage; }

  ScheduledSync::Atomic<int> lookups{0};
  std::size_t garbage = 0;
};

struct CountedSetGraph : SetGraph<ScheduledSync> {
  using SetGraph::SetGraph;
  static std::size_t reserved_bytes() { return 1000; }
};

TEST(GarbageUnderAStall, IsBoundedIfNoStopMakesItGrow) {
  const Garbage garbage = measure_garbage(make_graph<Littering<Frees::always>>);
  EXPECT_EQ(garbage.verdict, GarbageVerdict::bounded);
  EXPECT_EQ(garbage.peak_bytes, 1000);
  EXPECT_EQ(garbage.stops, 2);  // Inside the lookup, on each path.
}

TEST(GarbageUnderAStall, TheStopThatMakesItGrowIsNamed) {
  const Garbage garbage = measure_garbage(make_graph<Littering<Frees::unless_a_lookup_runs>>);
  EXPECT_EQ(garbage.verdict, GarbageVerdict::unbounded);
  const Stop stop = garbage.culprit.value_or(Stop{});
  EXPECT_EQ(name_of(stop.operation), "contains_edge");
  EXPECT_EQ(stop.steps, 1);
}

TEST(GarbageUnderAStall, SaysWhyAGraphCannotBeJudged) {
  EXPECT_EQ(measure_garbage(make_graph<Littering<Frees::never>>).verdict,
            GarbageVerdict::never_freed);
  EXPECT_EQ(measure_garbage(make_graph<CountedSetGraph>).verdict, GarbageVerdict::blocked);
  EXPECT_EQ(measure_garbage(make_graph<SetGraph<ScheduledSync>>).verdict, GarbageVerdict::unknown);
}

}  // namespace
}  // namespace graphbench
