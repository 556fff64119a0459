// What wfgraph promises beyond the six operations.
#include <atomic>
#include <optional>
#include <stdexcept>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

template <class Graph>
class LibraryTest : public testing::Test {};

using BothLayouts = testing::Types<wfgraph::OwfWoh, wfgraph::WfHash>;
TYPED_TEST_SUITE(LibraryTest, BothLayouts, );

TYPED_TEST(LibraryTest, AttachingPastTheLimitThrowsUntilASlotIsFree) {
  TypeParam graph;
  std::vector<typename TypeParam::Handle> handles;
  handles.reserve(128);
  for (int thread = 0; thread < 128; ++thread) handles.push_back(graph.attach());
  EXPECT_THROW(graph.attach(), std::length_error);
  handles.erase(handles.begin());
  EXPECT_TRUE(graph.attach().add_vertex(1));
  EXPECT_TRUE(handles.front().contains_vertex(1));
}

TYPED_TEST(LibraryTest, TheConstructorSetsTheLimit) {
  TypeParam graph(1);
  const auto only = graph.attach();
  EXPECT_THROW(graph.attach(), std::length_error);
  EXPECT_THROW(TypeParam(0), std::invalid_argument);
}

TYPED_TEST(LibraryTest, EachTuningValueIsTakenWithinItsRangeAndRefusedOutside) {
  using wfgraph::Tuning;
  const auto check = [](unsigned Tuning::*field, unsigned least, std::optional<unsigned> most) {
    const auto use = [&](unsigned value) {
      wfgraph::Options options;
      options.tuning.*field = value;
      return TypeParam(options).attach().add_vertex(1);
    };
    EXPECT_THROW(use(least - 1), std::invalid_argument);
    EXPECT_TRUE(use(least));
    if (!most) return;
    EXPECT_TRUE(use(*most));
    EXPECT_THROW(use(*most + 1), std::invalid_argument);
  };
  check(&Tuning::bag_size, 1, Tuning::max_bag_size);
  check(&Tuning::first_table_bits, 1, 16);
  check(&Tuning::page_slots, 1, 256);
  for (const auto field : {&Tuning::chore_period, &Tuning::walk_limit, &Tuning::long_chain,
                           &Tuning::sweep_length, &Tuning::leaf_keys}) {
    check(field, 1, std::nullopt);
  }
}

TYPED_TEST(LibraryTest, AVisitorMayUpdateThroughTheSameHandle) {
  TypeParam graph({.tuning = wfgraph::Tuning::eager()});
  auto g = graph.attach();
  for (Key key = 0; key < 200; ++key) g.add_vertex(key);
  std::size_t visits = 0;
  g.for_each_vertex([&](Key /*key*/) {
    ++visits;
    for (Key key = 0; key < 200; ++key) g.remove_vertex(key);
  });
  EXPECT_EQ(visits, 1);
}

TYPED_TEST(LibraryTest, AVisitorThatThrowsDoesNotStopReclamation) {
  TypeParam graph;
  auto thrower = graph.attach();
  auto g = graph.attach();
  g.add_vertex(0);
  EXPECT_THROW(thrower.for_each_vertex([](Key) { throw std::domain_error(""); }),
               std::domain_error);
  for (Key key = 1; key < 100'000; ++key) {
    g.add_vertex(key);
    g.remove_vertex(key);
  }
  EXPECT_LT(graph.reserved_bytes(), 1 << 19);
}

TYPED_TEST(LibraryTest, ATraversalBesideUpdatesSeesEachLastingKeyOnce) {
  constexpr Key keys = 64;
  TypeParam graph({.max_fail = 1, .tuning = wfgraph::Tuning::eager()});
  auto g = graph.attach();
  for (Key key = 0; key < keys; key += 2) {
    g.add_vertex(key);
    g.add_edge(0, key);
  }
  const std::jthread updater([&](const std::stop_token& stop) {
    auto other = graph.attach();
    for (Key key = 1; !stop.stop_requested(); key = (key + 2) % keys) {
      other.add_vertex(key);
      other.add_edge(0, key);
      other.remove_vertex((key + keys / 2) % keys);
    }
  });
  for (int round = 0; round < 500 * effort; ++round) {
    std::array<int, keys> visits{};
    const auto visit = [&](Key key) { ++visits.at(static_cast<std::size_t>(key)); };
    round % 2 == 0 ? g.for_each_vertex(visit) : g.for_each_neighbor(0, visit);
    for (std::size_t key = 0; key < keys; key += 2) {
      ASSERT_EQ(visits[key], 1);
      ASSERT_LE(visits[key + 1], 1);
    }
  }
}

TEST(LibrarySlots, ScansFindThoseInUseInEveryWordOfTheBitmap) {
  constexpr std::size_t limit = 193;
  const std::vector<std::size_t> in_use = {1, 63, 128, 192};
  wfgraph::detail::ThreadSlots<wfgraph::NativeSync> slots(limit);
  for (std::size_t slot = 0; slot < limit; ++slot) ASSERT_EQ(slots.acquire(), slot);
  for (std::size_t slot = 0; slot < limit; ++slot) {
    if (!std::ranges::binary_search(in_use, slot)) slots.release(slot);
  }
  std::vector<std::size_t> visited;
  slots.for_each_in_use([&](std::size_t slot) { visited.push_back(slot); });
  EXPECT_EQ(visited, in_use);
  for (std::size_t slot = 0; slot < limit; ++slot) {
    EXPECT_EQ(slots.next_in_use(slot), *std::ranges::lower_bound(in_use, slot));
  }
  EXPECT_EQ(slots.next_in_use(limit), limit);
}

TEST(LibraryDepot, ItemsComeBackWhateverTheRhythm) {
  using namespace wfgraph::detail;
  using Item = Bag<wfgraph::NativeSync>;
  for (int rounds_per_item = 2; rounds_per_item <= 16; ++rounds_per_item) {
    Depot<Item, wfgraph::NativeSync> depot;
    DepotClient client(depot);
    std::vector<Item> items(100);
    std::size_t taken = 0;
    for (Item& item : items) {
      client.put(&item);
      for (int round = 0; round < rounds_per_item; ++round) taken += client.take() == &item ? 1 : 0;
    }
    EXPECT_EQ(taken, items.size()) << rounds_per_item;
    EXPECT_EQ(depot.size(), 0);
  }
}

TEST(LibraryDepot, AClientKeepsWhatNoStripeCanTake) {
  using namespace wfgraph::detail;
  using Item = Bag<wfgraph::NativeSync>;
  Depot<Item, wfgraph::NativeSync> depot;
  DepotClient client(depot);
  std::vector<Item> one_to_a_stripe(8);
  for (Item& item : one_to_a_stripe) client.put(&item);

  Item late;
  // `try_remove` asks under a stripe's lock, so nested calls hold them all.
  const std::function<bool(std::size_t)> lock_from = [&](std::size_t index) {
    if (index < one_to_a_stripe.size()) {
      return depot.try_remove(&one_to_a_stripe[index], [&] { return lock_from(index + 1); });
    }
    client.put(&late);
    EXPECT_EQ(client.size(), 9);
    EXPECT_EQ(client.take(), &late);
    EXPECT_EQ(client.take(), nullptr);
    return false;
  };
  lock_from(0);
  EXPECT_EQ(client.size(), 8);
}

}  // namespace
}  // namespace graphbench
