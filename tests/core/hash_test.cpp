// What is particular to WfHash.
#include <set>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

TEST(LibraryHash, KeysAndNamesInStridesSpreadOverLeavesAndSlots) {
  const wfgraph::detail::KeyHash hash({.hash_seed = 1});
  for (int stride_bits = 0; stride_bits <= 52; ++stride_bits) {
    std::array<std::set<std::uint64_t>, 3> places;
    for (std::uint64_t index = 0; index < 4096; ++index) {
      const std::uint64_t bits = index << stride_bits;
      const std::uint64_t rank = hash.rank(static_cast<Key>(bits));
      ASSERT_EQ(hash.key(rank), static_cast<Key>(bits));
      places[0].insert(rank >> 52);
      places[1].insert(rank >> 60 << 8 | (rank >> 24 & 255));
      places[2].insert(rank >> 61 << 9 | (rank >> 23 & 511));
    }
    // Chance fills 2589 of the 4096, give or take 20.
    for (const auto& filled : places) EXPECT_GT(filled.size(), 2450) << stride_bits;
  }
}

// The digests are those of version 1.0.
TEST(LibraryHash, ASeedFixesTheOrderWhateverTheHistory) {
  for (const Key step : {1, 7, 499}) {
    wfgraph::WfHash graph({.hash_seed = 7});
    auto g = graph.attach();
    for (Key index = 0; index < 500; ++index) {
      g.add_vertex(index * step % 500);
      g.add_edge(0, index * step % 500);
    }
    std::uint64_t digest = 0;
    const auto visit = [&](Key key) { digest = 31 * digest + static_cast<std::uint64_t>(key); };
    g.for_each_vertex(visit);
    EXPECT_EQ(std::exchange(digest, 0), 4181230022719996720U);
    g.for_each_neighbor(0, visit);
    EXPECT_EQ(digest, 12224124465933222824U);
  }
}

TEST(LibraryHash, ANeighbourThatComesBackIsNotVisitedAgain) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  for (Key key = 0; key < 1000; ++key) {
    g.add_vertex(key);
    g.add_edge(0, key);
  }
  std::set<Key> visited;
  g.for_each_neighbor(0, [&](Key key) {
    EXPECT_TRUE(visited.insert(key).second);
    if (key == 0) return;
    g.remove_vertex(key);
    g.add_vertex(key);
    g.add_edge(0, key);
  });
  EXPECT_EQ(visited.size(), 1000);
}

TEST(LibraryHash, KeysThatDifferInTheirLastBitsGoToTheBottomOfTheTrie) {
  for (const unsigned first_table_bits : {1U, 4U, 7U, 16U}) {
    const wfgraph::Options options{
        .max_fail = first_table_bits % 2,
        .hash_seed = 1,
        .tuning = {.first_table_bits = first_table_bits, .leaf_keys = first_table_bits}};
    const wfgraph::detail::KeyHash hash(options);
    wfgraph::WfHash graph(options);
    auto g = graph.attach();
    std::vector<Key> keys;
    for (auto rank = ~std::uint64_t{199}; rank != 200; ++rank) keys.push_back(hash.key(rank));
    for (const Key key : keys) ASSERT_TRUE(g.add_vertex(key));
    graph.audit();
    std::vector<Key> visited;
    g.for_each_vertex([&](Key key) { visited.push_back(key); });
    EXPECT_THAT(visited, testing::UnorderedElementsAreArray(keys));
    for (const Key key : keys) ASSERT_TRUE(g.remove_vertex(key));
  }
}

struct LibraryAnchors : testing::Test {
  using Sync = wfgraph::NativeSync;
  using Anchor = wfgraph::detail::Anchor<Sync>;
  using Heap = wfgraph::detail::HashHeap<Sync>;
  using Name = wfgraph::detail::Name;

  Anchor& named(Name name) { return Anchor::named(name, shared.anchor_pages.regions); }

  wfgraph::detail::ThreadSlots<Sync> slots{1};
  Heap::Shared shared{slots};
  wfgraph::detail::Pin<Sync> pin{shared.eras, 0, true};
  Heap heap{shared, pin, {}};
};

TEST(LibraryTwins, AHazardOnTheInEdgesKeepsTheWholeAnchor) {
  using namespace wfgraph::detail;
  for (const bool is_on_the_root : {false, true}) {
    HashStore<wfgraph::NativeSync, void, wfgraph::Direction::both> store({});
    const auto thread = store.attach();
    auto& anchor = store.anchor(thread->heap.create_anchor(0));
    const auto is_reused = [&] {
      thread->heap.collect();
      return &store.anchor(thread->heap.create_anchor(0)) == &anchor;
    };
    auto& hazard = thread->pin.reservation().hazard;
    hazard = is_on_the_root ? address_of(&anchor.twin().edges()) : address_of(&anchor.twin());
    thread->heap.retire(anchor);
    EXPECT_FALSE(is_reused());
    hazard = 0;
    EXPECT_TRUE(is_reused());
  }
}

TEST_F(LibraryAnchors, OneOutOfGenerationsIsNotReused) {
  const Name first = heap.create_anchor(0);
  Anchor& anchor = named(first);
  anchor.state.store((first | Anchor::last_generation) - 4);
  heap.give_back(anchor);
  EXPECT_EQ(&named(heap.create_anchor(0)), &anchor);
  heap.give_back(anchor);
  EXPECT_NE(&named(heap.create_anchor(0)), &anchor);
}

TEST_F(LibraryAnchors, NoNameIsGivenTwiceThoughPagesGoBackToTheSystem) {
  std::set<Name> given;
  for (int round = 0; round < 3; ++round) {
    std::vector<Name> names(40'000);
    for (Name& name : names) ASSERT_TRUE(given.insert(name = heap.create_anchor(0)).second);
    const std::size_t full = shared.footprint.bytes();
    for (const Name name : names) heap.give_back(named(name));
    heap.release(nullptr);
    if (wfgraph::detail::SystemMemory::can_discard()) {
      ASSERT_LT(shared.footprint.bytes(), full / 2);
    }
  }
}

}  // namespace
}  // namespace graphbench
