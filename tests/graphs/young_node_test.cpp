// A node that is born after an operation has pinned its era is not covered by that pin. Here a
// vertex is born at each step of each operation. A few steps later it is freed, and an heir takes
// its memory and an edge that it never had. Random schedules seldom hit both steps.
#include <array>

#include "harness/check/scheduler/ledger.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

class YoungNodeTest : public GraphTest {
 protected:
  /// Returns whether it found an edge from `young` to `old`.
  using Victim = std::function<bool(AnyHandle&)>;

  static constexpr Key young = 1;
  static constexpr Key old = 2;
  static constexpr Key heir = 3;
  static constexpr std::array pairs = {std::pair(young, old)};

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
    SCOPED_TRACE(testing::Message() << "max_fail " << max_fail << ", born after " << before
                                    << " steps, and freed " << between << " later");
    const Ledger ledger;
    // Leaves have their usual room, so that the young vertex's slot stays where it is.
    const auto graph = GetParam()->make_scheduled({.max_threads = 2,
                                                   .max_fail = max_fail,
                                                   .hash_seed = 1,
                                                   .tuning = {.bag_size = 1, .chore_period = 1}});
    const auto own = graph->attach();
    const auto other = graph->attach();
    const auto add = [&](Key vertex, Key target) {
      other->apply({add_vertex, vertex});
      other->apply({add_edge, vertex, target});
    };
    add(old, old);
    add(young, young);
    other->apply({remove_vertex, young});  // The next update collects, and so starts a new era.

    Scheduler scheduler;
    bool has_found_edge = false;
    const ThreadId thread = scheduler.spawn([&] { has_found_edge = victim(*own); });
    scheduler.run(thread, before);
    if (scheduler.is_finished(thread)) return false;
    add(young, young);
    scheduler.run(thread, between);
    other->apply({remove_vertex, young});
    add(heir, old);
    scheduler.run(thread, 1'000'000);
    EXPECT_TRUE(scheduler.is_finished(thread)) << scheduler.fault();
    EXPECT_FALSE(has_found_edge);
    EXPECT_THAT(other->neighbors(heir), testing::ElementsAre(old));
    return true;
  }
};

TEST_P(YoungNodeTest, NoOperationTakesTheHeirForIt) {
  for (std::size_t index = 0; index < op_kind_count; ++index) {
    const auto kind = static_cast<OpKind>(index);
    SCOPED_TRACE(name_of(kind));
    interrupt_everywhere([&](AnyHandle& g) {
      const Result result = g.apply({kind, young, old});
      if (kind == OpKind::add_edge) return result == Result::already_present;
      return is_edge_op(kind) && is_success(result);
    });
  }
}

TEST_P(YoungNodeTest, NoBatchOrTraversalTakesTheHeirForIt) {
  interrupt_everywhere([](AnyHandle& g) -> bool { return g.contains_edges(pairs).front(); });
  interrupt_everywhere([](AnyHandle& g) {
    std::vector<wfgraph::EdgeResult> results;
    g.update_edges(OpKind::remove_edge, pairs, results);
    return results.front() == wfgraph::EdgeResult::removed;
  });
  interrupt_everywhere(
      [](AnyHandle& g) { return std::ranges::count(g.neighbors(young), old) != 0; });
}

INSTANTIATE_TEST_SUITE_P(Library, YoungNodeTest,
                         graphs_where([](const auto& graph) { return graph.is_from_library(); }),
                         graph_name);

}  // namespace
}  // namespace graphbench
