// The parts of --events and --timeline that a whole run cannot pin down.
#include <linux/perf_event.h>
#include <sys/mman.h>

#include <thread>

#include "harness/run/events.hpp"
#include "harness/run/timeline.hpp"
#include "harness/system/stopwatch.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

void touch_new_pages(std::size_t pages) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* memory =
      mmap(nullptr, pages * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  madvise(memory, pages * page, MADV_NOHUGEPAGE);
  for (std::size_t index = 0; index < pages; ++index) {
    static_cast<volatile char*>(memory)[index * page] = 1;
  }
  munmap(memory, pages * page);
}

// A software event takes the same way as the processor's, and exists in a virtual machine too.
TEST(Events, ACounterHasItsOwnThreadBetweenTwoReadings) {
  const PerfCounter counter(PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS);
  if (counter.error() != 0) GTEST_SKIP() << "perf_event_open is forbidden here";
  touch_new_pages(1000);
  const PerfCounter::Reading before = counter.read();
  touch_new_pages(300);
  std::jthread(touch_new_pages, 1000).join();
  EXPECT_NEAR(static_cast<double>(counter.read().since(before).value_or(0)), 325, 25);
}

TEST(Events, ACounterThatTookTurnsIsScaledAndOneWithoutATurnIsEmpty) {
  const PerfCounter::Reading before{100, 1000, 1000};
  EXPECT_EQ((PerfCounter::Reading{150, 5000, 2000}.since(before)), 200);
  EXPECT_EQ((PerfCounter::Reading{100, 5000, 1000}.since(before)), std::nullopt);

  const PerfCounter unknown(PERF_TYPE_SOFTWARE, 999);
  EXPECT_NE(unknown.error(), 0);
  EXPECT_EQ(unknown.read().since(unknown.read()), std::nullopt);
}

TEST(Events, ASumLacksWhatAnyThreadLacks) {
  EventCounts sum{{1, 2, std::nullopt}};
  sum += {{10, std::nullopt, 30}};
  EXPECT_EQ(sum, EventCounts{{11}});
}

TEST(Timelines, WorkCountsTowardsTheSampleThatWasOpenEvenIfItsThreadSleptThroughOthers) {
  const auto timeline = std::make_unique<Timeline>(1000, 10);
  SuspensionWatch suspension;
  const auto pass = [&](double seconds) {
    const auto now = Timeline::Clock::now();
    timeline->sleep_and_sample(suspension, now - from_seconds(seconds), now);
  };
  struct Worker {
    void perform(std::uint64_t ops) {
      tally.attempted[0] += ops;
      reporter.keep_up(tally);
    }

    Timeline::Reporter reporter;
    Tally tally = {};
  };
  Worker busy{Timeline::Reporter(timeline.get())};
  Worker sleepy{Timeline::Reporter(timeline.get())};

  timeline->begin();
  busy.perform(1);
  sleepy.perform(10);
  pass(1);  // Nothing is due yet.
  pass(101);
  busy.perform(0);
  busy.perform(100);
  pass(401);  // One sample, for the three that are due.
  pass(402);
  busy.perform(0);
  sleepy.perform(0);
  sleepy.perform(1000);
  timeline->note_final_size();
  for (Worker* worker : {&busy, &sleepy}) worker->reporter.report(worker->tally);

  std::vector<std::pair<int, std::uint64_t>> found;
  for (const Sample& sample : timeline->samples(1000)) {
    found.emplace_back(static_cast<int>(sample.seconds / 100), sample.ops);
  }
  EXPECT_EQ(found, (decltype(found){{0, 0}, {1, 11}, {4, 111}, {10, 1111}}));
}

}  // namespace
}  // namespace graphbench
