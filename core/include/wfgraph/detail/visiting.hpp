// What traversals share. A traversal gathers keys while it is pinned, and calls its visitor only
// afterwards. So a visitor can sleep, throw or use the handle, and holds up nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include "../sync.hpp"
#include "../types.hpp"
#include "edge_value.hpp"

namespace wfgraph::detail {

/// Calls a user's visitor, and returns whether to go on.
template <class Visit, class... Arguments>
[[gnu::always_inline]] inline bool call_visitor(Visit& visit, Arguments... arguments) {
  using Result = decltype(visit(std::move(arguments)...));
  if constexpr (std::is_same_v<std::remove_cvref_t<Result>, Control>) {
    return visit(std::move(arguments)...) == Control::proceed;
  } else {
    static_cast<void>(visit(std::move(arguments)...));
    return true;
  }
}

/// An edge on its way to a visitor. Where the value is not wanted, a plain Word stands for it.
struct ValuedTarget {
  Word target;  // A name at first, and then a key.
  Word payload;
};

inline Word& target_of(Word& item) { return item; }
inline Word& target_of(ValuedTarget& item) { return item.target; }

/// Calls `visit(target)`, or `visit(target, Value)` if the item has one. Returns whether to go on.
template <class Value, class Item, class Visit>
[[gnu::always_inline]] inline bool visit_edge(Visit& visit, auto target, Item item) {
  if constexpr (std::is_same_v<Item, ValuedTarget>) {
    return call_visitor(visit, target, from_payload<Value>(item.payload));
  } else {
    return call_visitor(visit, target);
  }
}

/// The same for each of `items`, whose targets are keys.
template <class Value, class Item, class Visit>
[[gnu::always_inline]] inline bool visit_each(std::span<Item> items, Visit& visit) {
  for (Item item : items) {
    if (!visit_edge<Value>(visit, static_cast<Key>(target_of(item)), item)) return false;
  }
  return true;
}

/// A vector that allocates only when it outgrows a few items. Visitors may recurse, so it
/// takes no more of the stack than that.
template <class Item>
class Buffer {
 public:
  Buffer() = default;  // NOLINT(cppcoreguidelines-pro-type-member-init): written before read.
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  std::span<Item> items() const { return {data_, size_}; }
  std::size_t size() const { return size_; }

  /// Makes room for `count` more items, and returns where they go. Follow it with `resize`.
  Item* room_for(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]] {
      grow(size_ + count);
    }
    return data_ + size_;
  }

  void resize(std::size_t size) { size_ = size; }

  void push_back(Item item) {
    *room_for(1) = item;
    ++size_;
  }

 private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    const std::size_t capacity = std::max(needed, 2 * capacity_);
    auto larger = std::make_unique_for_overwrite<Item[]>(capacity);
    std::ranges::copy(items(), larger.get());
    spilled_ = std::move(larger);
    data_ = spilled_.get();
    capacity_ = capacity;
  }

  std::array<Item, 16> local_;
  std::unique_ptr<Item[]> spilled_;
  Item* data_ = local_.data();
  std::size_t size_ = 0;
  std::size_t capacity_ = local_.size();
};

}  // namespace wfgraph::detail
