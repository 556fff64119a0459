#include <sys/mman.h>

#include <atomic>
#include <thread>
#include <vector>

#include <gtest/gtest.h>
#include <wfgraph/detail/hash/table/root_hints.hpp>

#include "tests/core/process_memory.hpp"

namespace wfgraph::detail {
namespace {

class LibraryRootHints : public testing::Test {
 protected:
  static constexpr std::size_t least = RootHints::least_graph_bytes;

  void SetUp() override {
    if (!SystemMemory::can_discard()) GTEST_SKIP() << "this system gets no hints";
  }

  /// Returns the bytes that the hints count, once the rest of the graph has `bytes`.
  std::size_t fit_to(std::size_t bytes, int rounds = 8) {
    footprint_.add(bytes);
    footprint_.subtract(std::exchange(graph_bytes_, bytes));
    while (rounds-- > 0) hints_.fit();
    return footprint_.bytes() - bytes;
  }

  Footprint footprint_;
  RootHints hints_{footprint_};
  std::size_t graph_bytes_ = 0;
};

TEST_F(LibraryRootHints, FollowTheSizeOfTheGraphAndAreCounted) {
  EXPECT_EQ(fit_to(least - 1), 0);
  EXPECT_EQ(hints_.find(0), nullptr);
  for (const std::size_t bytes : {least, 16 * least, 2 * least, 16 * least}) {
    ASSERT_EQ(fit_to(bytes), bytes / 64);
    std::atomic<Word>* last = hints_.find(~Rank{0});
    EXPECT_EQ(address_of(last + 1) - address_of(hints_.find(0)), bytes / 64);
    EXPECT_EQ(last->exchange(1), 0);  // An array that is used again has been given back meanwhile.
    for (const std::size_t near : {bytes * 3 / 2, bytes * 3 / 4}) {
      EXPECT_EQ(fit_to(near), bytes / 64);
      EXPECT_EQ(hints_.find(~Rank{0}), last);
    }
  }
  EXPECT_EQ(fit_to(0), 0);
  EXPECT_EQ(hints_.find(0), nullptr);
}

TEST_F(LibraryRootHints, AreGivenBackAPieceAtATime) {
  ASSERT_EQ(fit_to(32 * least), 4 * huge_page_bytes);
  EXPECT_EQ(fit_to(0, 1), 3 * huge_page_bytes);
  EXPECT_EQ(fit_to(0, 1), 2 * huge_page_bytes);
  EXPECT_EQ(fit_to(32 * least, 1), 4 * huge_page_bytes);
  EXPECT_EQ(fit_to(0, 4), 0);
}

TEST_F(LibraryRootHints, StayCountedWhileTheyAreLockedInMemory) {
#ifdef GRAPHBENCH_INSTRUMENTED
  GTEST_SKIP() << "mlock may do nothing here";
#endif
  const std::size_t bytes = fit_to(least);
  const void* start = hints_.find(0);
  if (mlock(start, page_bytes) != 0) GTEST_SKIP() << "memory cannot be locked";
  EXPECT_EQ(fit_to(0), bytes);
  fit_to(32 * least);
  EXPECT_EQ(fit_to(0), bytes);  // The other arrays go all the same.
  munlock(start, page_bytes);
  EXPECT_EQ(fit_to(least), bytes);
  EXPECT_EQ(fit_to(0), 0);
}

TEST_F(LibraryRootHints, StayAsTheyAreIfMemoryIsRefused) {
  if (!graphbench::AddressSpaceLimit::is_available()) GTEST_SKIP() << "RLIMIT_AS cannot be used";
  const std::size_t before = fit_to(least);
  std::size_t refused = 0;
  {
    const graphbench::AddressSpaceLimit limit(0);
    refused = fit_to(2 * least);
  }
  EXPECT_EQ(refused, before);
  EXPECT_EQ(fit_to(4 * least), 4 * before);
  fit_to(32 * least);
  EXPECT_EQ(fit_to(2 * least), 0);  // Rather than an array that is far too large.
}

TEST_F(LibraryRootHints, CanBeUsedWhileOtherThreadsReplaceThem) {
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([this] {
        for (Rank round = 0; round < 500; ++round) {
          const std::size_t bytes = least << round % 4;
          footprint_.add(bytes);
          hints_.fit();
          if (std::atomic<Word>* hint = hints_.find(round << 55)) hint->store(round);
          footprint_.subtract(bytes);
          EXPECT_LT(footprint_.bytes(), 64 * least);  // It has not wrapped round.
        }
      });
    }
  }
  EXPECT_EQ(fit_to(0), 0);
}

}  // namespace
}  // namespace wfgraph::detail
