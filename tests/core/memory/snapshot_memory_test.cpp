// A held snapshot costs about one copy of the graph, and a released one nothing.
#include <deque>

#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

class SnapshotMemory : public testing::Test {
 protected:
  static constexpr Key degree = 10;
  static constexpr Key vertices = scaled(20'000);
  static constexpr std::size_t edges = vertices * degree - degree * (degree + 1) / 2;

  SnapshotMemory() {
    g_->add_band(vertices, degree);
    size_ = bytes_of(*graph_);
  }

  /// Leaves an equal graph, in which every vertex and every edge is new.
  void renew() {
    g_->remove_keys(0, vertices);
    g_->add_band(vertices, degree);
  }

  /// Updates that leave the graph as it is, and give it the time to return memory.
  void idle() {
    for (Key done = 0; done < 5 * vertices; ++done) {
      g_->add_vertex(-1);
      g_->remove_vertex(-1);
    }
  }

  /// The memory that some work may add and still have kept only "about one copy".
  std::int64_t one_copy() const { return recorded("graph_bytes", size_) * 3 / 2 + 2 * mib; }

  const std::unique_ptr<SubjectGraph> graph_ = hash_subject().make({.hash_seed = 1});
  const std::unique_ptr<SubjectHandle> g_ = graph_->attach();
  std::int64_t size_ = 0;
};

TEST_F(SnapshotMemory, HeldWhileTheGraphIsReplacedAgainAndAgain) {
  auto count_edges = g_->snapshot();
  const Growth growth = growth_over(*graph_, 6, [&] { renew(); });
  EXPECT_LE(recorded("growth_bytes", growth.total), one_copy());
  EXPECT_LE(recorded("late_growth_bytes", growth.late), size_ / 10 + 512 * kib);
  EXPECT_EQ(count_edges(), edges);

  count_edges = nullptr;
  idle();
  EXPECT_LE(recorded("released_bytes", bytes_of(*graph_)), size_ * 5 / 4 + 2 * mib);
  graph_->audit();
}

TEST_F(SnapshotMemory, HeldWhileEveryEdgeIsRemovedAndAddedAgain) {
  const auto count_edges = g_->snapshot();
  const auto toggle_edges = [&] {
    for (Key from = 0; from < vertices; ++from) {
      for (Key to = from + 1; to <= from + degree; ++to) g_->remove_edge(from, to);
    }
    g_->add_band(vertices, degree);
  };
  const Growth growth = growth_over(*graph_, 4, toggle_edges);
  EXPECT_LE(recorded("growth_bytes", growth.total), one_copy());
  EXPECT_LE(recorded("late_growth_bytes", growth.late), size_ / 10 + 512 * kib);
  EXPECT_EQ(count_edges(), edges);
}

// A snapshot has no use for what came and went after it, and must keep no record of that.
TEST_F(SnapshotMemory, HeldWhileNewKeysComeAndGo) {
  constexpr Key window = 100;
  const auto count_edges = g_->snapshot();
  Key next = vertices + window;
  const auto pass_keys = [&] {
    for (const Key end = next + scaled(8000); next < end; ++next) {
      g_->add_vertex(next);
      g_->add_edge(next % window, next);
      g_->add_edge(next, next % window);
      g_->remove_vertex(next - window);
    }
  };
  expect_flat(growth_over(*graph_, 50, pass_keys), one_copy());
  EXPECT_EQ(count_edges(), edges);
}

// There are 16 million pairs of these vertices, each of which could leave a record.
TEST_F(SnapshotMemory, HeldWhileNewEdgesComeAndGoBetweenOldVertices) {
  constexpr Key busy = vertices / 5;
  Random random(1);
  const auto pass_edges = [&] {
    for (Key done = 0; done < scaled(10'000); ++done) {
      const auto from = static_cast<Key>(random.below(busy));
      const auto to = static_cast<Key>(random.below(busy));
      if (g_->add_edge(from, to)) g_->remove_edge(from, to);
    }
  };
  // These updates enlarge the tables with no snapshot too, so the graph is measured after that.
  growth_over(*graph_, 30, pass_edges);
  size_ = bytes_of(*graph_);
  const auto count_edges = g_->snapshot();
  const Growth growth = growth_over(*graph_, 80, pass_edges);
  EXPECT_LE(recorded("growth_bytes", growth.total), one_copy());
  EXPECT_LE(recorded("late_growth_bytes", growth.late), size_ / 10 + 512 * kib);
  EXPECT_EQ(count_edges(), edges);
}

TEST(SnapshotTurnover, TakingAndReleasingWithoutUpdatesStaysFlat) {
  const auto graph = hash_subject().make({});
  const auto g = graph->attach();
  g->add_band(100, 3);
  expect_flat(growth_over(*graph, scaled(200'000), [&] { g->snapshot(); }), 2 * mib);
}

TEST(SnapshotTurnover, OverlappingSnapshotsBetweenUpdatesStayFlat) {
  const auto graph = hash_subject().make({});
  const auto g = graph->attach();
  Churn churn{.keys = 2000};
  std::deque<std::function<std::size_t()>> held;
  const auto turn_over = [&] {
    held.push_back(g->snapshot());
    g->run(churn, 20);
    if (held.size() > 3) held.pop_front();
  };
  expect_flat(growth_over(*graph, scaled(20'000), turn_over), 4 * mib);
}

// The reader makes no update, and the writer releases no snapshot.
TEST(SnapshotTurnover, AReaderWithShortLivedHandlesStaysFlat) {
  const auto graph = hash_subject().make({});
  const auto writer = graph->attach();
  Churn churn{.keys = 2000};
  const auto turn_over = [&] {
    const auto held = graph->attach()->snapshot();
    writer->run(churn, 50);
  };
  expect_flat(growth_over(*graph, scaled(20'000), turn_over), 4 * mib);
}

}  // namespace
}  // namespace graphbench
