// Sync::Atomic under the scheduler, held against std::atomic.
#include <future>
#include <limits>

#include "baselines/thread_sync.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

template <class Sync>
struct AtomicTest : testing::Test {};

using Policies = testing::Types<ThreadSync, ScheduledSync>;
TYPED_TEST_SUITE(AtomicTest, Policies, );

template <class Sync, class T>
using AtomicOf = typename Sync::template Atomic<T>;

TYPED_TEST(AtomicTest, Integers) {
  using enum std::memory_order;
  AtomicOf<TypeParam, std::int8_t> number = 126;
  EXPECT_EQ(number.fetch_add(3, relaxed), 126);
  EXPECT_EQ(number.fetch_sub(2, acq_rel), -127);
  EXPECT_EQ(number.fetch_and(0b0110, release), 127);
  EXPECT_EQ(number.fetch_or(0b0011, acquire), 0b0110);
  EXPECT_EQ(number.fetch_xor(0b1001), 0b0111);
  TypeParam::fence();
  TypeParam::fence(acquire);
  EXPECT_EQ(number, 0b1110);
  EXPECT_EQ(number = 5, 5);
  EXPECT_EQ(++number, 6);
  EXPECT_EQ(number++, 6);
  EXPECT_EQ(--number, 6);
  EXPECT_EQ(number--, 6);
  EXPECT_EQ(number += 4, 9);
  EXPECT_EQ(number -= 3, 6);
  EXPECT_EQ(number |= 3, 7);
  EXPECT_EQ(number &= 13, 5);
  EXPECT_EQ(number ^= 6, 3);
  EXPECT_TRUE(number.is_lock_free());
}

TYPED_TEST(AtomicTest, PointersMoveByElements) {
  std::array<int, 4> elements{};
  AtomicOf<TypeParam, int*> pointer = elements.data();
  EXPECT_EQ(pointer.fetch_add(3), &elements[0]);
  EXPECT_EQ(pointer.fetch_sub(1), &elements[3]);
  EXPECT_EQ(--pointer, &elements[1]);
}

TYPED_TEST(AtomicTest, CompareExchangeLooksAtBits) {
  using enum std::memory_order;
  struct Tagged {
    std::uint32_t index, tag;
  };
  AtomicOf<TypeParam, Tagged> link = Tagged{1, 2};
  Tagged expected{1, 3};
  EXPECT_FALSE(link.compare_exchange_strong(expected, {4, 5}, acq_rel, acquire));
  EXPECT_EQ(expected.tag, 2);
  while (!link.compare_exchange_weak(expected, {4, 5}, release)) {
  }
  EXPECT_EQ(link.load().index, 4);

  double nan = std::numeric_limits<double>::quiet_NaN();
  AtomicOf<TypeParam, double> real = nan;
  EXPECT_TRUE(real.compare_exchange_strong(nan, 1.5));
  EXPECT_EQ(real += 1, 2.5);
}

TYPED_TEST(AtomicTest, TwoMutexesCanBeLockedTogether) {
  typename TypeParam::Mutex first;
  typename TypeParam::Mutex second;
  const auto is_free = [](auto& mutex) {
    return std::async([&] { return std::unique_lock(mutex, std::try_to_lock).owns_lock(); }).get();
  };
  {
    const std::scoped_lock both(first, second);
    EXPECT_FALSE(is_free(first) || is_free(second));
  }
  EXPECT_TRUE(is_free(first) && is_free(second));
}

TEST(ScheduledAtomic, AnOperatorIsOneStepAndAWaitEndsWithAWrite) {
  ScheduledSync::Atomic<int> flag;
  Scheduler scheduler;
  const ThreadId waiter = scheduler.spawn([&] { flag.wait(0); });
  const ThreadId writer = scheduler.spawn([&] {
    ++flag;
    flag.notify_all();
  });
  scheduler.run(waiter, 100);
  EXPECT_TRUE(scheduler.is_waiting(waiter));
  scheduler.run(writer, 100);
  EXPECT_EQ(scheduler.steps_of(writer), 1);
  scheduler.run(waiter, 100);
  EXPECT_TRUE(scheduler.are_all_finished());
}

}  // namespace
}  // namespace graphbench
