// A snapshot shows one instant, however the writers that it caught unawares land among its
// readings.
#include <algorithm>
#include <array>
#include <vector>

#include <wfgraph/detail/snapshot/registry.hpp>

#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

namespace detail = wfgraph::detail;

// A reading can be fooled only by two writers that undo each other, and one more on each side.
class SettlementTest : public testing::Test {
 protected:
  // A type of its own, or the linker could give the subjects this file's unoptimised code.
  struct Sync : HookedSync {};

  static constexpr std::size_t writers = 4;
  static constexpr std::size_t words = writers;
  using PerWriter = std::array<std::size_t, writers>;
  using State = std::array<detail::Word, words>;

  SettlementTest() {
    for (auto& writer : writers_) writer = store_.attach();
  }

  /// Each writer has announced the word of its target. Tries every order in which they can land,
  /// and every timing within the first two readings.
  void expect_one_instant(const PerWriter& targets, const State& start = {}) {
    for (std::size_t writer = 0; writer < writers; ++writer) {
      const detail::Intent intent(&words_[targets[writer]].value, detail::Cell::vertex);
      writers_[writer]->announcement.intent.store(intent.word());
    }
    PerWriter order = targets;
    std::ranges::sort(order);
    do {
      PerWriter times{};
      do {
        ASSERT_TRUE(shows_one_instant(start, order, times))
            << "targets " << testing::PrintToString(targets) << ", written in the order "
            << testing::PrintToString(order) << " before reads " << testing::PrintToString(times);
      } while (try_advance(times));
    } while (std::ranges::next_permutation(order).found);
  }

 private:
  struct alignas(16) Slot {
    detail::AtomicWord<Sync> value;
  };

  // Steps through the sequences that never fall.
  static bool try_advance(PerWriter& times) {
    const auto first_last = std::ranges::find(times, 2 * writers);
    if (first_last == times.begin()) return false;
    std::fill(first_last - 1, times.end(), first_last[-1] + 1);
    return true;
  }

  bool shows_one_instant(const State& start, const PerWriter& order, const PerWriter& times) {
    for (std::size_t word = 0; word < words; ++word) words_[word].value.store(start[word]);
    std::vector<State> instants = {start};
    const auto land_next = [&] {
      const std::size_t word = order[instants.size() - 1];
      State state = instants.back();
      words_[word].value.store(state[word] ^= detail::Life::one_stamp);
      instants.push_back(state);
    };
    std::size_t reads = 0;
    const std::function<void()> hook = [&] {
      if (detail::address_of(next_access.word) - detail::address_of(&words_) >= sizeof words_)
        return;
      access_hook = nullptr;
      while (instants.size() <= writers && times[instants.size() - 1] == reads) land_next();
      ++reads;
      access_hook = &hook;
    };
    access_hook = &hook;
    auto& snapshot = snapshots_.take();
    access_hook = nullptr;

    const std::vector<State> in_time = instants;
    while (instants.size() <= writers) land_next();
    const auto* log = store_.shared.undo_logs[0].load();
    State shown{};
    for (std::size_t word = 0; word < words; ++word) {
      shown[word] = log->old_value(words_[word].value, detail::Cell::vertex) & ~detail::frozen;
    }
    snapshot.drop_owner();
    return std::ranges::count(in_time, shown) != 0;
  }

  detail::HashStore<Sync> store_{{.max_threads = writers, .hash_seed = 1}};
  detail::SnapshotRegistry<Sync> snapshots_{store_};
  std::array<detail::HashStore<Sync>::Attachment, writers> writers_;
  std::array<Slot, words> words_;
};

TEST_F(SettlementTest, FourLateWritersOfThreeWords) {
  // Whichever two of them share a word.
  for (const PerWriter& targets : std::vector<PerWriter>{
           {0, 0, 1, 2}, {0, 1, 0, 2}, {0, 1, 2, 0}, {1, 0, 0, 2}, {1, 0, 2, 0}, {1, 2, 0, 0}}) {
    expect_one_instant(targets);
  }
}

// Before its first reading, a settler's notes are all zeros. They must not pass for a reading.
TEST_F(SettlementTest, AFirstReadingOfAllZerosIsNoProof) {
  expect_one_instant({0, 1, 2, 3}, {0, detail::Life::one_stamp, 0, 0});
}

}  // namespace
}  // namespace graphbench
