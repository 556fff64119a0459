#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

namespace graphbench {

enum class Access : std::uint8_t { read, write, read_modify_write };

/// The interface of std::atomic over a plain value, for code that runs one thread at a time.
/// `Hook::before(access, value)` is called ahead of each access.
template <class T, class Hook>
class EmulatedAtomic {
  using Order = std::memory_order;

 public:
  EmulatedAtomic() = default;
  explicit EmulatedAtomic(T value) : value_(value) {}

  T load(Order /*order*/ = {}) const {
    Hook::before(Access::read, value_);
    return value_;
  }

  void store(T value, Order /*order*/ = {}) {
    Hook::before(Access::write, value_);
    value_ = value;
  }

  T exchange(T value, Order /*order*/ = {}) {
    return update([&](T) { return value; });
  }

  bool compare_exchange_strong(T& expected, T desired) {
    const T found = update([&](T old) { return old == expected ? desired : old; });
    return found == std::exchange(expected, found);
  }

  T fetch_add(T operand) {
    return update([&](T old) { return old + operand; });
  }

  T fetch_or(T operand) {
    return update([&](T old) { return old | operand; });
  }

  T fetch_and(T operand) {
    return update([&](T old) { return old & operand; });
  }

 private:
  template <class Change>
  T update(Change change) {
    Hook::before(Access::read_modify_write, value_);
    return std::exchange(value_, change(value_));
  }

  T value_{};
};

}  // namespace graphbench
