// Releasing a snapshot frees what it kept, whoever retired that, and takes no longer than that
// does.
#include <vector>

#include "tests/core/memory/fiber.hpp"
#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

using Held = std::function<std::size_t()>;

enum class Worker : bool { falls_idle, detaches };

// A worker removes hubs and makes a few more updates. Then only another thread goes on.
std::int64_t bytes_after_removing_hubs(bool is_under_a_snapshot, Worker worker_then) {
  constexpr Key hubs = 30;
  constexpr Key degree = scaled(30'000);
  const auto graph = hash_subject().make({.hash_seed = 1});
  const auto other = graph->attach();
  auto worker = graph->attach();
  for (Key hub = -hubs; hub < 0; ++hub) add_fan(*other, hub, 100, 100 + degree);

  Held snapshot = is_under_a_snapshot ? other->snapshot() : nullptr;
  worker->remove_keys(-hubs, 0);
  Churn churn{.keys = 100};
  worker->run(churn, 1000);
  if (worker_then == Worker::detaches) worker.reset();
  snapshot = nullptr;
  other->run(churn, 100'000);
  return bytes_of(*graph);
}

TEST(SnapshotRelease, FreesHubsWhoseRemoverUpdatesNoMore) {
  for (const Worker worker : {Worker::falls_idle, Worker::detaches}) {
    EXPECT_LE(recorded("with_snapshot_bytes", bytes_after_removing_hubs(true, worker)),
              recorded("without_bytes", bytes_after_removing_hubs(false, worker)) + mib);
  }
}

TEST(SnapshotRelease, FreesAHubThoughNoUpdateFollowsItsRemoval) {
  constexpr Key degree = 50'000;
  const auto graph = hash_subject().make({.hash_seed = 1, .tuning = {.kept_pages = 0}});
  const auto g = graph->attach();
  for (Key hub = -4; hub < 0; ++hub) add_fan(*g, hub, 0, degree);
  Held snapshot = g->snapshot();
  g->remove_keys(-4, 0);
  const std::int64_t kept = recorded("kept_bytes", bytes_of(*graph));
  snapshot = nullptr;
  EXPECT_LE(recorded("left_bytes", bytes_of(*graph)), kept - 4 * degree * 8);
}

// The removal hands its hub to the snapshot, which may end at any point of that.
TEST(SnapshotRelease, FreesAHubThatIsBeingHandedToIt) {
  constexpr Key hub = -1;
  constexpr Key degree = 20'000;
  const auto graph = hash_subject().make({.hash_seed = 1, .tuning = {.kept_pages = 0}});
  const auto g = graph->attach();
  add_fan(*g, hub, 0, degree);
  const std::int64_t full = bytes_of(*graph);
  bool is_released_within = true;
  for (int accesses = 0; is_released_within; ++accesses) {
    Held snapshot = g->snapshot();
    is_released_within =
        interrupt([&] { g->remove_vertex(hub); }, accesses, [&] { snapshot = nullptr; });
    snapshot = nullptr;

    // Free pages are kept while they are few, so see whether they serve another hub.
    for (int done = 0; done < 2000; ++done) g->remove_vertex(hub);
    add_fan(*g, hub, 0, degree);
    ASSERT_LE(bytes_of(*graph) - full, degree * 8) << "released after " << accesses << " accesses";
  }
}

// Every vertex is replaced under some snapshots, of which only the one at `lasting` is then kept.
std::int64_t bytes_under_the_last_of(std::size_t count, std::size_t lasting) {
  constexpr Key vertices = scaled(20'000);
  const auto graph = hash_subject().make({.hash_seed = 1});
  const auto g = graph->attach();
  g->add_band(vertices, 0);
  std::vector<Held> snapshots(count);
  for (Held& snapshot : snapshots) snapshot = g->snapshot();
  g->remove_keys(0, vertices);
  g->add_band(vertices, 0);
  const Held last = snapshots[lasting];
  snapshots.clear();
  return bytes_of(*graph);
}

TEST(SnapshotRelease, NoSnapshotKeepsTheLogOfAnother) {
  constexpr std::int64_t slot_bytes = 48 * kib;  // The pages that a snapshot's slot has begun.
  constexpr auto count = wfgraph::max_snapshots;
  const std::int64_t alone = recorded("alone_bytes", bytes_under_the_last_of(1, 0));
  for (const std::size_t lasting : {std::size_t{0}, count - 1}) {
    EXPECT_LE(recorded("last_of_all_bytes", bytes_under_the_last_of(count, lasting)),
              alone + mib + slot_bytes * std::int64_t{count});
  }
}

// The older snapshot keeps much, which must not stand in the way. No update follows the release.
TEST(SnapshotRelease, FreesWhatItKeptBesideAnOlderSnapshot) {
  constexpr Key vertices = scaled(50'000);
  const auto graph = hash_subject().make({.hash_seed = 1});
  const auto g = graph->attach();
  g->add_band(vertices, 10);
  const Held older = g->snapshot();
  g->remove_keys(0, vertices);
  const std::int64_t before = recorded("before_bytes", bytes_of(*graph));

  g->add_band(vertices, 10);
  Held newer = g->snapshot();
  g->remove_keys(0, vertices);
  const std::int64_t kept = recorded("kept_bytes", bytes_of(*graph) - before);
  newer = nullptr;
  EXPECT_LE(recorded("left_bytes", bytes_of(*graph) - before), kept / 2 + 2 * mib);
}

// The shared accesses of releasing a snapshot that kept nothing. Before each, `hubs` permitting,
// another handle removes a hub.
std::int64_t release_cost(Key hubs) {
  const auto graph = hash_subject().make({.hash_seed = 1});
  const auto remover = graph->attach();
  Held snapshot = graph->attach()->snapshot();
  std::int64_t accesses = 0;
  const std::function<void()> hook = [&] {
    access_hook = nullptr;
    // The first two end the snapshot. Until then it would keep what the remover changes.
    if (++accesses == 3) {
      for (Key hub = -hubs; hub < 0; ++hub) add_fan(*remover, hub, 0, 400);
    }
    if (accesses > 3) remover->remove_vertex(3 - accesses);
    access_hook = &hook;
  };
  access_hook = &hook;
  snapshot = nullptr;
  access_hook = nullptr;
  return accesses;
}

TEST(SnapshotRelease, TakesNoLongerForTheGarbageOfOthers) {
  EXPECT_LE(recorded("beside_removals_steps", release_cost(scaled(1000))),
            2 * recorded("alone_steps", release_cost(0)));
}

/// Looks up an edge over and over, and makes one shared access for each call of `step`.
class SlowReader {
 public:
  explicit SlowReader(SubjectGraph& graph)
      : fiber_([this, &graph](Fiber& fiber) {
          const auto own = graph.attach();
          const std::function<void()> hook = [&] { fiber.pause(); };
          access_hook = &hook;
          while (!is_over_) own->contains_edge(0, 1);
          access_hook = nullptr;
        }) {}

  ~SlowReader() { is_over_ = true; }

  void step() { fiber_.resume(); }

 private:
  bool is_over_ = false;
  Fiber fiber_;
};

// With no update, only releases can free the logs that a slow lookup has held up.
TEST(SnapshotRelease, FreesTheLogsThatLookupsHeldUp) {
  const auto graph = hash_subject().make({});
  const auto g = graph->attach();
  g->add_band(2, 1);
  SlowReader reader(*graph);
  const Growth growth = growth_over(*graph, scaled(2000), [&] {
    for (int taken = 0; taken < 50; ++taken) g->snapshot();
    reader.step();
  });
  expect_flat(growth, mib);
}

// The log's slot is taken again and held, so only the releases in another slot can free it.
TEST(SnapshotRelease, LaterOnesFreeALargeLogThatALookupHeldUp) {
  constexpr Key vertices = 50'000;
  const auto graph = hash_subject().make({.hash_seed = 1, .tuning = {.kept_pages = 0}});
  const auto g = graph->attach();
  g->add_band(vertices, 0);
  const std::int64_t before = bytes_of(*graph);
  Held snapshot = g->snapshot();
  for (Key key = 0; key < vertices; ++key) {
    g->remove_vertex(key);
    g->add_vertex(key);
  }
  during_a_lookup(*graph->attach(), [&] { snapshot = nullptr; });
  snapshot = g->snapshot();
  const std::int64_t with_log = recorded("held_up_bytes", bytes_of(*graph) - before);
  for (int taken = 0; taken < 100; ++taken) g->snapshot();
  EXPECT_LE(recorded("left_bytes", bytes_of(*graph) - before), with_log * 3 / 4);
}

// Each holds one copy. What the lookups have held up must not then queue behind the snapshot's.
TEST(SnapshotRelease, ALongHeldSnapshotBesideSlowLookupsCostsTwoCopies) {
  constexpr Key vertices = scaled(20'000);
  const auto graph = hash_subject().make({.hash_seed = 1});
  const auto g = graph->attach();
  g->add_band(vertices, 10);
  const std::int64_t size = recorded("graph_bytes", bytes_of(*graph));
  const Held snapshot = g->snapshot();
  const Growth growth = growth_over(*graph, 8, [&] {
    during_a_lookup(*graph->attach(), [&] {
      g->remove_keys(0, vertices);
      g->add_band(vertices, 10);
    });
  });
  EXPECT_LE(recorded("growth_bytes", growth.total), size * 9 / 4 + 2 * mib);
}

}  // namespace
}  // namespace graphbench
