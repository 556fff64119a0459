// A visitor stops its traversal by returning Control::stop, and by nothing else.
#include <memory>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using wfgraph::Control;

constexpr int star_size = 700;  // More than a traversal takes up at once.

template <class Handle>
void add_star_with_loop(Handle& g) {
  g.add_vertex(0);
  for (Key key = star_size; key-- > 0;) {
    g.add_vertex(key);
    g.add_edge(0, key);
  }
}

/// `traverse(visit)` must offer `star_size` visits.
template <class Traverse>
void expect_only_control_stops(const Traverse& traverse) {
  const auto count_visits = [&](auto answer) {
    int visits = 0;
    traverse([&](auto... /*visited*/) -> decltype(auto) { return answer(++visits); });
    return visits;
  };
  for (const int last : {1, 2, 64, 65, star_size - 1, star_size, star_size + 1}) {
    const auto stop_at_last = [&](int visit) {
      return visit == last ? Control::stop : Control::proceed;
    };
    EXPECT_EQ(count_visits(stop_at_last), std::min(last, star_size));
  }
  static constexpr Control lasting = Control::stop;
  EXPECT_EQ(count_visits([](int) -> const Control& { return lasting; }), 1);

  enum class Lookalike : bool { proceed, stop };
  EXPECT_EQ(count_visits([](int visit) { return visit % 2 == 0; }), star_size);
  EXPECT_EQ(count_visits([](int) { return Lookalike::stop; }), star_size);
  EXPECT_EQ(count_visits([](int visit) { return std::make_unique<int>(visit); }), star_size);
}

template <class Graph>
class LibraryControl : public testing::Test {};

// The four lists share their traversals.
using ControlledGraphs = testing::Types<wfgraph::OwfWoh, wfgraph::WfHash>;
TYPED_TEST_SUITE(LibraryControl, ControlledGraphs, );

TYPED_TEST(LibraryControl, OfTheLiveGraph) {
  for (const auto& options : {wfgraph::Options{}, {.hash_seed = 1}}) {
    TypeParam graph(options);
    auto g = graph.attach();
    add_star_with_loop(g);
    expect_only_control_stops([&](auto visit) { g.for_each_vertex(visit); });
    expect_only_control_stops([&](auto visit) { g.for_each_neighbor(0, visit); });
  }
}

TEST(LibrarySnapshotControl, OfEachTraversal) {
  for (const auto& options : {wfgraph::Options{}, {.hash_seed = 1}}) {
    wfgraph::WfHash graph(options);
    auto g = graph.attach();
    add_star_with_loop(g);
    const auto snapshot = g.snapshot();
    for (Key key = 1; key < star_size; key += 2) g.remove_vertex(key);

    expect_only_control_stops([&](auto visit) { snapshot.for_each_vertex(visit); });
    expect_only_control_stops([&](auto visit) { snapshot.for_each_neighbor(0, visit); });
    expect_only_control_stops([&](auto visit) { snapshot.breadth_first(0, visit); });
    const auto& dense = snapshot.dense();
    expect_only_control_stops(
        [&](auto visit) { dense.for_each_neighbor(*dense.index_of(0), visit); });
  }
}

}  // namespace
}  // namespace graphbench
