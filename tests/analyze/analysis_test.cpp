#include "harness/analyze/analysis.hpp"

#include <algorithm>
#include <thread>

#include <gmock/gmock.h>

#include "harness/analyze/algorithms.hpp"
#include "harness/analyze/trial.hpp"
#include "harness/analyze/writers.hpp"
#include "workloads/rmat.hpp"

namespace graphbench {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

struct LoadedGraph {
  explicit LoadedGraph(const InitialGraph& initial) : key_limit(initial.vertices) {
    for (Index vertex = 0; vertex < initial.vertices; ++vertex) handle.add_vertex(vertex);
    for (const Arc edge : initial.edges) handle.add_edge(edge.source, edge.target);
  }

  ReferenceCsr csr() { return {handle.snapshot(), key_limit}; }

  Index key_limit;
  wfgraph::WfHash graph;
  wfgraph::WfHash::Handle handle = graph.attach();
};

// Both sides of a comparison run these, so the comparison cannot find a fault in them.
TEST(AnalysisAlgorithms, GiveKnownAnswers) {
  const ReferenceCsr csr = LoadedGraph({7, {{0, 2}, {2, 3}, {2, 4}, {3, 4}, {5, 1}, {5, 5}}}).csr();
  EXPECT_EQ(scan(csr), (EdgeSum{6, 1 * 3 + 3 * (4 + 5) + 4 * 5 + 6 * (2 + 6)}));
  EXPECT_THAT(distances_from(csr, 0), ElementsAre(0, unreached, 1, 2, 2, unreached, unreached));
  EXPECT_THAT(components(csr), ElementsAre(0, 1, 0, 0, 0, 1, 6));
  EXPECT_TRUE(csr.contains_edge(2, 4));
  EXPECT_FALSE(csr.contains_edge(4, 2));

  // Vertex 0 gets only its half of what is shared: r = (0.15 + 0.85 * (1 - r)) / 2.
  EXPECT_THAT(page_rank(LoadedGraph({2, {{0, 1}}}).csr()),
              ElementsAre(DoubleNear(1 / 2.85, 1e-4), DoubleNear(1.85 / 2.85, 1e-4)));
}

TEST(AnalysisChecks, EveryKernelNoticesACsrOfAnotherGraph) {
  const InitialGraph initial = {4, {{0, 1}, {1, 0}, {1, 2}}};
  const InitialGraph rewired = {4, {{0, 1}, {1, 0}, {1, 3}}};
  LoadedGraph loaded(initial);
  const auto error_against = [&](const Kernel& kernel, const InitialGraph& reference) {
    const ReferenceCsr csr = LoadedGraph(reference).csr();
    return Trial::run(kernel, {loaded.handle, initial, 5, &csr, 1}).error;
  };
  for (const Kernel& kernel : all_kernels()) {
    SCOPED_TRACE(kernel.name);
    EXPECT_EQ(error_against(kernel, initial), "");
    EXPECT_NE(error_against(kernel, kernel.name == "index" ? InitialGraph{5, {}} : rewired), "");
  }
  EXPECT_TRUE(loaded.csr().equals(initial));
  EXPECT_FALSE(loaded.csr().equals(rewired));
  EXPECT_THROW(ReferenceCsr(loaded.handle.snapshot(), 3), WrongAnswer);
}

TEST(AnalysisWriters, ChangeVerticesAndEdgesAndPutThemBack) {
  const InitialGraph initial = rmat_graph(8, 8, 1);
  LoadedGraph loaded(initial);
  Writers writers(loaded.graph, initial.vertices, initial.edges, 3, [](unsigned) {});
  EXPECT_GT(writers.updates(), 0U);
  for (bool differs = false; !differs; std::this_thread::yield()) {
    const ReferenceCsr csr(loaded.handle.snapshot(), writers.key_limit());
    differs = csr.size() > initial.vertices && std::ranges::any_of(initial.edges, [&](Arc edge) {
                return !csr.contains_edge(edge.source, edge.target);
              });
  }
  writers.finish();
  EXPECT_TRUE(loaded.csr().equals(initial));
}

TEST(AnalysisWriters, RestUntilTheLastHasStarted) {
  const InitialGraph initial = rmat_graph(8, 8, 1);
  LoadedGraph loaded(initial);
  int quiet_looks = 0;
  Writers writers(loaded.graph, initial.vertices, initial.edges, 3, [&](unsigned writer) {
    for (int look = 0; writer == 3 && quiet_looks < 100 && look < 20'000; ++look) {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
      const bool is_quiet = ReferenceCsr(loaded.handle.snapshot(), 1024).equals(initial);
      quiet_looks = is_quiet ? quiet_looks + 1 : 0;
    }
  });
  writers.finish();
  EXPECT_EQ(quiet_looks, 100);
}

TEST(AnalysisWriters, ReportAnUpdateThatWentWrong) {
  LoadedGraph loaded({3, {}});  // It has vertex 2 already, which the writer takes to be new.
  Writers writers(loaded.graph, 2, {}, 1, [](unsigned) {});
  EXPECT_THROW(writers.finish(), WrongAnswer);
}

}  // namespace
}  // namespace graphbench
