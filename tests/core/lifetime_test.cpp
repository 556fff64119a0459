#include <memory>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

template <class Graph>
void destroy_before(auto keep) {
  auto graph = std::make_unique<Graph>();
  [[maybe_unused]] const auto kept = keep(*graph);
  graph.reset();
}

TEST(LifetimeDeathTest, AGraphThatEndsBeforeItsUsersSaysSo) {
  const auto handle = [](auto& graph) { return graph.attach(); };
  const auto snapshot = [](auto& graph) { return graph.attach().snapshot(); };
  EXPECT_DEATH(destroy_before<wfgraph::WfHash>(handle), "destroyed before one of its handles");
  EXPECT_DEATH(destroy_before<wfgraph::OwfWh>(handle), "destroyed before one of its handles");
  EXPECT_DEATH(destroy_before<wfgraph::WfHash>(snapshot), "destroyed before one of its snapshots");
}

TEST(LibrarySnapshotLifetime, EveryAttachedThreadCanHoldOne) {
  constexpr Key threads = 200;
  wfgraph::WfHash graph(threads);
  std::vector<wfgraph::WfHash::Handle> handles;
  std::vector<wfgraph::Snapshot> snapshots;
  for (Key key = 0; key < threads; ++key) {
    snapshots.push_back(handles.emplace_back(graph.attach()).snapshot());
    handles.back().add_vertex(key);
  }
  EXPECT_THROW(handles[0].snapshot(), std::length_error);
  for (Key key = 0; key < threads; ++key) handles[0].remove_vertex(key);
  for (std::size_t index = 0; index < snapshots.size(); ++index) {
    EXPECT_EQ(snapshots[index].vertex_count(), index);
  }
}

// Programs take its address, so a graph without values must not overload it.
static_assert(std::is_member_function_pointer_v<decltype(&wfgraph::WfHash::Handle::add_edge)>);

}  // namespace
}  // namespace graphbench
