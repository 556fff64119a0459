// Picks the present edges out of a leaf. About one slot in three holds none, and a branch on each
// would be mispredicted, so there is no branch.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "../../visiting.hpp"
#include "anchor.hpp"

// ThreadSanitizer would not know that the vector loads are atomic.
#if defined(__x86_64__) && !defined(WFGRAPH_TSAN)
#define WFGRAPH_AVX2
#include <immintrin.h>
#endif

namespace wfgraph::detail {

template <class Atomic>
[[gnu::always_inline]] inline std::size_t gather_one_by_one(const Atomic* first, std::size_t count,
                                                            Name* names) {
  std::size_t found = 0;
  for (std::size_t slot = 0; slot < count; ++slot) {
    const Word word = first[slot].load();
    names[found] = word & name_mask;
    found += word / edge_present % 2;
  }
  return found;
}

#ifdef WFGRAPH_AVX2
/// For each subset of four words, the 32-bit lanes that move it to the front.
alignas(32) inline constexpr auto packing_lanes = [] {
  std::array<std::array<std::uint32_t, 8>, 16> lanes{};
  for (std::uint32_t subset = 0; subset < 16; ++subset) {
    for (std::uint32_t lane = 0, packed = 0; lane < 8; ++lane) {
      if ((subset >> lane / 2) % 2 != 0) lanes[subset][packed++] = lane;
    }
  }
  return lanes;
}();

// Slots are loaded in pairs: Intel and AMD promise that an aligned 16-byte load is atomic on every
// processor with AVX, and promise nothing of wider ones. Like any load there, it has the order of a
// sequentially consistent one, so long as the compiler keeps it in its place.
[[gnu::target("avx2,popcnt")]] inline std::size_t gather_by_fours(const std::atomic<Word>* first,
                                                                  std::size_t count, Name* names) {
  const auto* pairs = reinterpret_cast<const volatile __m128i*>(first);
  const __m256i mask = _mm256_set1_epi64x(static_cast<std::int64_t>(name_mask));
  std::size_t found = 0;
  std::size_t slot = 0;
  for (; slot + 4 <= count; slot += 4) {
    const __m256i words = _mm256_set_m128i(pairs[slot / 2 + 1], pairs[slot / 2]);
    const __m256i signs = _mm256_slli_epi64(words, std::countl_zero(edge_present));
    const auto present = static_cast<unsigned>(_mm256_movemask_pd(_mm256_castsi256_pd(signs)));
    const auto* lanes = reinterpret_cast<const __m256i*>(packing_lanes[present].data());
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(names + found),
                        _mm256_permutevar8x32_epi32(_mm256_and_si256(words, mask), *lanes));
    found += static_cast<std::size_t>(std::popcount(present));
  }
  std::atomic_signal_fence(std::memory_order_seq_cst);
  return found + gather_one_by_one(first + slot, count - slot, names + found);
}
#endif

/// Copies the names of the present edges among `count` slots to `names`, which has room for
/// `count`, and returns how many there are. `first` is an even slot of its leaf.
template <class Atomic>
[[gnu::always_inline]] inline std::size_t gather_names(const Atomic* first, std::size_t count,
                                                       Name* names) {
#ifdef WFGRAPH_AVX2
  if constexpr (std::is_same_v<Atomic, std::atomic<Word>>) {
    if (__builtin_cpu_supports("avx2")) return gather_by_fours(first, count, names);
  }
#endif
  return gather_one_by_one(first, count, names);
}

/// The same for any table of edges. An Item is a name, or a ValuedTarget.
template <class Table, class Atomic, class Item>
[[gnu::always_inline]] inline std::size_t gather_edges(const Atomic* first, std::size_t count,
                                                       Item* items) {
  if constexpr (!Table::has_payloads) {
    return gather_names(first, count, items);
  } else {
    std::size_t found = 0;
    for (const Atomic* slot = first; slot != first + 2 * count; slot += 2) {
      const Word word = slot->load();
      target_of(items[found]) = word & name_mask;
      if constexpr (std::is_same_v<Item, ValuedTarget>) items[found].payload = slot[1].load();
      found += word / edge_present % 2;
    }
    return found;
  }
}

}  // namespace wfgraph::detail
