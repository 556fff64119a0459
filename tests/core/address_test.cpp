// Links keep data above bit 47, so a graph's constructor refuses a heap that uses those bits.
#include <cstdint>
#include <stdexcept>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

TEST(LibraryAddresses, TaggedAndWideOnesAreRefusedWithTheReason) {
  const auto check = [](std::uintptr_t address) {
    return [=] { wfgraph::detail::require_plain_address(reinterpret_cast<const void*>(address)); };
  };
  const auto is_refused_by_name =
      testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("tagged pointers"));
  EXPECT_NO_THROW(check(0x0000'7fff'ffff'f000)());                // The top of x86-64's 47 bits,
  EXPECT_NO_THROW(check(0x0000'ffff'ffff'f000)());                // and of AArch64's 48.
  EXPECT_THAT(check(0x0001'0000'0000'0000), is_refused_by_name);  // Five levels of page tables.
  EXPECT_THAT(check(0x0300'0070'0000'1000), is_refused_by_name);  // ARM's memory tagging.
  EXPECT_THAT(check(0xb400'0070'0000'1000), is_refused_by_name);  // Android's allocator.
}

}  // namespace
}  // namespace graphbench
