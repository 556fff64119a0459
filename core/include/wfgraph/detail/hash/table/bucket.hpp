// Passes over the slots of other edges in a bucket, with no branch on each.
//
// A slot never changes its key, so "taken by another" stays true however long ago it was read. The
// search goes on from the first slot that is left, with ordinary loads, and so rests on nothing
// else here. That is why a Sync policy with atomics of its own can skip none, and still check the
// search.
#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "anchor.hpp"

// ThreadSanitizer would not know that the vector loads are atomic.
#if defined(__x86_64__) && !defined(WFGRAPH_TSAN)
#define WFGRAPH_SSE2
#include <emmintrin.h>
#endif

namespace wfgraph::detail {

/// The upper half of a name: where its anchor is. It is never zero, since a page starts with its
/// header.
constexpr std::uint32_t place_of(Word slot) { return static_cast<std::uint32_t>(slot >> 32); }

template <std::size_t slot_words = 1>
std::atomic<Word>* skip_one_by_one(std::atomic<Word>* bucket, const std::atomic<Word>* end,
                                   Name name) {
  const std::size_t words = std::min<std::size_t>(
      words_per_line, address_of(end) / sizeof(Word) - address_of(bucket) / sizeof(Word));
  unsigned stops = 1U << words;
  for (std::size_t word = 0; word < words; word += slot_words) {
    const std::uint32_t place = place_of(bucket[word].load());
    stops |= (unsigned{place == 0} | unsigned{place == place_of(name)}) << word;
  }
  return bucket + std::countr_zero(stops);
}

#ifdef WFGRAPH_SSE2
[[gnu::always_inline]] inline std::atomic<Word>* skip_at_once(std::atomic<Word>* line, Name name) {
  const auto* pairs = reinterpret_cast<const volatile __m128*>(line);
  constexpr int upper_halves = _MM_SHUFFLE(3, 1, 3, 1);
  const __m128i first = _mm_castps_si128(_mm_shuffle_ps(pairs[0], pairs[1], upper_halves));
  const __m128i last = _mm_castps_si128(_mm_shuffle_ps(pairs[2], pairs[3], upper_halves));
  const __m128i own = _mm_set1_epi32(static_cast<int>(place_of(name)));
  // Packing saturates, so each slot's 16 bits are zero only if its 32 were.
  const __m128i is_empty = _mm_cmpeq_epi16(_mm_packs_epi32(first, last), _mm_setzero_si128());
  const __m128i is_own = _mm_packs_epi32(_mm_cmpeq_epi32(first, own), _mm_cmpeq_epi32(last, own));
  const auto stops = static_cast<unsigned>(_mm_movemask_epi8(_mm_or_si128(is_empty, is_own)));
  // The mask has two bits for a slot.
  const auto half_words = static_cast<unsigned>(std::countr_zero(stops | 1U << 16));
  return reinterpret_cast<std::atomic<Word>*>(address_of(line) + half_words * (sizeof(Word) / 2));
}

/// The same for four slots with payloads.
[[gnu::always_inline]] inline std::atomic<Word>* skip_pairs_at_once(std::atomic<Word>* line,
                                                                    Name name) {
  const auto* slots = reinterpret_cast<const volatile __m128i*>(line);
  const __m128i places = _mm_unpackhi_epi64(_mm_unpacklo_epi32(slots[0], slots[1]),
                                            _mm_unpacklo_epi32(slots[2], slots[3]));
  const __m128i own = _mm_set1_epi32(static_cast<int>(place_of(name)));
  const __m128i is_stop =
      _mm_or_si128(_mm_cmpeq_epi32(places, _mm_setzero_si128()), _mm_cmpeq_epi32(places, own));
  const auto stops = static_cast<unsigned>(_mm_movemask_ps(_mm_castsi128_ps(is_stop)));
  return line + 2 * static_cast<std::size_t>(std::countr_zero(stops | 1U << 4));
}
#endif

/// The first slot from `bucket` on that is not sure to hold another name. It looks no further than
/// the bucket's cache line, and may run past `end`, where the leaf's slots end.
template <std::size_t slot_words = 1, class Atomic>
[[gnu::always_inline]] inline Atomic* skip_others(Atomic* bucket,
                                                  [[maybe_unused]] const Atomic* end,
                                                  [[maybe_unused]] Name name) {
  if constexpr (std::is_same_v<Atomic, std::atomic<Word>>) {
#ifdef WFGRAPH_SSE2
    return slot_words == 1 ? skip_at_once(bucket, name) : skip_pairs_at_once(bucket, name);
#else
    return skip_one_by_one<slot_words>(bucket, end, name);
#endif
  } else {
    return bucket;
  }
}

}  // namespace wfgraph::detail
