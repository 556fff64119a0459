// How a heap grows.
#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <utility>

#include <gtest/gtest.h>

#include <wfgraph/detail/memory/regions.hpp>

namespace graphbench {
namespace {

using wfgraph::detail::SystemMemory;

/// Lets a rival run during a call to `map`, and counts the mappings that come back as they went.
struct RacingSync : wfgraph::NativeSync {
  static constexpr std::byte untouched{0x5a};
  static inline std::function<void()> rival;
  static inline int untouched_mappings = 0;

  static void* map(std::size_t bytes) {
    auto* start = static_cast<std::byte*>(SystemMemory::map(bytes));
    std::fill_n(start, bytes, untouched);
    if (rival) std::exchange(rival, nullptr)();
    return start;
  }

  static void unmap(void* start, std::size_t bytes) {
    const auto* first = static_cast<const std::byte*>(start);
    if (std::cmp_equal(std::count(first, first + bytes, untouched), bytes)) ++untouched_mappings;
    SystemMemory::unmap(start, bytes);
  }
};

// A write would cost each loser a huge page, and there can be as many losers as threads.
TEST(Regions, WhoeverLosesTheRaceWhileMappingWritesNothing) {
  wfgraph::detail::Footprint footprint;
  wfgraph::detail::Regions<RacingSync> regions({}, footprint);
  const std::byte* rivals_page = nullptr;
  RacingSync::untouched_mappings = 0;
  RacingSync::rival = [&] { rivals_page = regions.take_fresh()->start; };

  const std::byte* page = regions.take_fresh()->start;

  EXPECT_EQ(page, rivals_page + wfgraph::detail::page_bytes);
  EXPECT_EQ(regions.count(), 1U);
  EXPECT_EQ(RacingSync::untouched_mappings, 1);
}

// Linux aligns a mapping itself only in recent versions, and only if its size is aligned too.
TEST(Regions, ALargeMappingStartsAtAHugePage) {
  using wfgraph::detail::huge_page_bytes;
  constexpr std::size_t bytes = huge_page_bytes + 16 * wfgraph::detail::page_bytes;
  const std::array mappings = {SystemMemory::map(bytes), SystemMemory::map(bytes)};
  for (void* start : mappings) {
    EXPECT_EQ(wfgraph::detail::address_of(start) % huge_page_bytes, 0U);
    std::fill_n(static_cast<std::byte*>(start), bytes, std::byte{1});
    SystemMemory::unmap(start, bytes);
  }
}

}  // namespace
}  // namespace graphbench
