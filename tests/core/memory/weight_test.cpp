// A thread that falls idle keeps few bytes of garbage, whatever kind of block it has retired.
#include <wfgraph/detail/hash/threads/store.hpp>

#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

namespace detail = wfgraph::detail;

class WeightTest : public testing::Test {
 protected:
  struct Sync : wfgraph::NativeSync {
    static inline std::int64_t bytes_in_use = 0;

    static void revive(void* /*node*/, std::size_t bytes) {
      bytes_in_use += static_cast<std::int64_t>(bytes);
    }

    static void poison(void* /*node*/, std::size_t bytes) {
      bytes_in_use -= static_cast<std::int64_t>(bytes);
    }
  };

  using Heap = detail::HashHeap<Sync>;
  using Ref = detail::BlockRef<Sync>;

  static Ref full_leaf(Heap& heap) { return heap.create_leaf(detail::max_leaf_words); }

  static Ref full_directory(Heap& heap) {
    const Ref directory = heap.create_directory();
    for (auto& link : detail::BlockLink<Sync>::in(directory)) link.initialise(full_leaf(heap));
    return directory;
  }

  void retire_anchor_of(Ref edges) {
    auto& anchor = store_.anchor(idle_->heap.create_anchor(0));
    anchor.edges().initialise(edges);
    idle_->heap.retire(anchor);
  }

  /// One thread retires while a lookup holds everything up, and collects once. Only the other goes
  /// on.
  void expect_little_kept(const std::function<void(Heap&)>& retire_one) {
    const std::int64_t before = Sync::bytes_in_use;
    {
      const auto lookup = busy_->pin.enter();
      busy_->pin.leave_open();
      for (int retired = 0; retired < 200; ++retired) retire_one(idle_->heap);
      idle_->heap.collect();
    }
    for (int round = 0; round < 1000; ++round) busy_->heap.maintain();
    EXPECT_LE(recorded("kept_bytes", Sync::bytes_in_use - before), 32 * kib);
  }

 private:
  detail::HashStore<Sync> store_{{.hash_seed = 1}};
  detail::HashStore<Sync>::Attachment idle_ = store_.attach();
  detail::HashStore<Sync>::Attachment busy_ = store_.attach();
};

TEST_F(WeightTest, OfLeaves) {
  expect_little_kept([](Heap& heap) { heap.retire(full_leaf(heap)); });
}

TEST_F(WeightTest, OfMergedDirectories) {
  expect_little_kept([](Heap& heap) { heap.retire(full_directory(heap)); });
}

TEST_F(WeightTest, OfVerticesWithOneLeaf) {
  expect_little_kept([this](Heap& heap) { retire_anchor_of(full_leaf(heap)); });
}

TEST_F(WeightTest, OfHubs) {
  expect_little_kept([this](Heap& heap) { retire_anchor_of(full_directory(heap)); });
}

}  // namespace
}  // namespace graphbench
