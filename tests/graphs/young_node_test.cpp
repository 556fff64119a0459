// A node that is born after an operation has pinned its era is not covered by that pin. Here one is
// born at each step of each operation, and freed a few steps later. Random schedules seldom hit
// both steps.
#include <array>

#include "harness/check/scheduler/ledger.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

class YoungNodeTest : public GraphTest {
 protected:
  using Victim = std::function<void(AnyHandle&)>;

  static constexpr Key young = 1;
  static constexpr Key old = 2;

  static void interrupt_everywhere(const Victim& victim) {
    constexpr std::uint64_t most_steps_between = 6;
    for (const unsigned max_fail : {0U, 20U}) {
      for (std::uint64_t between = 1; between <= most_steps_between; ++between) {
        for (std::uint64_t before = 1; !HasFailure(); ++before) {
          if (!interrupt(victim, max_fail, before, between)) break;
        }
      }
    }
  }

  /// False if the victim had ended after `before` steps.
  static bool interrupt(const Victim& victim, unsigned max_fail, std::uint64_t before,
                        std::uint64_t between) {
    using enum OpKind;
    const Ledger ledger;
    // Leaves have their usual room, so that the young vertex's slot stays where it is.
    const auto graph =
        GetParam()->make_scheduled({.max_threads = 2,
                                    .max_fail = max_fail,
                                    .hash_seed = 1,
                                    .tuning = {.bag_size = 1, .chore_period = 1}});
    const auto own = graph->attach();
    const auto other = graph->attach();
    const auto be_born = [&] {
      other->apply({add_vertex, young});
      other->apply({add_edge, young, old});
      other->apply({add_edge, old, young});
    };
    const auto be_freed = [&] {
      other->apply({remove_vertex, young});
      for (int round = 0; round < 3; ++round) other->apply({remove_vertex, young});
    };
    other->apply({add_vertex, old});
    be_born();
    other->apply({remove_vertex, young});  // The next update collects, and so starts a new era.

    Scheduler scheduler;
    const ThreadId thread = scheduler.spawn([&] { victim(*own); });
    scheduler.run(thread, before);
    if (scheduler.is_finished(thread)) return false;
    be_born();
    scheduler.run(thread, between);
    be_freed();
    scheduler.run(thread, 1'000'000);
    EXPECT_TRUE(scheduler.is_finished(thread))
        << scheduler.fault() << ", with max_fail " << max_fail << ", a birth after " << before
        << " steps and a death " << between << " later";
    return true;
  }
};

TEST_P(YoungNodeTest, NoOperationReadsItOnceFreed) {
  for (std::size_t index = 0; index < op_kind_names.size(); ++index) {
    const auto kind = static_cast<OpKind>(index);
    SCOPED_TRACE(name_of(kind));
    interrupt_everywhere([&](AnyHandle& g) { g.apply({kind, young, old}); });
  }
}

TEST_P(YoungNodeTest, NoBatchOrTraversalReadsItOnceFreed) {
  static constexpr std::array pairs = {std::pair(young, old), std::pair(old, young)};
  std::vector<wfgraph::EdgeResult> results;
  interrupt_everywhere([](AnyHandle& g) { g.contains_edges(pairs); });
  interrupt_everywhere([&](AnyHandle& g) { g.update_edges(OpKind::remove_edge, pairs, results); });
  interrupt_everywhere([](AnyHandle& g) { g.neighbors(young); });
}

INSTANTIATE_TEST_SUITE_P(Library, YoungNodeTest,
                         graphs_where([](const auto& graph) { return graph.is_from_library(); }),
                         graph_name);

}  // namespace
}  // namespace graphbench
