// How pages and garbage pass between threads, so that one that only removes feeds one that adds.
//
// A depot is a few lists, called stripes, each behind a lock that is tried once and never waited
// for. A thread that finds every lock taken keeps its item, or takes fresh memory. That is
// wait-free, and has none of a lock-free stack's ABA problem.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "../../sync.hpp"

namespace wfgraph::detail {

enum class End : bool { front, back };

/// The base of whatever can be in a depot.
template <class Item, class Sync>
struct DepotLinks {
  Item* next = nullptr;
  Item* previous = nullptr;
  // The stripe that holds this item, or null. Written only under that stripe's lock.
  typename Sync::template Atomic<const void*> stripe{nullptr};
};

template <class Item, class Sync>
class alignas(cache_line) Depot {
  static constexpr auto relaxed = std::memory_order_relaxed;

 public:
  /// May lag behind the pushes and pops in progress.
  std::int64_t size() const { return size_.load(relaxed); }

  /// `turn` is the caller's count of tries, and picks the stripe, so that items spread out.
  bool try_push(Item* item, End end, unsigned& turn) {
    for (unsigned tries = 0; tries < stripe_count; ++tries) {
      Stripe& stripe = stripes_[turn++ % stripe_count];
      if (!stripe.try_lock()) continue;
      stripe.link(item, end);
      stripe.unlock();
      size_.fetch_add(1);
      return true;
    }
    return false;
  }

  Item* try_pop(End end, unsigned& turn) {
    if (size() <= 0) return nullptr;
    for (unsigned tries = 0; tries < stripe_count; ++tries) {
      Stripe& stripe = stripes_[turn++ % stripe_count];
      if (!stripe.has_items.load(relaxed) || !stripe.try_lock()) continue;
      Item* item = end == End::front ? stripe.first : stripe.last;
      if (take_and_unlock(stripe, item)) return item;
    }
    return nullptr;
  }

  /// Takes `item` out if it is here and `is_wanted()`, which is asked under the lock.
  template <class IsWanted>
  bool try_remove(Item* item, IsWanted is_wanted) {
    const void* holder = item->stripe.load(relaxed);
    for (Stripe& stripe : stripes_) {
      if (&stripe != holder || !stripe.try_lock()) continue;
      const bool takes = item->stripe.load(relaxed) == holder && is_wanted();
      return take_and_unlock(stripe, takes ? item : nullptr);
    }
    return false;
  }

 private:
  static constexpr unsigned stripe_count = 8;

  // The relaxed words are exact under the lock, and only hints outside it.
  struct Stripe {
    // Acquire: pairs with the release in `unlock`, and so takes over the items and their contents.
    bool try_lock() { return !is_locked.exchange(true, std::memory_order_acquire); }

    void unlock() {
      has_items.store(first != nullptr, relaxed);
      is_locked.store(false, std::memory_order_release);
    }

    void link(Item* item, End end) {
      item->previous = end == End::front ? nullptr : last;
      item->next = end == End::front ? first : nullptr;
      (item->previous != nullptr ? item->previous->next : first) = item;
      (item->next != nullptr ? item->next->previous : last) = item;
      item->stripe.store(this, relaxed);
    }

    void unlink(Item* item) {
      (item->previous != nullptr ? item->previous->next : first) = item->next;
      (item->next != nullptr ? item->next->previous : last) = item->previous;
      item->stripe.store(nullptr, relaxed);
    }

    Item* first = nullptr;
    Item* last = nullptr;
    typename Sync::template Atomic<bool> is_locked{false};
    typename Sync::template Atomic<bool> has_items{false};
  };

  bool take_and_unlock(Stripe& stripe, Item* item) {
    if (item != nullptr) stripe.unlink(item);
    stripe.unlock();
    if (item != nullptr) size_.fetch_add(-1);
    return item != nullptr;
  }

  typename Sync::template Atomic<std::int64_t> size_{0};
  std::array<Stripe, stripe_count> stripes_;
};

/// One thread's access to a depot. It keeps an item that no stripe could take, and uses it first.
template <class Item, class Sync>
class DepotClient {
 public:
  explicit DepotClient(Depot<Item, Sync>& depot) : depot_(depot) {}

  Depot<Item, Sync>& depot() const { return depot_; }
  std::int64_t size() const { return depot_.size() + (kept_ != nullptr ? 1 : 0); }

  void put(Item* item, End end = End::back) {
    if (!depot_.try_push(item, end, push_turn_)) item->next = std::exchange(kept_, item);
  }

  /// Null if there is none to be had.
  Item* take(End end = End::front) {
    return kept_ != nullptr ? std::exchange(kept_, kept_->next) : depot_.try_pop(end, pop_turn_);
  }

 private:
  Depot<Item, Sync>& depot_;
  Item* kept_ = nullptr;
  // Two counters: with one, pushes could keep landing on just the stripes that pops pass over.
  unsigned push_turn_ = 0;
  unsigned pop_turn_ = 0;
};

}  // namespace wfgraph::detail
