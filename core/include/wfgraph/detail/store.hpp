// A graph's data and its threads' records, without any rule for updating them. The wait-free
// graphs and the locking baselines both build on it, and so have the same nodes and pools.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include "../options.hpp"
#include "../types.hpp"
#include "epochs.hpp"
#include "heap.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"
#include "slots.hpp"

namespace wfgraph::detail {

/// What belongs to a slot. It outlives the handle, and passes to the slot's next thread.
template <class Layout>
struct alignas(contention_span) ThreadRecord {
  using Sync = typename Layout::Sync;

  ThreadRecord(std::size_t index, typename Heap<Layout>::Shared& shared, const Options& options)
      : pin(options.reclaim == Reclaim::epoch ? &shared.epochs.pin_of(index) : nullptr),
        slot(index),
        tuning(options.tuning),
        heap(shared, options) {}

  /// A CAS that counts its failures.
  bool replace(AtomicLink<Sync>& link, Link expected, Link desired) {
    if (link.replace(expected, desired)) [[likely]] {
      return true;
    }
    ++counters.failed_cas;
    return false;
  }

  /// Call once for each update.
  bool has_chores_due() {
    if (--updates_until_chores != 0) [[likely]] {
      return false;
    }
    updates_until_chores = tuning.chore_period;
    return true;
  }

  /// Call between operations. Garbage piles up when a thread was preempted inside one, and with
  /// more threads than CPUs one always is. So offer it the CPU, without waiting for it.
  void collect() {
    heap.collect();
    const std::size_t backlog = heap.backlog();
    backlog_at_yield = std::min(backlog_at_yield, backlog);
    if (tuning.yield_backlog == 0 || backlog < backlog_at_yield + tuning.yield_backlog) return;
    backlog_at_yield = backlog;
    if (pin != nullptr) std::this_thread::yield();
  }

  typename Epochs<Sync>::Pin* pin;  // Null while operations need not pin themselves.
  std::size_t slot;
  Tuning tuning;
  unsigned updates_until_chores = tuning.chore_period;
  std::int64_t sweep_credit = 0;  // Each new edge pays for a hop in search of orphans.
  std::size_t backlog_at_yield = 0;
  Counters counters;
  Heap<Layout> heap;
};

template <class Layout, class Thread = ThreadRecord<Layout>>
class Store {
 public:
  using Sync = typename Layout::Sync;

  explicit Store(const Options& chosen)
      : options(validated(chosen)),
        order(options),
        slots(options.max_threads),
        memory(slots),
        threads_(options.max_threads) {}

  struct Detach {
    Store* store;

    void operator()(Thread* thread) const noexcept {
      thread->heap.abandon_garbage();
      store->slots.release(thread->slot);
    }
  };

  /// Holds a slot until it is destroyed.
  using Attachment = std::unique_ptr<Thread, Detach>;

  Attachment attach() {
    const std::size_t slot = slots.acquire();
    std::unique_ptr<Thread>& thread = threads_[slot];
    try {
      if (!thread) thread = std::make_unique<Thread>(slot, memory, options);
    } catch (...) {
      slots.release(slot);
      throw;
    }
    thread->counters = {};
    return {thread.get(), Detach{this}};
  }

  typename Epochs<Sync>::Guard pin(Thread& thread) const { return {memory.epochs, thread.pin}; }

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit& visit) {
    const Traversal traversal(*this, thread);
    for_each_live<Vertex<Layout>>(vertices, 0, visit);
  }

  template <class Visit>
  void for_each_neighbor(Thread& thread, Key key, Visit& visit) {
    const Traversal traversal(*this, thread);
    Unlimited patience;
    if (auto* source = lookup<Vertex<Layout>>(vertices, order.rank(key), patience)) {
      for_each_live<Edge<Layout>>(source->edges(), source->rank, visit);
    }
  }

  const Options options;
  const typename Layout::Order order;
  Slots<Sync> slots;
  typename Layout::List vertices;
  typename Heap<Layout>::Shared memory;

 private:
  // Stays pinned while the visitor runs. Operations that the visitor calls must then leave the
  // pin alone, or the first to end would release it.
  class Traversal {
   public:
    Traversal(const Store& store, Thread& thread)
        : guard_(store.pin(thread)), thread_(thread), pin_(std::exchange(thread.pin, nullptr)) {}
    ~Traversal() { thread_.pin = pin_; }

   private:
    typename Epochs<Sync>::Guard guard_;
    Thread& thread_;
    typename Epochs<Sync>::Pin* pin_;
  };

  template <class Node, class Visit>
  void for_each_live(typename Layout::List& list, Rank salt, Visit& visit) {
    Unlimited patience;
    scan<Node>(list.head.load(), list, patience, [&](const Node& node, Link state) {
      if (state.is_live() && !node.is_orphan()) visit(order.key(node.rank, salt));
      return true;
    });
  }

  std::vector<std::unique_ptr<Thread>> threads_;
};

}  // namespace wfgraph::detail
