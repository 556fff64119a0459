// The synchronisation policy under which every shared access is a point for the scheduler to switch
// at, and every use of a freed node is a fault. The simulator runs the same code, through an
// Observer.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <source_location>

#include "baselines/emulated_atomic.hpp"
#include "harness/check/scheduler/ledger.hpp"
#include "harness/check/scheduler/observer.hpp"
#include "harness/check/scheduler/scheduler.hpp"

namespace graphbench {

struct ScheduledSync {
  static constexpr int poison_byte = 0xdb;
  static constexpr std::uint64_t poison_word = 0xdbdb'dbdb'dbdb'dbdb;

  [[gnu::noinline]] static void poison(void* node, std::size_t bytes) {
    if (Ledger::installed != nullptr) Ledger::installed->free(node);
    std::memset(node, poison_byte, bytes);
  }

  [[gnu::noinline]] static void revive(void* node, std::size_t bytes) {
    if (Ledger::installed != nullptr) Ledger::installed->allocate(node, bytes);
    std::memset(node, 0, bytes);
  }

  static void reach(const void* node) {
    if (Ledger::installed != nullptr) Ledger::installed->reach(node);
  }

  // From the ledger, or else operator new, which is quick for a small graph, and which the
  // simulator takes over.
  static constexpr std::align_val_t page_alignment{4096};

  static void* map(std::size_t bytes) {
    void* pages = Ledger::installed != nullptr ? Ledger::installed->map(bytes) : nullptr;
    return std::memset(pages != nullptr ? pages : operator new(bytes, page_alignment), 0, bytes);
  }

  static void unmap(void* pages, std::size_t bytes) {
    if (Ledger::installed != nullptr) Ledger::installed->unmap(bytes);
    if (!Ledger::is_in_arena(pages)) operator delete(pages, page_alignment);
  }

  static bool try_discard(void* pages, std::size_t bytes) {
    if (Ledger::installed != nullptr) Ledger::installed->discard(pages, bytes);
    std::memset(pages, 0, bytes);
    return true;
  }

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
    if (Observer::installed != nullptr) {
      Observer::installed->read(&value);
    } else {
      Scheduler::before_access(access, &value, __builtin_return_address(0));
    }
    check_for_poison(value);
  }

  template <class T>
  [[gnu::noinline]] static void before(Access access, const T& value, Write details) {
    if (Observer::installed != nullptr) {
      Observer::installed->write(&value, details);
    } else {
      Scheduler::before_access(access, &value, __builtin_return_address(0));
    }
    check_for_poison(value);
  }

  [[gnu::noinline]] static void before_peek(const void* address) {
    if (Observer::installed != nullptr) return Observer::installed->read(address);
    Scheduler::before_access(Access::read, address, __builtin_return_address(0));
  }

  template <class T>
  using Atomic = EmulatedAtomic<T, ScheduledSync>;

  static bool compare_exchange_pair(Atomic<std::uint64_t>* pair,
                                    std::array<std::uint64_t, 2>& expected,
                                    std::array<std::uint64_t, 2> desired,
                                    std::source_location site = std::source_location::current()) {
    const bool is_done =
        Atomic<std::uint64_t>::compare_exchange_pair(pair, expected, desired, site);
    check_for_poison(expected[1]);  // The access itself has checked the first word.
    return is_done;
  }

  template <class T>
  class Plain {
   public:
    Plain& operator=(T value) {
      if (Observer::installed != nullptr) Observer::installed->write(&value_, {});
      value_ = value;
      return *this;
    }

    operator T() const {
      check_for_poison(value_);
      return peek();
    }

    T peek() const {
      if (Observer::installed != nullptr) Observer::installed->read(&value_);
      return value_;
    }

   private:
    T value_{};
  };

  class Mutex {
   public:
    void lock() {
      if (Observer::installed != nullptr) return lock_or_park(*Observer::installed);
      // The load first, or two waiters would keep waking each other with their writes.
      while (state_.load() != free || state_.exchange(held) != free) Scheduler::wait();
    }

    bool try_lock() {
      State expected = free;
      return state_.compare_exchange_strong(expected, held);
    }

    void unlock() {
      if (Observer::installed == nullptr) return state_.store(free);
      if (state_.exchange(free) == awaited) Observer::installed->wake_one(&state_);
    }

   private:
    enum State : std::uint8_t { free, held, awaited };

    // The futex protocol of the C library's mutex.
    [[gnu::noinline]] void lock_or_park(Observer& observer) {
      State expected = free;
      if (state_.compare_exchange_strong(expected, held)) return;
      while (state_.exchange(awaited) != free) {
        observer.enter_kernel();
        if (state_.load() == awaited) observer.park(&state_);
      }
    }

    Atomic<State> state_{free};
  };

  using Guarded = ScheduledSync;

  /// Scheduled accesses are sequentially consistent already.
  static void fence(std::memory_order /*order*/ = {}) {}

  static void wait(unsigned tries) {
    if (Observer::installed != nullptr) return Observer::installed->spin(tries);
    Scheduler::wait();
  }
};

}  // namespace graphbench
