// A list graph's data and its threads' records, without any rule for updating them. The wait-free
// graphs and the locking baselines both build on it, and so have the same nodes and pools.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include "../../types.hpp"
#include "../thread_record.hpp"
#include "../thread_registry.hpp"
#include "../visiting.hpp"
#include "approach.hpp"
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
 public:
  using ThreadRegistry<Thread>::ThreadRegistry;

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit&& visit) {
    traverse<Vertex<Sync>>(thread, visit, [&](Walk<Sync>& /*walk*/) { return &vertices; });
  }

  /// Returns how many of the list's nodes were no edges.
  template <class Visit>
  std::size_t for_each_neighbor(Thread& thread, Key key, Visit&& visit) {
    return traverse<Edge<Sync>>(thread, visit, [&](Walk<Sync>& walk) {
      auto* source = lookup<Vertex<Sync>>(vertices, rank_of(key), walk);
      return source != nullptr ? &source->edges() : nullptr;
    });
  }

  Starts<Sync> head() { return {&vertices}; }

  AtomicLink<Sync> vertices;

 private:
  // Gathers the whole list, so that a visitor that adds keys cannot prolong it. Without the memory
  // for that, it goes a piece at a time.
  template <class Node, class Visit, class FindList>
  static std::size_t traverse(Thread& thread, Visit& visit, FindList find_list) {
    Buffer<Word> ranks;
    Rank next = 0;
    std::size_t skipped = 0;
    for (bool is_whole = false; !is_whole; ranks.resize(0)) {
      try {
        while (!try_gather<Node>(thread, find_list, next, ranks, skipped)) {
        }
        is_whole = true;
      } catch (const std::bad_alloc&) {
      }
      for (const Rank rank : ranks.items()) {
        if (!call_visitor(visit, key_of(rank))) return skipped;
      }
    }
    return skipped;
  }

  // Appends the live ranks from `next` on, and moves `next` past them. False if the walk was lost.
  template <class Node, class FindList>
  [[gnu::noinline]] static bool try_gather(Thread& thread, FindList& find_list, Rank& next,
                                           Buffer<Word>& ranks, std::size_t& skipped) {
    const auto guard = thread.pin.enter();
    Walk<Sync> walk(thread.pin);
    if (const AtomicLink<Sync>* list = find_list(walk)) {
      scan<Node>(*list, walk, [&](const Node& node, Link state) {
        const Rank rank = node.rank;
        if (rank < next) return true;
        if (!state.is_live() || node.is_orphan()) {
          ++skipped;
          return true;
        }
        ranks.push_back(rank);
        next = rank + 1;
        return next != 0;
      });
    }
    return !walk.is_cut_short();
  }
};

}  // namespace wfgraph::detail
