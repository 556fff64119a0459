// wfgraph's synchronisation policy, with what locks need besides.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include <wfgraph/sync.hpp>

#include "baselines/emulated_atomic.hpp"

namespace graphbench {

/// For data that only one thread can reach at a time.
struct Unsynchronised : wfgraph::NativeSync {
  struct NoHook {
    template <class T>
    static void before(Access /*access*/, const T& /*value*/, Write /*details*/ = {}) {}
  };

  template <class T>
  using Atomic = EmulatedAtomic<T, NoHook>;
};

/// Real threads.
struct ThreadSync : wfgraph::NativeSync {
  using Mutex = std::mutex;

  /// The policy for data behind a Mutex.
  using Guarded = Unsynchronised;

  /// ThreadSanitizer has no model of a fence, and GCC warns of that.
  static void fence([[maybe_unused]] std::memory_order order = std::memory_order_seq_cst) {
#ifndef WFGRAPH_TSAN
    std::atomic_thread_fence(order);
#endif
  }

  static constexpr unsigned spins_before_yield = 64;

  /// Call after finding a spin lock taken `tries` times. It soon yields, because with more threads
  /// than CPUs the holder may be waiting for this very CPU.
  static void wait(unsigned tries) {
    if (tries >= spins_before_yield) return std::this_thread::yield();
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
  }
};

}  // namespace graphbench
