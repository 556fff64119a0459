// The model, on programs whose speed can be worked out by hand. The times are simulated ones.
#include <mutex>

#include <gmock/gmock.h>

#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/simulate/contention.hpp"
#include "harness/simulate/model/simulator.hpp"

namespace graphbench {
namespace {

class Model : public testing::Test {
 protected:
  using Word = ScheduledSync::Atomic<std::uint64_t>;
  using Body = std::function<void(unsigned thread)>;

  static constexpr std::size_t words_per_line = line_bytes / sizeof(Word);

  Model() { constants[Constant::operation] = 1; }

  /// They start a page.
  Word* new_words(std::size_t count) {
    SimulatedHeap::Arena arena{{Region::nodes, 0}};
    const SimulatedHeap::Use use(heap, arena);
    return static_cast<Word*>(ScheduledSync::map(count * sizeof(Word)));
  }

  /// The time for one operation of the whole machine, once it is warm.
  double ns_per_operation(unsigned threads, PinPolicy pin, const Body& body,
                          std::uint64_t operations = 5000) {
    Simulator simulator(machine, heap, assign_cpus(machine.cpus(), pin, threads),
                        [&](unsigned thread) {
                          body(thread);
                          return Simulator::Detours{};
                        });
    simulator.run({.operations = operations});
    forget_contention(simulator.memory());
    last = simulator.run({.operations = operations});
    contended = most_contended(simulator.memory(), heap);
    simulator.finish();
    return 1e9 / last.ops_per_second();
  }

  /// Thread i increments word `i * spacing`.
  double ns_per_increment(unsigned threads, PinPolicy pin, std::size_t spacing) {
    Word* words = new_words(threads * spacing + 1);
    return ns_per_operation(
        threads, pin, [&](unsigned thread) { words[thread * spacing].fetch_add(1); }, 30'000);
  }

  /// Each thread goes round `lines` lines of its own, `stride` lines apart.
  double ns_per_load(std::size_t lines, std::size_t stride = 1, unsigned threads = 1) {
    const Word* words = new_words(threads * lines * stride * words_per_line);
    std::vector<std::size_t> loads(threads);
    const Body load = [&](unsigned thread) {
      words[(thread * lines + loads[thread]++ % lines) * stride * words_per_line].load();
    };
    return threads * ns_per_operation(threads, PinPolicy::compact, load, 3 * lines + 5000) -
           constants[Constant::operation];
  }

  double share_of(Activity activity) const { return last.time[activity] / last.thread_ns(); }

  static auto about(double expected, double error = 0.02) {
    return testing::DoubleNear(expected, error * expected);
  }

  Machine machine = paper_machine();
  Constants& constants = machine.constants;
  SimulatedHeap heap;
  Interval last;
  std::vector<ContendedLines> contended;
};

TEST_F(Model, PrivateCountersScaleLinearly) {
  const double alone = constants[Constant::operation] + constants[Constant::fence];
  for (const unsigned threads : {1U, 2U, 14U, 28U}) {
    EXPECT_THAT(ns_per_increment(threads, PinPolicy::cores, words_per_line),
                about(alone / threads));
    EXPECT_THAT(contended, testing::IsEmpty());
  }
}

TEST_F(Model, ASharedCounterSaturatesAtTheTransferRate) {
  for (const unsigned threads : {2U, 4U, 14U}) {
    EXPECT_THAT(ns_per_increment(threads, PinPolicy::cores, 0),
                about(constants[Constant::core_transfer]));
  }
  // Of fourteen threads, one is moving the line and the rest are in its queue.
  EXPECT_THAT(share_of(Activity::waiting), about(13.0 / 14));
  EXPECT_THAT(share_of(Activity::transfers), about(1.0 / 14));
}

TEST_F(Model, TransfersArePricedByDistance) {
  EXPECT_THAT(ns_per_increment(2, PinPolicy::compact, 0),
              about(constants[Constant::sibling_transfer]));
  EXPECT_THAT(ns_per_increment(2, PinPolicy::scatter, 0),
              about(constants[Constant::socket_transfer]));
}

TEST_F(Model, FalseSharingCostsAsMuchAsTrueSharingAndIsNamed) {
  EXPECT_THAT(ns_per_increment(8, PinPolicy::cores, 1), about(constants[Constant::core_transfer]));
  ASSERT_EQ(contended.size(), 1);
  EXPECT_EQ(contended[0].lines, 1);
  EXPECT_THAT(contended[0].written_by, testing::HasSubstr("known_answers_test.cpp"));
}

TEST_F(Model, ReadersShareALineForNothing) {
  const Word* word = new_words(1);
  const double alone = constants[Constant::operation] + constants[Constant::l1];
  EXPECT_THAT(ns_per_operation(
                  28, PinPolicy::cores, [&](unsigned) { word->load(); }, 100'000),
              about(alone / 28));
}

TEST_F(Model, AWalkStepsUpAtTheSizeOfEachCache) {
  machine.l3_bytes = 4 << 20;
  constants[Constant::tlb_entries] = 1 << 16;
  const auto walk = [&](std::uint64_t bytes) { return ns_per_load(bytes / line_bytes); };
  EXPECT_THAT(walk(machine.l1_bytes), about(constants[Constant::l1]));
  EXPECT_THAT(walk(machine.l1_bytes * 5 / 4), about(constants[Constant::l2]));
  // Pages fall at random in the larger caches, which blurs their steps.
  EXPECT_THAT(walk(machine.l2_bytes / 4), about(constants[Constant::l2]));
  EXPECT_THAT(walk(machine.l2_bytes * 3), about(constants[Constant::l3]));
  EXPECT_THAT(walk(machine.l3_bytes / 4), about(constants[Constant::l3]));
  EXPECT_THAT(walk(machine.l3_bytes * 3), about(constants[Constant::memory]));
}

TEST_F(Model, AWalkWaitsForEachNewLineButNotForOneThatItKeepsReading) {
  const Word* words = new_words(101 * words_per_line);
  const double ns = ns_per_operation(
      1, PinPolicy::cores,
      [&](unsigned) {
        for (std::size_t node = 1; node <= 100; ++node) {
          words[node * words_per_line].load();
          words[node * words_per_line + 1].load();
          words[0].load();
        }
      },
      100);
  EXPECT_THAT(ns, about(constants[Constant::operation] + 101 * constants[Constant::l1]));
}

TEST_F(Model, AWalkOverMorePagesThanTheTlbHoldsMissesIt) {
  constexpr std::size_t pages = 1024;
  const double within = ns_per_load(pages, lines_per_page + 1);
  constants[Constant::tlb_entries] = pages / 2.0;
  EXPECT_THAT(ns_per_load(pages, lines_per_page + 1) - within,
              about(constants[Constant::tlb_miss]));
}

TEST_F(Model, SiblingsShareTheirCoreAndItsCaches) {
  const double alone = ns_per_increment(1, PinPolicy::compact, words_per_line);
  EXPECT_THAT(ns_per_increment(2, PinPolicy::compact, words_per_line),
              about(alone * (1 + constants[Constant::sibling_slowdown]) / 2));

  constants[Constant::sibling_slowdown] = 0;
  const std::size_t l1_lines = machine.l1_bytes / line_bytes;
  EXPECT_THAT(ns_per_load(l1_lines, 1, 2), about(constants[Constant::l2]));
}

TEST_F(Model, ThreadsBeyondTheCpusTakeTurns) {
  machine.sockets = machine.cores_per_socket = machine.threads_per_core = 1;
  constants[Constant::operation] = 100;
  constants[Constant::time_slice] = 20'000;
  std::vector<double> operations(4);
  const double ns = ns_per_operation(
      4, PinPolicy::cores, [&](unsigned thread) { ++operations[thread]; }, 50'000);
  EXPECT_THAT(ns, about(100 * (1 + constants[Constant::system_call] / 20'000), 0.005));
  EXPECT_THAT(operations, testing::Each(about(25'000)));
  EXPECT_THAT(share_of(Activity::waiting), about(0.75));
}

TEST_F(Model, AMutexExcludesAndItsWaitersSleep) {
  auto* mutex = new (new_words(1)) ScheduledSync::Mutex;
  Word* count = new_words(1);
  std::uint64_t entries = 0;
  const double ns = ns_per_operation(
      8, PinPolicy::cores,
      [&](unsigned) {
        const std::lock_guard lock(*mutex);
        ++entries;
        const std::uint64_t seen = count->load();
        for (int store = 0; store < 100; ++store) count->store(seen + 1);
      },
      500);
  EXPECT_EQ(count->load(), entries);
  EXPECT_GE(ns, 100 * constants[Constant::fence]);
  EXPECT_GT(last.charged[Constant::wake_up], 0);
  EXPECT_GT(share_of(Activity::waiting), 0.8);
  EXPECT_THAT(contended, testing::Contains(testing::Field(&ContendedLines::holds, "a mutex")));
}

TEST_F(Model, ASpinLockSpinsAndThenYieldsToItsHolder) {
  constants[Constant::time_slice] = 100'000;
  Word* lock = new_words(2 * words_per_line);
  const Body locked = [&](unsigned) {
    for (unsigned tries = 0; lock->exchange(1) != 0; ++tries) ScheduledSync::wait(tries);
    for (int store = 0; store < 100; ++store) lock[words_per_line].store(0);
    lock->store(0);
  };
  EXPECT_GE(ns_per_operation(4, PinPolicy::cores, locked, 500), 100 * constants[Constant::fence]);
  EXPECT_GT(last.charged[Constant::pause], 0);
  EXPECT_EQ(last.charged[Constant::wake_up], 0);

  machine.sockets = machine.cores_per_socket = machine.threads_per_core = 1;
  const double ns = ns_per_operation(2, PinPolicy::cores, locked, 2000);
  // A waiter that spun through its whole slice would double this.
  EXPECT_THAT(ns, about(102 * constants[Constant::fence], 0.05));
}

TEST_F(Model, ADeadlockIsReported) {
  auto* mutex = new (new_words(1)) ScheduledSync::Mutex;
  EXPECT_THAT([&] { ns_per_operation(2, PinPolicy::cores, [&](unsigned) { mutex->lock(); }); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("deadlock")));
}

}  // namespace
}  // namespace graphbench
