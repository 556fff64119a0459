// How a heap grows.
#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <functional>
#include <memory>
#include <sstream>
#include <string>
#include <utility>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <wfgraph/detail/memory/regions.hpp>

#include "tests/core/process_memory.hpp"

namespace graphbench {
namespace {

using wfgraph::detail::address_of;
using wfgraph::detail::huge_page_bytes;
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

TEST(Regions, AHeapWithNoPlaceForAnotherRegionRefusesMemory) {
  using Regions = wfgraph::detail::Regions<wfgraph::NativeSync>;
  wfgraph::detail::Footprint footprint;
  Regions regions({.largest_region = 2 * wfgraph::detail::page_bytes}, footprint);
  for (std::size_t count = 1; count <= Regions::most; ++count) {
    ASSERT_EQ(regions.take_fresh()->region, count - 1);
    ASSERT_EQ(regions.count(), count);
  }
  EXPECT_THROW(regions.take_fresh(), std::bad_alloc);
  EXPECT_EQ(regions.count(), Regions::most);

  Regions donor({.largest_region = 2 * wfgraph::detail::page_bytes}, footprint);
  EXPECT_FALSE(regions.try_adopt(*donor.take_fresh(), donor));
}

/// Hands out addresses beyond the 48 bits that a link holds. Nothing is mapped there.
struct WideSync : wfgraph::NativeSync {
  static inline int mappings = 0;

  static void* map(std::size_t /*bytes*/) {
    ++mappings;
    return reinterpret_cast<void*>(wfgraph::detail::Word{1} << wfgraph::detail::address_bits);
  }

  static void unmap(void* /*start*/, std::size_t /*bytes*/) { --mappings; }
};

TEST(Regions, AMappingThatNoLinkCouldHoldIsGivenBack) {
  wfgraph::detail::Footprint footprint;
  wfgraph::detail::Regions<WideSync> regions({}, footprint);
  EXPECT_THROW(regions.take_fresh(), std::bad_alloc);
  EXPECT_EQ(WideSync::mappings, 0);
}

/// The kernel's flags for the mapping that starts at `start`.
std::string flags_at(const void* start) {
  std::ifstream mappings("/proc/self/smaps");
  const std::string heading = (std::ostringstream() << std::hex << address_of(start) << '-').str();
  std::string line;
  while (std::getline(mappings, line) && !line.starts_with(heading)) {
  }
  while (std::getline(mappings, line) && !line.starts_with("VmFlags")) {
  }
  return line;
}

TEST(Regions, AMappingWithRoomForAHugePageAsksForItUntilItShrinks) {
  if (!AddressSpaceLimit::is_available()) GTEST_SKIP() << "the address space is not ours alone";
  if (!std::filesystem::exists("/sys/kernel/mm/transparent_hugepage")) {
    GTEST_SKIP() << "the kernel has no transparent huge pages";
  }
  for (const std::size_t bytes : {huge_page_bytes, huge_page_bytes * 3 / 2}) {
    void* start = SystemMemory::map(bytes);
    EXPECT_THAT(flags_at(start), testing::HasSubstr(" hg"));
    SystemMemory::forgo_huge_pages(start, bytes);
    EXPECT_THAT(flags_at(start), testing::HasSubstr(" nh"));
    SystemMemory::unmap(start, bytes);
  }
}

// Each size must go back to where it came from: malloc or the kernel.
TEST(Regions, MappingsOfEverySizeGoBackWhole) {
  if (!AddressSpaceLimit::is_available()) GTEST_SKIP() << "the address space is not ours alone";
  const auto malloced = [] {
    const auto info = mallinfo2();
    return info.uordblks + info.hblkhd;
  };
  for (std::size_t bytes = 32 << 10; bytes <= 2 * huge_page_bytes; bytes *= 2) {
    const std::size_t before = malloced();
    SystemMemory::unmap(SystemMemory::map(bytes), bytes);
    EXPECT_LT(malloced(), before + bytes / 2) << bytes << " bytes";
  }
}

// Linux aligns a mapping itself only in recent versions, and only if its size is aligned too.
TEST(Regions, ALargeMappingIsFitForHugePagesAndTakesOnlyItsOwnSize) {
  if (!AddressSpaceLimit::is_available()) GTEST_SKIP() << "the address space is not ours alone";
  constexpr std::int64_t bytes = huge_page_bytes + 16 * wfgraph::detail::page_bytes;
  const std::int64_t before = ProcessMemory::now().mapped;
  const std::array mappings = {SystemMemory::map(bytes), SystemMemory::map(bytes)};
  EXPECT_LT(ProcessMemory::now().mapped - before, 2 * bytes + bytes / 4);  // And malloc's own.
  for (void* start : mappings) {
    EXPECT_EQ(address_of(start) % huge_page_bytes, 0U);
    std::fill_n(static_cast<std::byte*>(start), bytes, std::byte{1});
    SystemMemory::unmap(start, bytes);
  }
  EXPECT_LT(ProcessMemory::now().mapped - before, bytes);

  auto limit = std::make_unique<AddressSpaceLimit>(bytes + bytes / 4);  // No room to align it.
  const bool is_first_refused =
      is_refused([] { SystemMemory::unmap(SystemMemory::map(bytes), bytes); });
  const bool is_larger_refused = is_refused([] { SystemMemory::map(2 * bytes); });
  limit.reset();
  EXPECT_FALSE(is_first_refused);
  EXPECT_TRUE(is_larger_refused);
}

}  // namespace
}  // namespace graphbench
