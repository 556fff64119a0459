// A CAS on two adjacent words. std::atomic has none that is sure to take no lock, and none beside
// which the words can still be read and changed one at a time.
#pragma once

#include <array>
#include <atomic>
#include <bit>

#include "../../../sync.hpp"

#ifdef WFGRAPH_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace wfgraph::detail {

using WordPair = std::array<Word, 2>;

#if defined(__GNUC__) && \
    (defined(__x86_64__) || defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_16) || defined(__aarch64__))
inline constexpr bool has_pair_cas = true;

[[gnu::always_inline]] inline bool native_pair_cas(std::atomic<Word>* pair, WordPair& expected,
                                                   WordPair desired) {
#ifdef __x86_64__
  // Compilers emit it only with a flag. The braces hold AT&T's syntax, and Intel's.
  bool has_swapped = false;
  asm volatile("lock cmpxchg16b {(%3)|[%3]}"
               : "=@ccz"(has_swapped), "+a"(expected[0]), "+d"(expected[1])
               : "r"(pair), "b"(desired[0]), "c"(desired[1])
               : "memory");
  return has_swapped;
#else
  const auto wanted = std::bit_cast<__uint128_t>(expected);
  const __uint128_t found = __sync_val_compare_and_swap(
      reinterpret_cast<__uint128_t*>(pair), wanted, std::bit_cast<__uint128_t>(desired));
  expected = std::bit_cast<WordPair>(found);
  return found == wanted;
#endif
}
#else
inline constexpr bool has_pair_cas = false;

bool native_pair_cas(std::atomic<Word>* pair, WordPair& expected, WordPair desired);
#endif

/// Strong, and sequentially consistent. `first` is aligned for both words.
template <class Sync>
[[gnu::always_inline]] inline bool compare_exchange(AtomicWord<Sync>& first, WordPair& expected,
                                                    WordPair desired) {
  if constexpr (requires { Sync::compare_exchange_pair(&first, expected, desired); }) {
    return Sync::compare_exchange_pair(&first, expected, desired);
  } else {
#ifdef WFGRAPH_TSAN
    // It cannot see the instruction, and a user's value may be a pointer that this publishes.
    for (auto* word : {&first, &first + 1}) __tsan_release(word);
    const bool has_swapped = native_pair_cas(&first, expected, desired);
    for (auto* word : {&first, &first + 1}) __tsan_acquire(word);
    return has_swapped;
#else
    return native_pair_cas(&first, expected, desired);
#endif
  }
}

template <class Sync>
[[gnu::always_inline]] inline bool compare_exchange(AtomicWord<Sync>& word, Word& expected,
                                                    Word desired) {
  return word.compare_exchange_strong(expected, desired);
}

}  // namespace wfgraph::detail
