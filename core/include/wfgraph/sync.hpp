// How the algorithms reach shared memory. They take this policy as a template parameter, so that
// the code that is timed also runs under a deterministic scheduler and a weak-memory checker.
//
// Accesses are sequentially consistent unless they name an order, and each that does says why.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <thread>

#if !defined(__cpp_exceptions) && !defined(_CPPUNWIND)
#error "wfgraph needs exceptions: it reports a lack of memory with std::bad_alloc"
#endif

#if defined(__SANITIZE_ADDRESS__)
#define WFGRAPH_ASAN
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define WFGRAPH_ASAN
#endif
#endif

#if defined(__SANITIZE_THREAD__)
#define WFGRAPH_TSAN
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define WFGRAPH_TSAN
#endif
#endif

#ifdef WFGRAPH_ASAN
#include <sanitizer/asan_interface.h>
#endif

// Marks a member whose result must not outlive its object. Clang then warns if that is a temporary.
#if __has_cpp_attribute(clang::lifetimebound)
#define WFGRAPH_LIFETIMEBOUND [[clang::lifetimebound]]
#else
#define WFGRAPH_LIFETIMEBOUND
#endif

namespace wfgraph {

struct NativeSync {
  template <class T>
  using Atomic = std::atomic<T>;

  /// A field that is written before its node is published and only read afterwards.
  template <class T>
  using Plain = T;

  /// Pools call these as a node is freed and reused, since no allocator sees either happen.
#ifdef WFGRAPH_ASAN
  static void poison(void* node, std::size_t bytes) { __asan_poison_memory_region(node, bytes); }
  static void revive(void* node, std::size_t bytes) { __asan_unpoison_memory_region(node, bytes); }
#else
  static void poison(void* /*node*/, std::size_t /*bytes*/) {}
  static void revive(void* /*node*/, std::size_t /*bytes*/) {}
#endif
};

namespace detail {

using Word = std::uint64_t;

template <class Sync>
using AtomicWord = typename Sync::template Atomic<Word>;

inline Word address_of(const void* object) { return reinterpret_cast<Word>(object); }

/// Starts to fetch a line. Like those below, it does nothing where the compiler has no such hint.
[[gnu::always_inline]] inline void prefetch_for_read([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

/// For an address that need not be any object's.
[[gnu::always_inline]] inline void prefetch_for_read(Word address) {
  prefetch_for_read(reinterpret_cast<const void*>(address));
}

/// Starts to take a line from other cores, ahead of a CAS on it.
[[gnu::always_inline]] inline void prefetch_for_write([[maybe_unused]] const void* address) {
#if defined(__GNUC__) && defined(__x86_64__)
  // Compilers emit it only for a named processor. The braces hold AT&T's syntax, and Intel's.
  asm("prefetchw {(%0)|[%0]}" : : "r"(address));
#elif defined(__GNUC__)
  __builtin_prefetch(address, 1);
#endif
}

/// A sequentially consistent fence. ThreadSanitizer has no model of one, and GCC warns of that.
template <class Sync>
void fence() {
  if constexpr (requires { Sync::fence(); }) {
    Sync::fence();
  } else {
#ifndef WFGRAPH_TSAN
    std::atomic_thread_fence(std::memory_order_seq_cst);
#endif
  }
}

/// The pause in a spin loop. Only an update that has been refused memory ever spins.
template <class Sync>
void pause(unsigned tries) {
  if constexpr (requires { Sync::wait(tries); }) {
    Sync::wait(tries);
  } else {
    std::this_thread::yield();
  }
}

inline constexpr std::size_t cache_line = 64;

// Two lines, because adjacent-line prefetchers move them in pairs.
inline constexpr std::size_t contention_span = 2 * cache_line;

}  // namespace detail
}  // namespace wfgraph
