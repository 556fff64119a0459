// A list graph's data and its threads' records, without any rule for updating them. The wait-free
// graphs and the locking baselines both build on it, and so have the same nodes and pools.
#pragma once

#include <cstdint>

#include "../../types.hpp"
#include "../thread_record.hpp"
#include "../thread_registry.hpp"
#include "heap.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"

namespace wfgraph::detail {

template <class Sync>
struct ListThread : ThreadRecord<ListHeap<Sync>> {
  using ThreadRecord<ListHeap<Sync>>::ThreadRecord;

  std::int64_t sweep_credit = 0;  // Each new edge pays for a hop in search of orphans.
};

template <class Sync, class Thread = ListThread<Sync>>
class Store : public ThreadRegistry<Thread> {
  using Traversal = typename ThreadRegistry<Thread>::Traversal;

 public:
  using ThreadRegistry<Thread>::ThreadRegistry;

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit& visit) {
    const Traversal traversal(*this, thread);
    for_each_live<Vertex<Sync>>(vertices, visit);
  }

  template <class Visit>
  void for_each_neighbor(Thread& thread, Key key, Visit& visit) {
    const Traversal traversal(*this, thread);
    Unlimited limit;
    if (auto* source = lookup<Vertex<Sync>>(vertices, rank_of(key), limit)) {
      for_each_live<Edge<Sync>>(source->edges(), visit);
    }
  }

  AtomicLink<Sync> vertices;

 private:
  template <class Node, class Visit>
  static void for_each_live(const AtomicLink<Sync>& list, Visit& visit) {
    Unlimited limit;
    scan<Node>(list, limit, [&](const Node& node, Link state) {
      if (state.is_live() && !node.is_orphan()) visit(key_of(node.rank));
      return true;
    });
  }
};

}  // namespace wfgraph::detail
