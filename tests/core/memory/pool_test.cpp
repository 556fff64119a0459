#include <gtest/gtest.h>
#include <wfgraph/detail/memory/pool.hpp>

namespace wfgraph::detail {
namespace {

// A claim takes up to 64 slots. As the threshold varies, one leaves the page with just that many
// free, and it must still be offered, since no later freeing would cross the threshold.
TEST(Pool, APageStaysOnOfferDownToItsThreshold) {
  constexpr unsigned slot_bytes = 32;
  constexpr std::size_t slots = PageHeader<NativeSync>::usable_bytes / slot_bytes;
  for (unsigned percent = 1; percent * slots <= 100 * (slots - 64); ++percent) {
    Footprint footprint;
    const ThreadSlots<NativeSync> threads(1);
    const Eras<NativeSync> eras(threads, 0, footprint);
    PageHeap<NativeSync> heap({}, footprint);
    PageSource<NativeSync> pages(heap, {});
    Pool<NativeSync>::Queue queue;
    Pool<NativeSync> pool({.slot_bytes = slot_bytes, .refill_percent = percent}, queue, pages,
                          eras);
    for (std::size_t slot = 0; slot < slots; ++slot) pool.allocate();
    EXPECT_EQ(pages.count_taken(), 1) << percent << "%";
  }
}

}  // namespace
}  // namespace wfgraph::detail
