// One thread's retired nodes of one type, waiting out their grace period.
//
// Bags that a thread cannot see to, because it is leaving or has too much to do, queue in a shared
// depot. Any thread that keeps up with its own garbage adopts them. Each stripe is a queue, so
// bags that have expired are not buried under new ones.
#pragma once

#include <cstddef>
#include <new>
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

  /// An operation that has taken effect must not throw. So if there is no memory for another bag,
  /// the node is not reused.
  [[gnu::always_inline]] void add(void* node) noexcept {
    if (bags_.is_full(*open_) && !try_seal()) return;
    open_->items[open_->count++] = node;
  }

  /// Call once a round of maintenance. Keeps a slow trickle of garbage from waiting for a full bag,
  /// and adopts the bags that are to be had at once, up to about `most_nodes` nodes.
  void maintain(std::size_t most_nodes) {
    if (bags_.is_full(*open_) || (open_->count != 0 && ++open_age_ >= longest_open_age)) try_seal();
    if (sealed_ >= few_bags && has_expired()) return;
    for (std::size_t nodes = 0; nodes < most_nodes;) {
      Bag* bag = abandoned_.try_pop(pop_turn_, 1);
      if (bag == nullptr) return;
      if (!is_expired(*bag)) return sealed_ < few_bags ? append(bag) : abandon(bag);
      nodes += bag->count;
      prepend(bag);
    }
  }

  /// How many bags a round should free: more than have been filled or adopted since the last one,
  /// for a single walk may purge any number of nodes.
  std::size_t take_quota() { return few_bags + std::exchange(newly_sealed_, 0); }

  bool has_expired() const { return oldest_ != nullptr && is_expired(*oldest_); }

  Bag* take_oldest() {
    --sealed_;
    return std::exchange(oldest_, oldest_->next);
  }

  bool try_abandon_oldest() {
    if (oldest_ == nullptr) return false;
    const std::size_t before = sealed_;
    abandon(take_oldest());
    return sealed_ < before;
  }

  /// Leaves the newest nodes to whichever thread has time for them.
  void abandon_open() noexcept {
    if (Bag* bag = open_->count != 0 ? try_close() : nullptr) abandon(bag);
  }

  /// For a thread that leaves. A few bags stay with the slot: short-lived threads that passed on
  /// everything, even what they had just adopted, would never get to free any of it.
  void abandon_most() noexcept {
    while (sealed_ > few_bags && try_abandon_oldest()) {
    }
  }

 private:
  static constexpr unsigned longest_open_age = 64;
  static constexpr std::size_t few_bags = 4;

  [[gnu::noinline]] bool try_seal() noexcept {
    Bag* bag = try_close();
    if (bag == nullptr) return false;
    append(bag);
    ++newly_sealed_;
    return true;
  }

  Bag* try_close() noexcept {
    try {
      Bag* bag = std::exchange(open_, bags_.take());
      bag->sealed_in_epoch = epochs_.current();
      open_age_ = 0;
      return bag;
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
  }

  bool is_expired(const Bag& bag) const {
    return bag.sealed_in_epoch + Epochs<Sync>::grace <= epochs_.current();
  }

  // Unless the depot is busy.
  void abandon(Bag* bag) {
    if (!abandoned_.try_push(bag, push_turn_, End::back)) append(bag);
  }

  void prepend(Bag* expired) {
    if (oldest_ == nullptr) newest_ = expired;
    expired->next = std::exchange(oldest_, expired);
    ++sealed_;
    ++newly_sealed_;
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
  std::size_t newly_sealed_ = 0;
  unsigned open_age_ = 0;
  // Apart, or the pushes could keep landing on just the stripes that the pops pass over.
  unsigned push_turn_ = 0;
  unsigned pop_turn_ = 0;
};

}  // namespace wfgraph::detail
