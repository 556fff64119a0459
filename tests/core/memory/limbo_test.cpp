// Where garbage waits, and how much of it each collection takes on. The nodes here are only
// numbers.
#include <wfgraph/detail/memory/limbo.hpp>

#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

namespace detail = wfgraph::detail;

class LimboTest : public testing::Test {
 protected:
  // It counts the bags, and can refuse them.
  struct Sync : wfgraph::NativeSync {
    static inline std::int64_t bags = 0;
    static inline std::int64_t refusals = 0;
    static inline bool refuses = false;

    static void poison(void* /*bag*/, std::size_t /*bytes*/) { --bags; }

    static void revive(void* /*bag*/, std::size_t /*bytes*/) {
      refusals += refuses ? 1 : 0;
      if (refuses) throw std::bad_alloc();
      ++bags;
    }
  };

  using Limbo = detail::Limbo<Sync>;

  static constexpr std::int64_t batch = wfgraph::Tuning::max_bag_size;
  static constexpr std::int64_t per_bag = detail::Bag<Sync>::capacity;
  static constexpr std::int64_t allowance = batch + per_bag;

  LimboTest() {
    Sync::bags = Sync::refusals = 0;
    slots_.acquire();
  }

  ~LimboTest() override { Sync::refuses = false; }

  void retire(Limbo& limbo, std::int64_t count, detail::Weight weight = 1) {
    for (; count > 0; --count, ++waiting_) {
      limbo.add(0, 1, weight, detail::Readers::threads_and_snapshots, [] {});
    }
  }

  /// A thread holds every node, or none.
  void hold(bool is_held) { eras_.reservation(0).lower.store(is_held ? 1 : 0); }

  /// Returns how many it freed.
  std::int64_t collect(Limbo& limbo) {
    const std::int64_t before = waiting_;
    limbo.collect(dispose_);
    return before - waiting_;
  }

  /// Returns how many rounds of maintenance it took until no more came free.
  std::int64_t maintain(Limbo& limbo) {
    std::int64_t last_fruitful = 0;
    for (std::int64_t round = 1; round < last_fruitful + 100; ++round) {
      if (limbo.is_collection_due(0) && collect(limbo) != 0) last_fruitful = round;
    }
    return last_fruitful;
  }

  /// With nodes that have expired.
  void fill_the_held_depot(std::int64_t bags) {
    hold(true);
    while (waiting_ < bags * per_bag) {
      retire(first_, per_bag);
      collect(first_);
    }
    hold(false);
  }

  detail::Reservation<Sync>& take_snapshot() {
    auto& reservation = eras_.reservation(slots_.limit() + eras_.claim_snapshot().value_or(0));
    const detail::Era era = eras_.advance();
    detail::KeptBags(reservation).open(era);
    reservation.upper.store(era);
    reservation.lower.store(era);
    return reservation;
  }

  void release(detail::Reservation<Sync>& snapshot, Limbo& limbo) {
    snapshot.lower.store(0);
    limbo.collect_kept(detail::KeptBags(snapshot).close(), dispose_);
  }

  std::int64_t waiting_ = 0;
  std::function<detail::Disposal(detail::Word)> dispose_ = [this](detail::Word /*node*/) {
    --waiting_;
    return detail::Disposal::freed;
  };

  detail::Footprint footprint_;
  detail::ThreadSlots<Sync> slots_{1};
  detail::Eras<Sync> eras_{slots_, 2, footprint_};
  detail::PageHeap<Sync> heap_{{}, footprint_};
  detail::PageSource<Sync> pages_{heap_, {}};
  detail::Pool<Sync>::Queue queue_;
  detail::Pool<Sync> pool_{{detail::Bag<Sync>::slot_bytes}, queue_, pages_, eras_};
  detail::SharedGarbage<Sync> shared_;
  Limbo first_{shared_, eras_, pool_, batch};
  Limbo second_{shared_, eras_, pool_, batch};
};

TEST_F(LimboTest, ACollectionIsDueAtOnceForABatchOrAHubAndSoonForLess) {
  EXPECT_EQ(maintain(first_), 0);
  retire(first_, batch);
  EXPECT_EQ(maintain(first_), 1);
  retire(first_, 1);
  EXPECT_THAT(maintain(first_), testing::AllOf(testing::Gt(1), testing::Le(32)));
  retire(first_, 1, detail::unweighed);
  first_.share_if_overfull();
  EXPECT_EQ(maintain(second_), 1);
  EXPECT_EQ(waiting_, 0);
}

TEST_F(LimboTest, AThreadKeepsLittleBetweenCollectionsAndLessAfterOne) {
  for (const detail::Weight weight : {1U, 7U}) {
    retire(first_, 5000, weight);
    maintain(second_);
    EXPECT_LE(waiting_ * weight, 4 * allowance + per_bag * weight);

    hold(true);
    collect(first_);
    hold(false);
    maintain(second_);
    EXPECT_LE(waiting_ * weight, allowance);
    maintain(first_);
    EXPECT_EQ(waiting_, 0);
  }
}

TEST_F(LimboTest, HeavyBagsDoNotStayBehindLightOnes) {
  constexpr detail::Weight heavy = 16;
  retire(first_, 4 * allowance);
  retire(first_, 10 * per_bag, heavy);
  maintain(second_);
  EXPECT_LE(waiting_ * heavy, 4 * allowance + per_bag * heavy);
}

TEST_F(LimboTest, EachCollectionTakesOnAFewBagsAndTwiceThoseThatItsThreadGaveAway) {
  constexpr std::int64_t bags = 400;
  fill_the_held_depot(bags);
  EXPECT_EQ(collect(second_), per_bag);
  EXPECT_EQ(collect(second_), 4 * per_bag);

  hold(true);
  retire(second_, 20 * per_bag);
  collect(second_);
  hold(false);
  EXPECT_THAT(collect(second_),
              testing::AllOf(testing::Ge(20 * per_bag), testing::Le(45 * per_bag)));
  EXPECT_LE(maintain(second_), bags / 4);
}

TEST_F(LimboTest, BagsGivenToASnapshotCountAndSoDoPagesButNotWhatIsHandedBack) {
  constexpr std::int64_t count = 10;
  const auto twice_the_count =
      testing::AllOf(testing::Ge(2 * count * per_bag), testing::Le((2 * count + 4) * per_bag));
  EXPECT_FALSE(second_.is_collection_due(1000));  // Nothing is waiting yet.
  fill_the_held_depot(400);
  EXPECT_FALSE(second_.is_collection_due(1));
  EXPECT_TRUE(second_.is_collection_due(count - 1));
  EXPECT_THAT(collect(second_), twice_the_count);

  second_.is_collection_due(count);
  hold(true);
  collect(second_);
  hold(false);
  EXPECT_LE(collect(second_), allowance + per_bag);

  auto& snapshot = take_snapshot();
  retire(second_, count * per_bag);
  collect(second_);
  EXPECT_THAT(collect(second_), twice_the_count);

  // A release owes nothing for what it passes on.
  hold(true);
  release(snapshot, second_);
  hold(false);
  EXPECT_LE(collect(second_), allowance + 4 * per_bag);
}

TEST_F(LimboTest, WhatACollectionCouldNotFinishGoesToTheNext) {
  retire(first_, 1);
  first_.collect([](detail::Word /*node*/) { return detail::Disposal::unfinished; });
  EXPECT_EQ(maintain(second_), 1);
}

TEST_F(LimboTest, ASnapshotGetsItsGarbageInBagsThatAreWorthTheirSize) {
  constexpr std::int64_t nodes = 100 * per_bag;
  auto& older = take_snapshot();
  auto& newer = take_snapshot();
  while (waiting_ < nodes) {
    retire(first_, 1);
    collect(first_);
  }
  EXPECT_LE(Sync::bags, nodes / per_bag + 2);
  retire(first_, 1, 100);
  collect(first_);

  release(newer, second_);
  EXPECT_EQ(waiting_, nodes + 1);
  release(older, second_);
  EXPECT_EQ(waiting_, 0);
}

TEST_F(LimboTest, AnOlderSnapshotGetsWhatANewerOneDoesNotKeep) {
  auto& older = take_snapshot();
  retire(first_, 10 * per_bag);
  eras_.advance();  // Or the next snapshot would begin in the era of their death.
  take_snapshot();
  collect(first_);
  release(older, second_);
  EXPECT_EQ(waiting_, 0);
}

TEST_F(LimboTest, AReleasePassesOnWhatAThreadStillHolds) {
  auto& snapshot = take_snapshot();
  retire(first_, 10 * per_bag);
  collect(first_);
  hold(true);
  release(snapshot, second_);
  second_.collect_held(0, dispose_);
  hold(false);
  maintain(first_);
  EXPECT_LE(waiting_, allowance);
}

TEST_F(LimboTest, AReleaseTriesItsLogTwiceAndThenPassesItOn) {
  for (const int tries_held : {1, 2}) {
    retire(second_, 1, detail::unweighed);
    int tries = 0;
    second_.collect_kept(nullptr, [&](detail::Word node) {
      return ++tries <= tries_held ? detail::Disposal::held : dispose_(node);
    });
    EXPECT_EQ(waiting_, tries_held - 1);
    maintain(first_);
    EXPECT_EQ(waiting_, 0);
  }
}

TEST_F(LimboTest, GarbageIsNotGivenToASnapshotThatTookTheSlotMeanwhile) {
  auto& snapshot = take_snapshot();
  retire(first_, per_bag);
  // A node too young for the snapshot is freed between the scan and the handing over.
  first_.add(0, eras_.now(), 1, detail::Readers::threads_and_snapshots, [] {});
  first_.collect([&](detail::Word /*node*/) {
    release(snapshot, second_);
    eras_.release_snapshot(0);
    take_snapshot();
    return detail::Disposal::freed;
  });
  maintain(second_);
  EXPECT_EQ(waiting_, 0);
}

// Retiring must not fail for want of a bag, so a thread never gives its last one away.
TEST_F(LimboTest, WithNoMemoryAThreadKeepsABag) {
  Sync::refuses = true;
  hold(true);
  for (int hub = 0; hub < 10; ++hub) {
    retire(first_, 1, detail::unweighed);
    collect(first_);
    hold(false);
    maintain(second_);  // It takes the bags away.
    hold(true);
  }
  for (int hub = 0; hub < 10; ++hub) {
    retire(first_, 1, detail::unweighed);
    first_.share_if_overfull();
  }
  hold(false);
  maintain(first_);
  EXPECT_EQ(waiting_, 0);
}

TEST_F(LimboTest, WithNoMemoryAThreadStillPassesOnWhatItAdopted) {
  fill_the_held_depot(100);
  retire(second_, detail::spare_bags * per_bag);
  Sync::refuses = true;
  second_.is_collection_due(40);
  second_.collect([](detail::Word /*node*/) { return detail::Disposal::unfinished; });
  maintain(first_);
  EXPECT_LE(waiting_, per_bag);
}

TEST_F(LimboTest, ARefusedCollectionStopsAskingForBags) {
  take_snapshot();
  take_snapshot();
  retire(first_, 8 * per_bag);
  Sync::refuses = true;
  collect(first_);
  EXPECT_LE(Sync::refusals, 2);
}

}  // namespace
}  // namespace graphbench
