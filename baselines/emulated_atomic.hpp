#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <source_location>
#include <utility>

namespace graphbench {

enum class Access : std::uint8_t { read, write, read_modify_write };

/// What a model of the hardware needs to know of a write.
struct Write {
  bool is_fence = false;  // A read-modify-write, or a sequentially consistent store.
  std::source_location site;
};

/// The interface of std::atomic over a plain value, for code that runs one thread at a time.
/// `Hook::before(access, value)` is called ahead of each access, with a `Write` too if it writes.
template <class T, class Hook>
class EmulatedAtomic {
  using Order = std::memory_order;
  using Site = std::source_location;

 public:
  EmulatedAtomic() = default;
  explicit EmulatedAtomic(T value) : value_(value) {}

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

  bool compare_exchange_strong(T& expected, T desired, Site site = Site::current()) {
    const T found = update(site, [&](T old) { return old == expected ? desired : old; });
    return found == std::exchange(expected, found);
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

  T fetch_add(T operand, Site site = Site::current()) {
    return update(site, [&](T old) { return old + operand; });
  }

  T fetch_or(T operand, Site site = Site::current()) {
    return update(site, [&](T old) { return old | operand; });
  }

  T fetch_and(T operand, Site site = Site::current()) {
    return update(site, [&](T old) { return old & operand; });
  }

 private:
  template <class Change>
  T update(Site site, Change change) {
    Hook::before(Access::read_modify_write, value_, Write{true, site});
    return std::exchange(value_, change(value_));
  }

  T value_{};
};

}  // namespace graphbench
