// One thread stays stopped, and holds a whole copy of the graph. Other garbage that is held up for
// a moment joins the same queue, and must not pile up there, whatever its kind and its route.
#include <string>
#include <vector>

#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

class BacklogTest : public SubjectTest {
 protected:
  static constexpr Key vertices = 10'000;
  static constexpr Key hub = -2 * vertices;  // The lowest key, so that a list finds it at once.

  /// Beyond the graph and the stopped thread's copy, the rounds may add `copies` of the graph.
  void expect_growth_within(double copies, std::int64_t rounds,
                            const std::function<void()>& round) {
    // Many threads, and rare maintenance, both make collections few and large.
    for (const auto& [idle_threads, chore_period] : {std::pair(0U, 32U), {125, 32}, {0, 1024}}) {
      const auto graph =
          GetParam().make({.hash_seed = 1, .tuning = {.chore_period = chore_period}});
      writer_ = graph->attach();
      reader_ = graph->attach();
      std::vector<std::unique_ptr<SubjectHandle>> idle(idle_threads);
      for (auto& handle : idle) handle = graph->attach();
      const std::int64_t empty = bytes_of(*graph);
      replace_vertices();
      const auto size = static_cast<double>(recorded("graph_bytes", bytes_of(*graph) - empty));

      stop_a_thread_(*graph->attach(), [&] {
        replace_vertices();
        EXPECT_GT(bytes_of(*graph) - empty, 1.5 * size) << "the stopped thread holds nothing";
        // Under a sanitizer, the rounds are too few for a backlog and only exercise the routes.
        const Growth growth = growth_over(*graph, 1 + scaled(rounds), round);
        const std::string name = "growth_bytes_with_" + std::to_string(idle_threads) +
                                 "_idle_threads_and_period_" + std::to_string(chore_period);
        EXPECT_LE(recorded(name, growth.total), copies * size) << name;
      });
      writer_.reset();
      reader_.reset();
    }
  }

  void replace_vertices() {
    writer_->remove_keys(0, vertices);
    writer_->add_band(vertices, 1);
  }

  std::unique_ptr<SubjectHandle> writer_, reader_;
  std::function<void(SubjectHandle&, const std::function<void()>&)> stop_a_thread_ =
      during_a_lookup;
};

TEST_P(BacklogTest, OfSmallNodes) {
  expect_growth_within(2, 20, [&] { during_a_lookup(*reader_, [&] { replace_vertices(); }); });
}

TEST_P(BacklogTest, OfHubs) {
  // A list reaches its targets quickly only if they are new, and come first.
  const Key first_target = by_layout(0, -vertices);
  expect_growth_within(1.5, by_layout(150, 20), [&] {
    add_fan(*writer_, hub, first_target, first_target + vertices);
    during_a_lookup(*reader_, [&] {
      for (int update = 0; update < 2048; ++update) writer_->remove_vertex(hub);
    });
    writer_->remove_keys(first_target, 0);
  });
}

TEST_P(BacklogTest, OfNodesThatASnapshotKept) {
  if (GetParam().is_list) GTEST_SKIP() << "it has no snapshots";
  expect_growth_within(2.5, 20, [&] {
    auto snapshot = reader_->snapshot();
    during_a_lookup(*reader_, [&] {
      replace_vertices();
      snapshot = nullptr;
    });
  });
}

TEST_P(BacklogTest, OfLogs) {
  if (GetParam().is_list) GTEST_SKIP() << "it has no snapshots";
  expect_growth_within(1, 300, [&] {
    auto snapshot = reader_->snapshot();
    for (Key key = 0; key < vertices; key += 40) {
      writer_->remove_edge(key, key + 1);
      writer_->add_edge(key, key + 1);
    }
    during_a_lookup(*reader_, [&] { snapshot = nullptr; });
  });
}

// A snapshot notes the word that the stopped thread is about to change. No update ever follows.
TEST_P(BacklogTest, OfLogsThatSnapshotsWroteThemselves) {
  if (GetParam().is_list) GTEST_SKIP() << "it has no snapshots";
  stop_a_thread_ = [](SubjectHandle& stopped, const std::function<void()>& meanwhile) {
    const std::function<void()> hook = [&] {
      if (!next_access.is_swap) return;
      access_hook = nullptr;
      meanwhile();
    };
    access_hook = &hook;
    stopped.remove_edge(0, 1);
    EXPECT_EQ(std::exchange(access_hook, nullptr), nullptr);
  };
  expect_growth_within(1.5, 3000, [&] {
    auto snapshot = reader_->snapshot();
    during_a_lookup(*reader_, [&] { snapshot = nullptr; });
  });
}

INSTANTIATE_TEST_SUITE_P(, BacklogTest, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace graphbench
