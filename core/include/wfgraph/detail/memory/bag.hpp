#pragma once

#include <cstdint>
#include <span>

#include "../../options.hpp"
#include "arena.hpp"
#include "depot.hpp"

namespace wfgraph::detail {

/// A batch of nodes of one type. It is filled with retired nodes, waits out their grace period,
/// and then serves as it is to allocate from: freeing touches no node.
struct Bag {
  Bag* next = nullptr;
  std::uint64_t sealed_in_epoch = 0;
  std::size_t count = 0;
  void* items[Tuning::max_bag_size];

  std::span<void* const> contents() const { return {items, count}; }
};

/// One thread's empty bags.
template <class Sync>
class BagSupply {
 public:
  BagSupply(Depot<Bag, Sync>& depot, Arena& arena, unsigned bag_size)
      : spares_(depot, 8), arena_(arena), bag_size_(bag_size) {}

  bool is_full(const Bag& bag) const { return bag.count == bag_size_; }

  Bag* take() {
    Bag* bag = spares_.take();
    return bag != nullptr ? bag : arena_.create<Bag>(1).data();
  }

  void put(Bag* empty) { spares_.put(empty); }

  /// Call before making a node. Its share of a bag is set aside now, so that it can still be freed
  /// once the system has no memory left.
  void provide_for_new_node() {
    if (provided_ == 0) {
      put(arena_.create<Bag>(1).data());
      provided_ = Tuning::max_bag_size;
    }
    --provided_;
  }

 private:
  LocalCache<Bag, Sync> spares_;
  Arena& arena_;
  unsigned bag_size_;
  unsigned provided_ = 0;
};

}  // namespace wfgraph::detail
