// Purges orphans from hashed edge lists that no update visits any more.
//
// Each new edge pays for one hop, and each orphan found pays for the hops that it and its buckets
// cost. So a sweep of the whole graph ends before the additions that fund it can outnumber what it
// passed, and orphans stay in proportion to the live graph.
#pragma once

#include <cstdint>

#include "ordered_list.hpp"
#include "store.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

template <class Layout>
class Sweeper {
  using Thread = Worker<Layout>;

 public:
  /// One bounded stretch, if it has been paid for. The caller is pinned.
  static void sweep(Store<Layout, Thread>& store, Thread& thread) {
    if (thread.sweep_credit < thread.tuning.sweep_length) return;
    thread.sweep_credit -= thread.tuning.sweep_length;

    HopBudget budget(thread.tuning.sweep_length);
    Bookmark bookmark{budget, thread.sweep_vertex};
    bool is_within_vertex = false;
    scan<Vertex<Layout>>(store.vertices.enter(thread.sweep_vertex).link, store.vertices, bookmark,
                         [&](Vertex<Layout>& vertex, Link state) {
                           if (vertex.rank < thread.sweep_vertex || !state.is_live()) return true;
                           if (vertex.rank != thread.sweep_vertex) thread.sweep_edge = 0;
                           thread.sweep_vertex = vertex.rank;
                           is_within_vertex = !sweep_edges(vertex, thread, budget);
                           return !is_within_vertex;
                         });
    if (!is_within_vertex) thread.sweep_edge = 0;
    if (!is_within_vertex && !budget.is_spent()) thread.sweep_vertex = 0;
  }

 private:
  static constexpr std::int64_t hops_per_orphan = 6;

  // Patience that notes where to resume.
  struct Bookmark {
    HopBudget& budget;
    Rank& resume;

    bool hop(Rank reached) {
      if (reached >= resume) resume = reached + 1;
      return budget.hop(reached);
    }
  };

  // Returns whether it reached the end.
  static bool sweep_edges(Vertex<Layout>& vertex, Thread& thread, HopBudget& budget) {
    auto& edges = vertex.edges();
    Bookmark bookmark{budget, thread.sweep_edge};
    const std::uint64_t purged_before = thread.purged;
    const bool is_done = find_window<Edge<Layout>>(edges.enter(thread.sweep_edge), edges,
                                                   {~Rank{0}}, bookmark, thread)
                             .is_found();
    thread.sweep_credit +=
        hops_per_orphan * static_cast<std::int64_t>(thread.purged - purged_before);
    if (is_done) thread.sweep_edge = 0;
    return is_done;
  }
};

}  // namespace wfgraph::detail
