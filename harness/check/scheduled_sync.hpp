// The synchronisation policy under which every shared access is a point for the scheduler to switch
// at, and every use of a freed node is a fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "baselines/emulated_atomic.hpp"
#include "harness/check/scheduler.hpp"

namespace graphbench {

struct ScheduledSync {
  static constexpr int poison_byte = 0xdb;
  static constexpr std::uint64_t poison_word = 0xdbdb'dbdb'dbdb'dbdb;

  static void poison(void* node, std::size_t bytes) { std::memset(node, poison_byte, bytes); }
  static void revive(void* node, std::size_t bytes) { std::memset(node, 0, bytes); }

  template <class T>
  static void check_for_poison(const T& value) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
    if constexpr (sizeof(T) == sizeof poison_word) {
      if (__builtin_bit_cast(std::uint64_t, value) == poison_word) {
        Scheduler::report_fault("a freed node was used");
      }
    }
  }

  // Not inlined, to keep down the time that the registry takes to compile.
  template <class T>
  [[gnu::noinline]] static void before(Access access, const T& value) {
    Scheduler::before_access(access, &value);
    check_for_poison(value);
  }

  template <class T>
  using Atomic = EmulatedAtomic<T, ScheduledSync>;

  template <class T>
  class Plain {
   public:
    Plain& operator=(T value) {
      value_ = value;
      return *this;
    }

    operator T() const {
      check_for_poison(value_);
      return value_;
    }

   private:
    T value_{};
  };

  class Mutex {
   public:
    void lock() {
      // The load first, or two waiters would keep waking each other with their writes.
      while (is_held_.load() || is_held_.exchange(true)) Scheduler::wait();
    }
    void unlock() { is_held_.store(false); }

   private:
    Atomic<bool> is_held_{false};
  };

  using Guarded = ScheduledSync;

  static void wait(unsigned /*tries*/) { Scheduler::wait(); }
};

}  // namespace graphbench
