#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include <wfgraph/detail/hash/table/pair_cas.hpp>
#include <wfgraph/sync.hpp>

namespace graphbench {

/// While set, it is called before each shared access that this thread makes through HookedSync.
inline constinit thread_local const std::function<void()>* access_hook = nullptr;

struct HookedAccess {
  const void* word = nullptr;
  bool is_swap = false;
};

/// For the hook: the access that it precedes.
inline constinit thread_local HookedAccess next_access;

/// The CASes that this thread has lost.
inline constinit thread_local std::uint64_t lost_swaps = 0;

[[gnu::noinline, gnu::cold]] inline void call_access_hook(HookedAccess access) {
  next_access = access;
  (*access_hook)();
}

/// Real atomics and real pages, with `access_hook` ahead of each access.
struct HookedSync : wfgraph::NativeSync {
  template <class T>
  class Atomic {
   public:
    Atomic() = default;
    explicit Atomic(T value) : value_(value) {}

    T load(auto... order) const { return hooked(value_).load(order...); }
    void store(T value, auto... order) { hooked(value_).store(value, order...); }
    T exchange(T value, auto... order) { return hooked(value_).exchange(value, order...); }
    T fetch_add(T operand, auto... order) { return hooked(value_).fetch_add(operand, order...); }
    T fetch_or(T operand, auto... order) { return hooked(value_).fetch_or(operand, order...); }
    T fetch_and(T operand, auto... order) { return hooked(value_).fetch_and(operand, order...); }

    bool compare_exchange_strong(T& expected, T desired, auto... order) {
      if (hooked(value_, true).compare_exchange_strong(expected, desired, order...)) return true;
      ++lost_swaps;
      return false;
    }

   private:
    friend HookedSync;

    static auto& hooked(auto& value, bool is_swap = false) {
      if (access_hook != nullptr) call_access_hook({&value, is_swap});
      return value;
    }

    std::atomic<T> value_{};
  };

  using WordPair = wfgraph::detail::WordPair;

  static bool compare_exchange_pair(Atomic<std::uint64_t>* pair, WordPair& expected,
                                    WordPair desired) {
    return wfgraph::detail::native_pair_cas(&pair->hooked(pair->value_, true), expected, desired);
  }
};

}  // namespace graphbench
