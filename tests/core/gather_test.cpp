#include <array>
#include <atomic>
#include <vector>

#include <gtest/gtest.h>
#include <wfgraph/detail/hash/table/gather.hpp>

namespace wfgraph::detail {
namespace {

// Whichever way this processor takes, and the portable one, on every pattern of ten slots.
TEST(Gather, KeepsThePresentEdgesInOrderAndStaysWithinItsRoom) {
  constexpr std::size_t most = 10;
  constexpr Name untouched = 1;
  alignas(16) std::array<std::atomic<Word>, most> slots;
  for (std::size_t count = 0; count <= most; ++count) {
    for (Word pattern = 0; pattern < Word{1} << count; ++pattern) {
      std::vector<Name> expected;
      for (std::size_t slot = 0; slot < most; ++slot) {
        const Name name = name_at(255 - slot, slot) | 4 * (slot + 1);
        const bool is_present = slot >= count || (pattern >> slot) % 2 != 0;
        slots[slot] = name | (is_present ? edge_present : 0) | (slot % 3 == 0 ? frozen : 0);
        if (is_present && slot < count) expected.push_back(name);
      }
      for (const auto gather :
           {&gather_names<std::atomic<Word>>, &gather_one_by_one<std::atomic<Word>>}) {
        std::vector<Name> names(count + 1, untouched);
        const std::size_t found = gather(slots.data(), count, names.data());
        ASSERT_EQ(names.back(), untouched);
        names.resize(found);
        ASSERT_EQ(names, expected) << "pattern " << pattern << " of " << count << " slots";
      }
    }
  }
}

}  // namespace
}  // namespace wfgraph::detail
