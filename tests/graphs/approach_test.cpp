// A list stays dense among preempted threads only if they keep no slots of removed vertices.
#include "harness/check/scheduler/ledger.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

class ApproachTest : public GraphTest {
 protected:
  static constexpr Key last = 400;

  // As many threads as make a batch of garbage longer than the list.
  void SetUp() override {
    graph_ = GetParam()->make_scheduled({});
    while (handles_.size() < 56) handles_.push_back(graph_->attach());
    for (Key key = last; key >= 0; --key) handles_[0]->apply({OpKind::add_vertex, key});
  }

  /// Each slot is likely to go to another key.
  void replace_all_but_the_last() {
    for (Key key = 0; key < last; ++key) {
      handles_[0]->apply({OpKind::remove_vertex, key});
      handles_[0]->apply({OpKind::add_vertex, key});
    }
  }

  std::ptrdiff_t vertices_not_freed() {
    constexpr std::size_t vertex_bytes = 16;
    const auto is_vertex = [](const auto& node) { return node.second == vertex_bytes; };
    return std::ranges::count_if(ledger_.unreached_by([] {}), is_vertex) - (last + 1);
  }

  Ledger ledger_;
  std::unique_ptr<AnyGraph> graph_;
  std::vector<std::unique_ptr<AnyHandle>> handles_;
};

TEST_P(ApproachTest, AnOperationThatIsStoppedOnItsWayHoldsNoVertex) {
  const std::vector<std::pair<Operation, Result>> script = {
      {{OpKind::contains_vertex, last}, Result::yes},
      {{OpKind::add_edge, last, 1}, Result::added},
      {{OpKind::contains_edge, last, last}, Result::no},
      {{OpKind::add_vertex, last}, Result::no}};
  for (const auto& step : script) {
    SCOPED_TRACE(name_of(step.first.kind));
    Scheduler scheduler;
    std::optional<Result> result;
    const ThreadId thread = scheduler.spawn([&] { result = handles_[1]->apply(step.first); });
    scheduler.run(thread, last / 2);
    ASSERT_EQ(result, std::nullopt);
    replace_all_but_the_last();
    EXPECT_THAT(vertices_not_freed(), testing::AllOf(testing::Ge(0), testing::Le(32)));
    scheduler.run(thread, 1'000'000);
    EXPECT_EQ(result, step.second) << scheduler.fault();
  }
}

// The others announce every update, and are pinned for that.
INSTANTIATE_TEST_SUITE_P(Lists, ApproachTest, graphs_where([](const auto& graph) {
                           return graph.name == "lazy" || graph.name == "nb" ||
                                  graph.name.starts_with("owf");
                         }),
                         graph_name);

}  // namespace
}  // namespace graphbench
