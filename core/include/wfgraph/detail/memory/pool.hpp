// One thread's free nodes of one type, after Bonwick's magazines. An object is constructed once,
// and its memory never holds another type; whoever allocates it sets its fields.
#pragma once

#include <span>
#include <utility>

#include "arena.hpp"
#include "bag.hpp"
#include "depot.hpp"

namespace wfgraph::detail {

template <class T>
struct CarvedByItself {
  std::span<T> operator()(Arena& arena) const { return T::carve(arena); }
};

/// `Carve` makes new objects when there are no free ones.
template <class T, class Sync, class Carve = CarvedByItself<T>>
class Pool {
 public:
  Pool(Depot<Bag, Sync>& depot, BagSupply<Sync>& bags, Arena& arena, Carve carve = {})
      : stocked_(depot, 4), bags_(bags), arena_(arena), carve_(carve), loaded_(bags.take()) {}

  [[gnu::always_inline]] T* allocate() {
    if (loaded_->count == 0 && !reload()) return take_fresh();
    void* node = loaded_->items[--loaded_->count];
    Sync::revive(node, T::poisoned_bytes());
    return static_cast<T*>(node);
  }

  /// For a node that no other thread can hold.
  void give_back(T* node) {
    if (bags_.is_full(*loaded_)) stocked_.put(std::exchange(loaded_, bags_.take()));
    Sync::poison(node, T::poisoned_bytes());
    loaded_->items[loaded_->count++] = node;
  }

  void give_back(Bag* nodes) {
    for (void* node : nodes->contents()) Sync::poison(node, T::poisoned_bytes());
    stocked_.put(nodes);
  }

 private:
  [[gnu::noinline]] bool reload() {
    Bag* stocked = stocked_.take();
    if (stocked == nullptr) return false;
    bags_.put(std::exchange(loaded_, stocked));
    return true;
  }

  [[gnu::noinline]] T* take_fresh() {
    bags_.provide_for_new_node();
    if (fresh_.empty()) fresh_ = carve_(arena_);
    T* node = fresh_.data();
    fresh_ = fresh_.subspan(1);
    return node;
  }

  LocalCache<Bag, Sync> stocked_;
  BagSupply<Sync>& bags_;
  Arena& arena_;
  [[no_unique_address]] Carve carve_;
  Bag* loaded_;
  std::span<T> fresh_;
};

}  // namespace wfgraph::detail
