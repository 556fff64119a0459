// A heap's pages, against a system that can refuse to map them or to take them back.
#include <cstring>
#include <limits>
#include <map>
#include <set>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "tests/core/memory/support.hpp"
#include "tests/core/process_memory.hpp"

namespace graphbench {
namespace {

using wfgraph::detail::page_bytes;

struct FakeSystem : wfgraph::NativeSync {
  static inline std::size_t mapped_bytes = 0;
  static inline std::size_t most_bytes = 0;
  static inline bool is_locked = false;
  static inline std::map<const void*, int> discards;  // Of each page.

  static void* map(std::size_t bytes) {
    if (mapped_bytes + bytes > most_bytes) throw std::bad_alloc();
    mapped_bytes += bytes;
    return wfgraph::detail::SystemMemory::map(bytes);
  }

  static void unmap(void* start, std::size_t bytes) {
    mapped_bytes -= bytes;
    wfgraph::detail::SystemMemory::unmap(start, bytes);
  }

  static bool try_discard(void* start, std::size_t bytes) {
    if (is_locked) return false;
    wfgraph::detail::unpoison(start, bytes);
    std::memset(start, 0, bytes);
    ++discards[start];
    return true;
  }
};

class PageHeapTest : public testing::Test {
 protected:
  using Heap = wfgraph::detail::PageHeap<FakeSystem>;
  using Source = wfgraph::detail::PageSource<FakeSystem>;
  using Pages = std::vector<wfgraph::detail::Page<FakeSystem>*>;

  PageHeapTest() {
    FakeSystem::most_bytes = std::numeric_limits<std::size_t>::max();
    FakeSystem::is_locked = false;
    FakeSystem::discards.clear();
  }

  ~PageHeapTest() override { EXPECT_EQ(FakeSystem::mapped_bytes, 0); }

  /// Or until it is refused.
  static Pages take(Source& source, std::size_t count = 1'000'000) {
    Pages pages;
    while (pages.size() < count && !is_refused([&] { pages.push_back(source.take()); })) {
    }
    return pages;
  }

  static void put(Source& source, const Pages& pages) {
    for (auto* page : pages) source.put(page);
  }

  static void trim_long(Source& source) {
    for (int call = 0; call < 1000; ++call) source.trim();
  }

  /// A hub's edges outlive the pages of their targets, and are read as they are purged.
  template <class Graph>
  static void expect_pages_discarded_after_stale_reads() {
    constexpr Key targets = 5000;
    FakeSystem::discards.clear();
    Graph graph({.tuning = {.sweep_length = 1'000'000'000, .kept_pages = 0}});
    auto g = graph.attach();
    const auto idle = [&] {
      for (int done = 0; done < 20'000; ++done) g.remove_vertex(-1);
    };
    g.add_vertex(0);
    for (Key key = targets; key > 0; --key) {
      g.add_vertex(key);
      g.add_edge(0, key);
    }
    for (Key key = 1; key <= targets; ++key) g.remove_vertex(key);
    idle();
    std::map<const void*, int> before = FakeSystem::discards;
    g.for_each_neighbor(0, [](Key /*key*/) {});
    idle();
    const auto is_discarded_again = [](auto page) {
      return FakeSystem::discards[page.first] > page.second;
    };
    EXPECT_GT(std::ranges::count_if(before, is_discarded_again), 10);

    // These targets share their pages with vertices that stay, so no discarded page is read.
    for (Key key = 400; key > 0; --key) {
      g.add_vertex(key);
      g.add_edge(key % 2 == 0 ? 0 : key, key);
    }
    for (Key key = 2; key <= 400; key += 2) g.remove_vertex(key);
    idle();
    before = FakeSystem::discards;
    g.for_each_neighbor(0, [](Key /*key*/) {});
    idle();
    EXPECT_EQ(std::ranges::count_if(before, is_discarded_again), 0);
  }

  wfgraph::detail::Footprint footprint_;
};

TEST_F(PageHeapTest, EachPageIsCountedUntilItGoesBackAndNoneIsLost) {
  constexpr std::size_t kept = 20;
  Heap heap({}, footprint_);
  Source source(heap, {.kept_pages = kept});
  Random random(1);
  Pages in_use;
  std::set<const void*> seen;
  std::size_t most_in_use = 0;
  for (int round = 0; round < 100; ++round) {
    for (auto* page : take(source, random.below(400))) {
      in_use.push_back(page);
      seen.insert(page->start);
      FakeSystem::discards.erase(page->start);
    }
    most_in_use = std::max(most_in_use, in_use.size());
    for (auto left = random.below(in_use.size() + 1); left > 0; --left, in_use.pop_back()) {
      source.put(in_use.back());
    }
    const auto free = [&] { return seen.size() - FakeSystem::discards.size() - in_use.size(); };
    const std::size_t free_before = free();
    FakeSystem::is_locked = random.one_in(3);
    trim_long(source);

    ASSERT_EQ(seen.size(), most_in_use);
    const std::size_t allowed = std::max(kept, in_use.size() / 4);
    ASSERT_EQ(free(), FakeSystem::is_locked ? free_before : std::min(free_before, allowed));
    ASSERT_EQ(footprint_.bytes(),
              (free() + in_use.size()) * page_bytes + seen.size() * sizeof *Pages::value_type{});
  }
}

TEST_F(PageHeapTest, OneTrimIsShortAndAThreadsOwnFollowWhatItFreed) {
  Heap heap({}, footprint_);
  Source own(heap, {.kept_pages = 0});
  Source other(heap, {.kept_pages = 0});
  const Pages few = take(own, 100);
  put(other, take(other, 2000));
  other.trim();
  EXPECT_EQ(FakeSystem::discards.size(), 8);
  own.trim_own();
  EXPECT_EQ(FakeSystem::discards.size(), 8);
  put(own, few);
  own.trim_own();
  own.trim_own();
  EXPECT_EQ(FakeSystem::discards.size(), 8 + 2 * few.size());
}

TEST_F(PageHeapTest, TheReserveOpensOnlyWhenAskedAndIsFilledFirst) {
  constexpr std::size_t reserve = 10;
  FakeSystem::most_bytes = 3 * mib + 100 * kib;
  Heap heap({.reserve_pages = reserve}, footprint_);
  Source source(heap, {});
  const Pages ordinary = take(source);
  EXPECT_GT(ordinary.size() * page_bytes, 0.9 * static_cast<double>(FakeSystem::most_bytes));
  {
    const auto opening = source.open_reserve();
    EXPECT_EQ(take(source).size(), reserve);
  }
  put(source, ordinary);
  EXPECT_EQ(take(source).size(), ordinary.size() - reserve);
}

TEST_F(PageHeapTest, ADonorsFreePagesChangeHandsIfTheirRegionIsSmallEnough) {
  FakeSystem::most_bytes = mib;
  Heap donors_heap({}, footprint_);
  Heap heap({}, footprint_);
  Heap small_heap({.largest_region = page_bytes}, footprint_);
  Source donor(donors_heap, {});
  Source source(heap, {}, &donor);
  Source small_source(small_heap, {}, &donor);
  const Pages pages = take(donor);
  put(donor, pages);
  FakeSystem::most_bytes = 0;

  EXPECT_EQ(take(small_source).size(), 0);
  const Pages adopted = take(source);
  EXPECT_EQ(adopted.size(), pages.size());
  EXPECT_EQ(heap.resident.load(), std::ssize(pages));
  EXPECT_EQ(donors_heap.resident.load(), 0);
  EXPECT_EQ(heap.regions.count(), donors_heap.regions.count());
  for (const auto* page : adopted) {
    const auto offset = static_cast<std::size_t>(page->start - heap.regions.base(page->region));
    EXPECT_LT(offset, heap.regions.pages_in(page->region) * page_bytes);
  }
}

TEST_F(PageHeapTest, RegionsGrowFastAndLeaveLittleUnused) {
  Heap heap({}, footprint_);
  Source source(heap, {});
  for (std::size_t bytes = page_bytes; bytes < 400 * mib; bytes += page_bytes) {
    source.take();
    ASSERT_LE(FakeSystem::mapped_bytes, std::min(3 * bytes + 64 * kib, bytes * 4 / 3 + 3 * mib));
  }
  EXPECT_LE(heap.regions.count(), 32);
}

TEST_F(PageHeapTest, AHeapThatLivedOnScrapsCanStillGrowLarge) {
  Heap heap({}, footprint_);
  Source source(heap, {});
  for (int scrap = 0; scrap < 400; ++scrap) {
    FakeSystem::most_bytes = FakeSystem::mapped_bytes + 64 * kib;
    take(source);
  }
  FakeSystem::most_bytes = std::numeric_limits<std::size_t>::max();
  EXPECT_EQ(take(source, 10'000).size(), 10'000);
}

TEST_F(PageHeapTest, AStaleReadHasEachPageDiscardedOnceMore) {
  Heap heap({}, footprint_);
  Source source(heap, {.kept_pages = 0});
  put(source, take(source, 96));
  for (const int times : {1, 2, 3}) {
    trim_long(source);
    EXPECT_THAT(
        FakeSystem::discards,
        testing::AllOf(testing::SizeIs(96), testing::Each(testing::Pair(testing::_, times))));
    heap.regions.note_stale_read();
  }
}

TEST_F(PageHeapTest, BothLayoutsReportStaleReads) {
  expect_pages_discarded_after_stale_reads<wfgraph::BasicOwfWh<FakeSystem>>();
  expect_pages_discarded_after_stale_reads<wfgraph::BasicWfHash<FakeSystem>>();
}

}  // namespace
}  // namespace graphbench
