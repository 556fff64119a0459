#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <source_location>
#include <type_traits>
#include <utility>

#ifndef __cpp_lib_source_location
#error "graphbench's harness needs std::source_location: use GCC 12, Clang 16 or a later one"
#endif

namespace graphbench {

enum class Access : std::uint8_t { read, write, read_modify_write };

/// What a model of the hardware needs to know of a write.
struct Write {
  bool is_fence = false;  // A read-modify-write, or a sequentially consistent store.
  std::source_location site;
};

/// The interface of std::atomic over a plain value, for code that runs one thread at a time. So
/// every access is sequentially consistent, whatever order it names.
/// `Hook::before(access, value)` is called ahead of each access, with a `Write` too if it writes.
template <class T, class Hook>
class EmulatedAtomic {
  using Order = std::memory_order;
  using Site = std::source_location;

 public:
  using value_type = T;
  using difference_type = std::conditional_t<std::is_pointer_v<T>, std::ptrdiff_t, T>;

  static constexpr bool is_always_lock_free = std::atomic<T>::is_always_lock_free;
  bool is_lock_free() const { return is_always_lock_free; }

  EmulatedAtomic() = default;
  constexpr EmulatedAtomic(T value) : value_(value) {}

  T load(Order /*order*/ = {}) const {
    Hook::before(Access::read, value_);
    return value_;
  }

  /// For a word that may have been freed.
  T peek() const
    requires requires(const void* address) { Hook::before_peek(address); }
  {
    Hook::before_peek(&value_);
    return value_;
  }

  void store(T value, Order order = Order::seq_cst, Site site = Site::current()) {
    Hook::before(Access::write, value_, Write{order == Order::seq_cst, site});
    value_ = value;
  }

  T exchange(T value, Order /*order*/ = {}, Site site = Site::current()) {
    return update(site, [&](T) { return value; });
  }

  bool compare_exchange_strong(T& expected, T desired, Order /*success*/ = {},
                               Order /*failure*/ = {}, Site site = Site::current()) {
    const T found =
        update(site, [&](T old) { return have_same_bits(old, expected) ? desired : old; });
    if (have_same_bits(found, expected)) return true;
    // Only on failure: `expected` is often a field of the node that a success has published.
    expected = found;
    return false;
  }

  /// It never fails spuriously.
  bool compare_exchange_weak(T& expected, T desired, Order success = {}, Order failure = {},
                             Site site = Site::current()) {
    return compare_exchange_strong(expected, desired, success, failure, site);
  }

  /// One access, at the address of the first of two adjacent atomics.
  static bool compare_exchange_pair(EmulatedAtomic* pair, std::array<T, 2>& expected,
                                    std::array<T, 2> desired, Site site) {
    Hook::before(Access::read_modify_write, pair[0].value_, Write{true, site});
    const std::array<T, 2> found = {pair[0].value_, pair[1].value_};
    if (found != std::exchange(expected, found)) return false;
    pair[0].value_ = desired[0];
    pair[1].value_ = desired[1];
    return true;
  }

  T fetch_add(difference_type operand, Order /*order*/ = {}, Site site = Site::current()) {
    return update(site, [&](T old) { return plus(old, operand); });
  }

  T fetch_sub(difference_type operand, Order /*order*/ = {}, Site site = Site::current()) {
    return update(site, [&](T old) { return minus(old, operand); });
  }

  T fetch_or(T operand, Order /*order*/ = {}, Site site = Site::current()) {
    return update(site, [&](T old) { return static_cast<T>(old | operand); });
  }

  T fetch_and(T operand, Order /*order*/ = {}, Site site = Site::current()) {
    return update(site, [&](T old) { return static_cast<T>(old & operand); });
  }

  T fetch_xor(T operand, Order /*order*/ = {}, Site site = Site::current()) {
    return update(site, [&](T old) { return static_cast<T>(old ^ operand); });
  }

  /// It spins, so nobody needs to be notified.
  void wait(T old, Order order = {}) const {
    for (unsigned tries = 0; have_same_bits(load(order), old); ++tries) Hook::wait(tries);
  }

  void notify_one() {}
  void notify_all() {}

  operator T() const { return load(); }

  T operator=(T value) {
    store(value);
    return value;
  }

  T operator+=(difference_type operand) { return plus(fetch_add(operand), operand); }
  T operator-=(difference_type operand) { return minus(fetch_sub(operand), operand); }
  T operator|=(T operand) { return static_cast<T>(fetch_or(operand) | operand); }
  T operator&=(T operand) { return static_cast<T>(fetch_and(operand) & operand); }
  T operator^=(T operand) { return static_cast<T>(fetch_xor(operand) ^ operand); }
  T operator++() { return *this += 1; }
  T operator--() { return *this -= 1; }
  T operator++(int) { return fetch_add(1); }
  T operator--(int) { return fetch_sub(1); }

 private:
  template <class Change>
  T update(Site site, Change change) {
    Hook::before(Access::read_modify_write, value_, Write{true, site});
    return std::exchange(value_, change(value_));
  }

  // As the hardware compares: a tagged pointer needs no operator==, and NaN equals itself.
  static bool have_same_bits(T a, T b) {
    if constexpr (std::is_integral_v<T> || std::is_pointer_v<T>) {
      return a == b;
    } else {
#if __has_builtin(__builtin_clear_padding)
      __builtin_clear_padding(&a);
      __builtin_clear_padding(&b);
#endif
      // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison)
      return std::memcmp(&a, &b, sizeof a) == 0;
    }
  }

  // An atomic integer wraps around even if it is signed.
  static T plus(T value, difference_type operand) {
    if constexpr (!std::is_integral_v<T>) {
      return value + operand;
    } else {
      __builtin_add_overflow(value, operand, &value);
      return value;
    }
  }

  static T minus(T value, difference_type operand) {
    if constexpr (!std::is_integral_v<T>) {
      return value - operand;
    } else {
      __builtin_sub_overflow(value, operand, &value);
      return value;
    }
  }

  T value_{};
};

}  // namespace graphbench
