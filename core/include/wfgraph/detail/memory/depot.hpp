// How memory passes between threads, so that one that only removes feeds one that only adds.
//
// A depot is a few lists, each behind a flag that is tried once and never waited for. A thread
// that finds every flag taken keeps its item, or takes fresh memory. That is wait-free, and has
// none of a lock-free stack's ABA problem. Items are linked through their member `next`.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <utility>

#include "../../sync.hpp"

namespace wfgraph::detail {

/// Items are always taken from the front.
enum class End : bool { front, back };

template <class Item, class Sync>
class alignas(cache_line) Depot {
 public:
  static constexpr unsigned stripe_count = 8;

  /// `turn` is the caller's own. It rotates, so that no stripe comes to hold everything.
  bool try_push(Item* item, unsigned& turn, End end = End::front) {
    for (unsigned tries = 0; tries < stripe_count; ++tries) {
      Stripe& stripe = stripes_[turn++ % stripe_count];
      if (!stripe.try_enter()) continue;
      stripe.leave(stripe.link(item, end));
      return true;
    }
    return false;
  }

  Item* try_pop(unsigned& turn, unsigned stripes_to_try = stripe_count) {
    for (unsigned tries = 0; tries < stripes_to_try; ++tries) {
      Stripe& stripe = stripes_[turn++ % stripe_count];
      if (stripe.peek() == nullptr || !stripe.try_enter()) continue;
      Item* item = stripe.peek();
      stripe.leave(item != nullptr ? item->next : nullptr);
      if (item != nullptr) return item;
    }
    return nullptr;
  }

 private:
  class Stripe {
   public:
    // Acquire: pairs with the release in `leave`, and so takes over the items and their contents.
    bool try_enter() { return !busy_.exchange(true, std::memory_order_acquire); }

    // Relaxed: exact between `try_enter` and `leave`, and only a hint elsewhere.
    Item* peek() const { return top_.load(std::memory_order_relaxed); }

    // Returns the new top.
    Item* link(Item* item, End end) {
      Item* top = peek();
      item->next = end == End::front ? top : nullptr;
      if (top == nullptr) return bottom_ = item;
      if (end == End::front) return item;
      std::exchange(bottom_, item)->next = item;
      return top;
    }

    void leave(Item* top) {
      top_.store(top, std::memory_order_relaxed);
      busy_.store(false, std::memory_order_release);
    }

   private:
    typename Sync::template Atomic<Item*> top_{nullptr};
    typename Sync::template Atomic<bool> busy_{false};
    Item* bottom_ = nullptr;
  };

  std::array<Stripe, stripe_count> stripes_;
};

/// One thread's few items in front of a depot.
template <class Item, class Sync>
class LocalCache {
 public:
  LocalCache() = default;
  LocalCache(Depot<Item, Sync>& depot, std::size_t keep) : depot_(&depot), keep_(keep) {}

  void put(Item* item) {
    if (count_ >= keep_ && depot_->try_push(item, turn_)) return;
    item->next = top_;
    top_ = item;
    ++count_;
  }

  /// Null if there is none to be had.
  Item* take() {
    Item* item = top_;
    if (item == nullptr) return depot_->try_pop(turn_);
    top_ = item->next;
    --count_;
    return item;
  }

 private:
  Depot<Item, Sync>* depot_ = nullptr;
  Item* top_ = nullptr;
  std::size_t count_ = 0;
  std::size_t keep_ = 0;
  unsigned turn_ = 0;
};

}  // namespace wfgraph::detail
