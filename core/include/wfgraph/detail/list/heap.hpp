// A list graph's memory as one thread sees it: allocate, retire, and a bounded round of collection.
//
//   arena -> pool -> in use -> limbo -> (dismantler) -> pool
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <tuple>

#include "../../options.hpp"
#include "../memory/arena.hpp"
#include "../memory/epochs.hpp"
#include "../memory/limbo.hpp"
#include "../memory/pool.hpp"
#include "descriptor.hpp"
#include "dismantler.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"

namespace wfgraph::detail {

template <class SyncPolicy>
class ListHeap {
 public:
  using Sync = SyncPolicy;

  struct Depots {
    Depot<Bag, Sync> free;
    Depot<Bag, Sync> abandoned;
  };

  /// What the heaps of one graph have in common.
  struct Shared {
    explicit Shared(const Slots<Sync>& slots) : epochs(slots) {}

    Epochs<Sync> epochs;
    Depots vertices, edges, descriptors;
    Depot<Bag, Sync> empty_bags;
    std::atomic<std::size_t> reserved_bytes{0};
  };

  ListHeap(Shared& shared, const Options& options)
      : epochs_(shared.epochs),
        reclaims_(options.reclaim == Reclaim::epoch),
        steps_per_round_(std::size_t{steps_per_update} * options.tuning.chore_period),
        adoptions_per_round_(std::size_t{adoptions_per_update} * options.tuning.chore_period),
        arena_(shared.reserved_bytes),
        bags_(shared.empty_bags, arena_, options.tuning.bag_size),
        vertices_(shared.vertices, *this),
        edges_(shared.edges, *this),
        descriptors_(shared.descriptors, *this) {}

  template <class T, class... Fields>
  [[gnu::always_inline]] T* create(Fields... fields) {
    T* object = cycle<T>().pool.allocate();
    object->initialise(fields...);
    return object;
  }

  /// For an object that was never published.
  template <class T>
  void give_back(T* object) {
    cycle<T>().pool.give_back(object);
  }

  /// For an object that can no longer be reached, though other threads may still hold it.
  template <class T>
  [[gnu::always_inline]] void retire(T* object) {
    if (reclaims_) cycle<T>().limbo.add(object);
  }

  [[gnu::always_inline]] void retire(Vertex<Sync>* vertex) {
    if (!reclaims_) return;
    vertex->body().generation.fetch_add(1);
    vertices_.limbo.add(vertex);
    // A hub holds too much memory to wait for a full bag, or for a thread that seldom updates.
    if (is_hub(*vertex)) vertices_.limbo.abandon_open();
  }

  /// Bags of garbage that still wait for the epoch, or for their turn.
  std::size_t backlog() const {
    return vertices_.limbo.sealed_bags() + edges_.limbo.sealed_bags() +
           descriptors_.limbo.sealed_bags();
  }

  /// One round, whose work is bounded by that of the updates since the last.
  void collect() {
    if (!reclaims_) return;
    for_each_limbo([&](Limbo<Sync>& limbo) { limbo.maintain(adoptions_per_round_); });
    if (backlog() != 0) epochs_.try_advance(scan_);
    free_expired(edges_);
    free_expired(descriptors_);
    dismantle_expired();
  }

  /// For a thread that detaches.
  void abandon_garbage() noexcept {
    for_each_limbo([](Limbo<Sync>& limbo) { limbo.abandon_most(); });
  }

 private:
  static constexpr unsigned steps_per_update = 64;
  static constexpr unsigned adoptions_per_update = 4;

  template <class T>
  struct Cycle {
    Cycle(Depots& depots, ListHeap& heap)
        : pool(depots.free, heap.bags_, heap.arena_),
          limbo(depots.abandoned, heap.bags_, heap.epochs_) {}

    Pool<T, Sync> pool;
    Limbo<Sync> limbo;
  };

  template <class T>
  Cycle<T>& cycle() {
    return std::get<Cycle<T>&>(std::tie(vertices_, edges_, descriptors_));
  }

  template <class Action>
  void for_each_limbo(Action action) {
    action(vertices_.limbo);
    action(edges_.limbo);
    action(descriptors_.limbo);
  }

  // More than one round can dismantle.
  bool is_hub(Vertex<Sync>& vertex) const {
    HopBudget budget(static_cast<std::int64_t>(steps_per_round_));
    scan<Edge<Sync>>(vertex.edges(), budget, [](const Edge<Sync>&, Link) { return true; });
    return budget.is_spent();
  }

  template <class T>
  static void free_expired(Cycle<T>& cycle) {
    for (auto quota = cycle.limbo.take_quota(); quota > 0 && cycle.limbo.has_expired(); --quota) {
      cycle.pool.give_back(cycle.limbo.take_oldest());
    }
  }

  void dismantle_expired() {
    for (std::size_t steps = steps_per_round_;;) {
      if (!dismantler_.is_busy()) {
        if (!vertices_.limbo.has_expired()) return;
        dismantler_.start(vertices_.limbo.take_oldest());
      }
      Bag* bare = dismantler_.work(steps, edges_.pool);
      if (bare == nullptr) break;
      vertices_.pool.give_back(bare);
    }
    // Out of steps. Whoever added all those edges makes enough updates to free them.
    for (auto left = adoptions_per_round_; left != 0 && vertices_.limbo.has_expired(); --left) {
      vertices_.limbo.try_abandon_oldest();
    }
  }

  Epochs<Sync>& epochs_;
  bool reclaims_;
  std::size_t steps_per_round_;
  std::size_t adoptions_per_round_;
  typename Epochs<Sync>::Scan scan_;
  Arena arena_;
  BagSupply<Sync> bags_;
  Cycle<Vertex<Sync>> vertices_;
  Cycle<Edge<Sync>> edges_;
  Cycle<Descriptor<Sync>> descriptors_;
  Dismantler<Sync> dismantler_;
};

}  // namespace wfgraph::detail
