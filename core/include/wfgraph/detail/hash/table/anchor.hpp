// A vertex gets an *anchor* with its first edge, in or out. The anchor holds its table of edges,
// and gives this life of the vertex a *name*, which no other life of any vertex gets.
//
//   anchor  [ slot | slot | slot | slot | slot | key | state | birth ]        one cache line
//             ^ where the root of its edges leads at first
//
//   page    [ header | 56 roots, in 7 lines | 56 anchors ]
//
// In a graph with in-edges an anchor takes two lines, and two roots. The second is its *twin*, of
// which only the slots and the root are used.
//
// Most operations need only the root. Packed together, the roots of a large graph stay in the cache
// where its anchors would not.
//
//            63      56 55                32 31                2    1       0
//           +----------+--------------------+-------------------+-------+-------+
//   state   | region   | line in the region | generation        | dying | ended |
//           +----------+--------------------+-------------------+-------+-------+
//            `---------------------- name ---------------------'
//
// An edge is just the name of its target, and outlives the target for as long as its leaf lasts. It
// is then an *orphan*. Anchors have a heap of their own, so `key` and `state` can always be read,
// even in a page that the system has taken back. An anchor that runs out of generations is not
// reused.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "../../../types.hpp"
#include "../../memory/pool.hpp"
#include "trie.hpp"

namespace wfgraph::detail {

using Name = Word;

inline constexpr Word name_mask = ~Word{3};

constexpr Name name_at(std::size_t region, std::size_t line) { return region << 56 | line << 32; }
constexpr std::size_t region_of(Name name) { return name >> 56; }
constexpr std::size_t line_of(Name name) { return name >> 32 & 0xff'ffff; }
constexpr std::uint32_t generation_of(Name name) { return static_cast<std::uint32_t>(name) & ~3U; }

template <class Sync>
class alignas(cache_line) Anchor {
 public:
  static constexpr Word ended = 1;  // Set after the vertex is removed, and before it is retired.
  static constexpr Word dying = 2;  // Set before the vertex is removed.
  static constexpr std::uint32_t last_generation = generation_of(name_mask);

  static constexpr std::size_t page_lines = page_bytes / cache_line;
  static constexpr std::size_t first_line = page_lines / words_per_line;  // Of a page's anchors.

  static constexpr HeapShape heap_shape = {.largest_region = (line_of(name_mask) + 1) * cache_line};

  static std::span<Anchor> in(Page<Sync>& page) {
    return {reinterpret_cast<Anchor*>(page.start) + first_line, page_lines - first_line};
  }

  static void on_join(Page<Sync>& page) {
    if (!page.is_new) return;
    std::uninitialized_default_construct_n(in(page).data(), in(page).size());
    std::uninitialized_default_construct_n(&in(page).front().edges(), in(page).size());
  }

  // A free page may be wiped. So its descriptor keeps the highest generation that its anchors had,
  // and later anchors in the page count on from there.
  static void on_leave(Page<Sync>& page) {
    for (const Anchor& anchor : in(page)) {
      page.generation = std::max(page.generation, generation_of(anchor.state.load()));
    }
  }

  static constexpr SlotFormat<Sync> format = {.slot_bytes = cache_line,
                                              .poisoned_bytes = first_leaf_words * sizeof(Word),
                                              .first_offset = first_line * cache_line,
                                              .on_join = on_join,
                                              .on_leave = on_leave};

  static constexpr SlotFormat<Sync> format_for(Direction direction) {
    SlotFormat<Sync> chosen = format;
    if (direction == Direction::both) chosen.slot_bytes *= 2;
    return chosen;
  }

  static Anchor& named(Name name, const Regions<Sync>& regions) {
    return reinterpret_cast<Anchor*>(regions.base(region_of(name)))[line_of(name)];
  }

  /// Starts a new life, and returns its name. Relaxed: the CAS that gives the anchor to its vertex
  /// publishes these stores. But the key is a release store, because a reader with an old name may
  /// load it, and must then see that the old name has ended.
  Name initialise(Key vertex, Era era, const Regions<Sync>& regions) {
    constexpr auto relaxed = std::memory_order_relaxed;
    clear_edges();
    key.store(vertex, std::memory_order_release);
    birth = era;
    const Name previous = state.load(relaxed) & name_mask;
    const Name name = (previous != 0 ? previous : name_from_page(regions)) + one_generation;
    state.store(name, relaxed);
    return name;
  }

  void clear_edges() {
    for (auto& slot : first_leaf) slot.store(0, std::memory_order_relaxed);
    // Other threads read the links beside it, so it is not written without need.
    const auto empty = BlockRef<Sync>::first_leaf(first_leaf.data());
    if (edges().load() != empty) edges().initialise(empty);
  }

  Anchor& twin() { return this[1]; }

  /// The root of its table of edges. The anchor in line n of a page has it in word n.
  BlockLink<Sync>& edges() const {
    const Word offset = address_of(this) % page_bytes;
    return *reinterpret_cast<BlockLink<Sync>*>(address_of(this) - offset + offset / words_per_line);
  }

  /// False once the anchor of that life has been retired, and from then on.
  bool answers_to(Name name) const { return (state.load() & ~dying) == name; }

  bool is_worn_out() const { return generation_of(state.load()) == last_generation; }

  // Most vertices have few edges, and need no second cache line for them.
  std::array<AtomicWord<Sync>, first_leaf_words> first_leaf{};
  typename Sync::template Atomic<Key> key{0};
  AtomicWord<Sync> state{0};
  typename Sync::template Plain<Era> birth{};

 private:
  static constexpr Word one_generation = 4;

  [[gnu::noinline]] Name name_from_page(const Regions<Sync>& regions) const {
    const Page<Sync>& page = *PageHeader<Sync>::of(this).page;
    const Word line = (address_of(this) - address_of(regions.base(page.region))) / cache_line;
    return name_at(page.region, line) | page.generation;
  }
};

}  // namespace wfgraph::detail
