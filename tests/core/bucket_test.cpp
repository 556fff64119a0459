#include <array>
#include <atomic>

#include <gtest/gtest.h>
#include <wfgraph/detail/hash/table/bucket.hpp>

namespace wfgraph::detail {
namespace {

// Whichever way this processor takes, and the portable one. The other names have places that a
// packing of 32 bits into 16 could take for zero, or for the one that is sought.
template <std::size_t slot_words>
void expect_right_skips() {
  const std::array names = {name_at(0, 9) | 4, name_at(0, 0x1'0009) | 4, name_at(0, 0x1'0000) | 4,
                            name_at(128, 9) | 4, name_at(255, 0xff'ffff) | 4};
  alignas(cache_line) std::array<std::atomic<Word>, words_per_line> line;
  std::atomic<Word>* const end = line.data() + line.size();
  std::atomic<Word>* const short_end = end - 2 - slot_words;
  for (const Name name : names) {
    for (const Name other : names) {
      if (other == name) continue;
      for (const Word stop : {Word{0}, frozen, name, name | edge_present | frozen, name + 4}) {
        for (std::size_t first = 0; first <= line.size(); first += slot_words) {
          for (std::size_t slot = 0; slot < line.size(); ++slot) {
            line[slot] = slot == first || slot > first + 2 ? stop : other | slot % 4;
            if (slot % slot_words != 0) line[slot] = stop;  // A payload.
          }
          ASSERT_EQ(skip_others<slot_words>(line.data(), end, name), line.data() + first);
          ASSERT_EQ(skip_one_by_one<slot_words>(line.data(), end, name), line.data() + first);
          ASSERT_EQ(skip_one_by_one<slot_words>(line.data(), short_end, name),
                    std::min(line.data() + first, short_end));
        }
      }
    }
  }
}

TEST(Bucket, ASkipEndsAtTheFirstSlotThatIsEmptyOrHasTheAnchor) {
  expect_right_skips<1>();
  expect_right_skips<2>();
}

}  // namespace
}  // namespace wfgraph::detail
