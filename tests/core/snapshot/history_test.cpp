// Snapshots against a model, with one thread at a time.
#include <limits>
#include <optional>
#include <stdexcept>

#include "tests/core/process_memory.hpp"
#include "tests/core/snapshot/model.hpp"

namespace graphbench::snapshots {
namespace {

/// A graph and its model, which get the same random updates.
struct Twins {
  explicit Twins(Key key_count, const wfgraph::Options& options = {})
      : graph(options), keys(keys_below(key_count)) {
    keys.push_back(std::numeric_limits<Key>::min());
    keys.push_back(std::numeric_limits<Key>::max());
  }

  void apply_to_both(const Operation& operation) {
    ASSERT_EQ(is_success(apply(handles[random.below(2)], operation)), update(model, operation));
  }

  void advance(std::uint64_t updates) {
    for (; updates != 0; --updates) apply_to_both(random_update(random, keys));
  }

  Snapshot snapshot() { return handles[random.below(2)].snapshot(); }

  void expect_shows(const Snapshot& held, const Model& then) {
    expect_same(held, then, keys, random);
  }

  wfgraph::WfHash graph;
  std::array<wfgraph::WfHash::Handle, 2> handles = {graph.attach(), graph.attach()};
  std::vector<Key> keys;
  Model model;
  Random random{1};
};

struct Held {
  Snapshot snapshot;
  Model model;
};

// Up to five snapshots are held, and are released in any order. Now and then nearly all vertices
// go, so that tables shrink and merge under them.
void run_history(Key key_count, const wfgraph::Options& options, int rounds) {
  SCOPED_TRACE(testing::Message() << key_count << " keys, max_fail " << options.max_fail);
  Twins twins(key_count, options);
  Random& random = twins.random;
  std::array<std::optional<Held>, 5> places;
  for (int round = 0; round < rounds && !testing::Test::HasFailure(); ++round) {
    twins.advance(random.below(random.one_in(3) ? 4 : 12 * twins.keys.size()));
    if (random.one_in(12)) {
      for (Key key = 2; key < key_count; ++key) twins.apply_to_both({OpKind::remove_vertex, key});
    }
    std::optional<Held>& place = places[random.below(places.size())];
    if (place) twins.expect_shows(place->snapshot, place->model);
    if (random.one_in(3)) continue;
    place.reset();
    if (!random.one_in(4)) place.emplace(Held{twins.snapshot(), twins.model});
  }
  for (std::optional<Held>& place : places) {
    if (place) twins.expect_shows(place->snapshot, place->model);
    place.reset();
  }
  twins.expect_shows(twins.snapshot(), twins.model);
  twins.graph.audit();
}

TEST(LibrarySnapshotHistory, WithTheDefaultTuning) {
  run_history(6, {}, 100 * effort);
  run_history(400, {}, 8 * effort);
}

TEST(LibrarySnapshotHistory, WithTheEagerTuning) {
  for (const unsigned max_fail : {0U, 20U}) {
    run_history(6, {.max_fail = max_fail, .tuning = wfgraph::Tuning::eager()}, 50 * effort);
    run_history(60, {.max_fail = max_fail, .tuning = wfgraph::Tuning::eager()}, 10 * effort);
  }
}

TEST(LibrarySnapshotHistory, WithAFixedSeed) { run_history(60, {.hash_seed = 3}, 15 * effort); }

TEST(LibrarySnapshotHistory, WithoutReclamation) {
  run_history(60, {.reclaim = wfgraph::Reclaim::none}, 15 * effort);
}

TEST(LibrarySnapshotHistory, OfAnEmptyGraph) {
  Twins twins(10);
  const Snapshot empty = twins.snapshot();
  twins.advance(200);
  twins.expect_shows(empty, {});
}

TEST(LibrarySnapshotHistory, OfAHubThatIsThenTakenApart) {
  Twins twins(Key{1000} * effort);
  for (const Key key : twins.keys) {
    twins.apply_to_both({OpKind::add_vertex, key});
    twins.apply_to_both({OpKind::add_edge, 0, key});
  }
  const Held held{twins.snapshot(), twins.model};
  wfgraph::WfHash::Handle& g = twins.handles[0];
  for (const Key key : twins.keys) {
    if (key % 2 == 0) g.remove_edge(0, key);
    if (key % 2 != 0) g.remove_vertex(key);
  }
  g.for_each_neighbor(0, [](Key key) { ADD_FAILURE() << key; });  // This compacts the hub's table.
  EXPECT_EQ(contents_by_key(held.snapshot), held.model);
  g.remove_vertex(0);
  for (const Key key : twins.keys) g.add_vertex(key);
  twins.expect_shows(held.snapshot, held.model);
}

TEST(LibrarySnapshotLifetime, OneMoreThanTheLimitThrowsUntilAnotherIsReleased) {
  Twins twins(8, {.max_threads = 2});
  std::deque<Held> held;
  while (held.size() < wfgraph::max_snapshots) {
    twins.advance(10);
    held.push_back({twins.snapshot(), twins.model});
  }
  EXPECT_EQ(held.size(), 64);
  for (int round = 0; round < 70; ++round) {
    EXPECT_THROW(twins.snapshot(), std::length_error);
    twins.advance(10);
    twins.expect_shows(held.front().snapshot, held.front().model);
    held.pop_front();
    held.push_back({twins.snapshot(), twins.model});
  }
}

TEST(LibrarySnapshotLifetime, CopiesShareOneSnapshot) {
  Twins twins(20);
  twins.advance(300);
  const Model then = twins.model;
  std::vector<Snapshot> copies(2 * wfgraph::max_snapshots, twins.snapshot());
  EXPECT_EQ(&copies.front().csr(), &copies.back().csr());
  EXPECT_EQ(&copies.front().dense(), &copies.back().dense());

  Snapshot last = twins.snapshot();
  last = copies.back();
  copies.clear();
  twins.advance(3000);
  twins.expect_shows(last, then);
  last = twins.snapshot();
  twins.expect_shows(last, twins.model);

  const Snapshot moved = std::move(last);
  copies.assign(1, last);  // NOLINT(bugprone-use-after-move): what is left can still be copied.
  twins.expect_shows(moved, twins.model);
}

TEST(LibrarySnapshotLifetime, ItOutlivesItsHandleAndTakesNoThreadSlot) {
  Twins twins(20, {.max_threads = 3, .tuning = wfgraph::Tuning::eager()});
  twins.advance(300);
  const Held held{twins.graph.attach().snapshot(), twins.model};
  twins.handles[0] = twins.graph.attach();  // In the slot that the snapshot was taken from.
  twins.advance(3000);
  twins.expect_shows(held.snapshot, held.model);
}

TEST(LibrarySnapshotLifetime, AVisitorMayUpdateTheGraphAndTakeSnapshots) {
  Twins twins(20, {.tuning = wfgraph::Tuning::eager()});
  twins.advance(300);
  const Held held{twins.snapshot(), twins.model};
  Model seen;
  const auto disturb = [&] {
    twins.advance(20);
    EXPECT_EQ(twins.snapshot().vertex_count(), twins.model.size());
  };
  held.snapshot.for_each_vertex([&](Key from) {
    seen[from];
    disturb();
    held.snapshot.for_each_neighbor(from, [&](Key to) {
      seen[from].insert(to);
      disturb();
    });
  });
  EXPECT_EQ(seen, held.model);
}

template <class View>
std::vector<Key> order_of_visits(View& view) {
  std::vector<Key> order;
  view.for_each_vertex([&](Key from) {
    order.push_back(from);
    view.for_each_neighbor(from, [&](Key to) { order.push_back(to); });
  });
  return order;
}

TEST(LibrarySnapshotOrder, ASeedFixesItToThatOfTheLiveGraph) {
  Twins twins(300, {.hash_seed = 7});
  twins.advance(8000);
  const std::vector<Key> live_order = order_of_visits(twins.handles[0]);
  const Held held{twins.snapshot(), twins.model};
  EXPECT_EQ(order_of_visits(held.snapshot), live_order);
  twins.advance(8000);
  EXPECT_EQ(order_of_visits(held.snapshot), live_order);

  wfgraph::WfHash rebuilt({.hash_seed = 7});
  auto g = rebuilt.attach();
  for (const auto& [from, targets] : held.model) g.add_vertex(from);
  for (const auto& [from, targets] : held.model) {
    for (const Key to : targets) g.add_edge(from, to);
  }
  const Snapshot of_another_history = g.snapshot();
  EXPECT_EQ(order_of_visits(of_another_history), live_order);
}

// The model needs memory too, so it hears of the steps only once the limit is lifted.
void run_out_of_memory(std::int64_t headroom, unsigned max_fail) {
  SCOPED_TRACE(testing::Message() << headroom << " bytes, max_fail " << max_fail);
  struct Step {
    Operation operation;
    std::optional<bool> has_changed;  // Empty if it was refused.
    std::optional<Snapshot> snapshot;
  };
  Twins twins(300, {.max_fail = max_fail});
  twins.advance(3000);
  const Held before{twins.snapshot(), twins.model};
  std::vector<Step> steps(6000);
  int refusals = 0;
  const auto attempt = [&](const auto& action) { refusals += is_refused(action) ? 1 : 0; };
  {
    const AddressSpaceLimit limit(headroom);
    for (std::size_t index = 0; index < steps.size(); ++index) {
      Step& step = steps[index];
      step.operation = random_update(twins.random, twins.keys);
      attempt([&] { step.has_changed = is_success(apply(twins.handles[0], step.operation)); });
      if (index % 200 != 0) continue;
      attempt([&] { step.snapshot = twins.snapshot(); });
      attempt([&] { (step.snapshot ? *step.snapshot : before.snapshot).csr(); });
      if (index % 800 != 0) step.snapshot.reset();
    }
  }
  EXPECT_GT(refusals, 0);
  for (Step& step : steps) {
    if (step.has_changed) {
      ASSERT_EQ(*step.has_changed, update(twins.model, step.operation));
    }
    if (step.snapshot) twins.expect_shows(*step.snapshot, twins.model);
    step.snapshot.reset();
  }
  twins.expect_shows(before.snapshot, before.model);
  // A snapshot that was refused has kept no place.
  std::vector<Snapshot> all_the_others;
  while (all_the_others.size() < wfgraph::max_snapshots - 1) {
    all_the_others.push_back(twins.snapshot());
  }
  twins.expect_shows(all_the_others.back(), twins.model);
  twins.graph.audit();
}

TEST(SnapshotExhaustion, WhatRunsOutOfMemoryChangesNothing) {
  if (!AddressSpaceLimit::is_available()) GTEST_SKIP() << "RLIMIT_AS cannot be used here";
  for (const std::int64_t headroom : {0, 150'000, 300'000}) {
    for (const unsigned max_fail : {0U, 20U}) run_out_of_memory(headroom, max_fail);
  }
}

}  // namespace
}  // namespace graphbench::snapshots
