// One thread's retired nodes of one type, waiting out their grace period.
//
// Bags that a thread cannot see to, because it is leaving or has too much to do, go to a shared
// depot, and threads with little garbage of their own adopt them.
#pragma once

#include <cstddef>
#include <utility>

#include "bag.hpp"
#include "depot.hpp"
#include "epochs.hpp"

namespace wfgraph::detail {

template <class Sync>
class Limbo {
 public:
  Limbo(Depot<Bag, Sync>& abandoned, BagSupply<Sync>& bags, const Epochs<Sync>& epochs)
      : abandoned_(abandoned), bags_(bags), epochs_(epochs), open_(bags.take()) {}

  std::size_t sealed_bags() const { return sealed_; }

  [[gnu::always_inline]] void add(void* node) {
    if (bags_.is_full(*open_)) seal();
    open_->items[open_->count++] = node;
  }

  /// Call once a round of chores. Keeps a slow trickle of garbage from waiting for a full bag.
  void tend() {
    if (bags_.is_full(*open_) || (open_->count != 0 && ++open_age_ == longest_open_age)) seal();
    if (sealed_ >= few_bags) return;
    if (Bag* adopted = abandoned_.try_pop(turn_, 1)) append(adopted);
  }

  bool has_expired() const {
    return oldest_ != nullptr &&
           oldest_->sealed_in_epoch + Epochs<Sync>::grace <= epochs_.current();
  }

  Bag* take_oldest() {
    --sealed_;
    return std::exchange(oldest_, oldest_->next);
  }

  bool try_abandon_oldest() {
    if (oldest_ == nullptr) return false;
    Bag* bag = take_oldest();
    if (abandoned_.try_push(bag, turn_)) return true;
    append(bag);
    return false;
  }

  /// Leaves the newest nodes to whichever thread has time for them.
  void abandon_open() {
    if (open_->count == 0) return;
    Bag* bag = close();
    if (!abandoned_.try_push(bag, turn_)) append(bag);
  }

  /// The open bag, and any that a busy depot refuses, stay with the slot for its next thread.
  void abandon_all() noexcept {
    while (try_abandon_oldest()) {
    }
  }

 private:
  static constexpr unsigned longest_open_age = 64;
  static constexpr std::size_t few_bags = 4;

  [[gnu::noinline]] void seal() { append(close()); }

  Bag* close() {
    Bag* bag = std::exchange(open_, bags_.take());
    bag->sealed_in_epoch = epochs_.current();
    open_age_ = 0;
    return bag;
  }

  void append(Bag* bag) {
    bag->next = nullptr;
    (oldest_ != nullptr ? newest_->next : oldest_) = bag;
    newest_ = bag;
    ++sealed_;
  }

  Depot<Bag, Sync>& abandoned_;
  BagSupply<Sync>& bags_;
  const Epochs<Sync>& epochs_;
  Bag* open_;
  Bag* oldest_ = nullptr;
  Bag* newest_ = nullptr;
  std::size_t sealed_ = 0;
  unsigned open_age_ = 0;
  unsigned turn_ = 0;
};

}  // namespace wfgraph::detail
