// Purges orphans, the edges into removed vertices, from where no update walks any more.
//
// Each new edge pays for one hop, and each orphan found pays for the hops that it cost. So a sweep
// of the whole graph ends before the edges added meanwhile outnumber the live nodes that it passed.
#pragma once

#include <algorithm>
#include <cstdint>

#include "nonblocking_thread.hpp"
#include "ordered_list.hpp"
#include "store.hpp"

namespace wfgraph::detail {

template <class Sync>
class Sweeper {
  using Thread = NonBlockingThread<Sync>;

 public:
  /// One bounded stretch, if it has been paid for. The caller is pinned.
  static void sweep(Store<Sync, Thread>& store, Thread& thread) {
    if (thread.sweep_credit < thread.tuning.sweep_length) return;
    thread.sweep_credit -= thread.tuning.sweep_length;
    Sweeper sweeper(thread);
    sweeper.sweep_vertices(store.vertices);
    // A longer way back next time, or the far end of a long list would never be swept. Being outrun
    // spends it too, so it stops growing where no list can be longer.
    if (sweeper.way_back_.is_spent()) {
      thread.sweep_way_back = std::min(2 * thread.sweep_way_back, thread.heap.most_nodes());
    }
  }

 private:
  static constexpr std::int64_t hops_per_orphan = 6;

  // A hop limit that notes where to resume. Getting back there, which means walking
  // from the head, is no progress and has a limit of its own.
  struct ResumePoint {
    Rank& resume;
    HopBudget& budget;
    HopBudget& way_back;

    bool hop(Rank reached) {
      if (reached < resume) return way_back.hop(reached);
      resume = reached + 1;
      return budget.hop(reached);
    }

    bool is_spent() const { return budget.is_spent() || way_back.is_spent(); }
  };

  explicit Sweeper(Thread& thread)
      : thread_(thread), budget_(thread.tuning.sweep_length), way_back_(thread.sweep_way_back) {}

  Walk<Sync, ResumePoint> walk_from(Rank& resume) {
    return Walk(thread_.pin, ResumePoint{resume, budget_, way_back_});
  }

  void sweep_vertices(AtomicLink<Sync>& vertices) {
    Rank& resume = thread_.sweep_vertex;
    auto walk = walk_from(resume);
    bool is_whole = true;
    scan<Vertex<Sync>>(vertices, walk, [&](Vertex<Sync>& vertex, Link state) {
      if (vertex.rank < resume || !state.is_live()) return true;
      if (vertex.rank != resume) thread_.sweep_edge = 0;
      resume = vertex.rank;
      return is_whole = try_sweep_edges(vertex.edges());
    });
    if (is_whole && !walk.is_cut_short()) resume = 0;
  }

  // False if it stopped before the end of the list.
  bool try_sweep_edges(AtomicLink<Sync>& edges) {
    Rank& resume = thread_.sweep_edge;
    auto walk = walk_from(resume);
    const std::int64_t purged_before = thread_.purged;
    const bool is_whole = find_window<Edge<Sync>>(edges, ~Rank{0}, walk, thread_).is_found();
    thread_.sweep_credit += hops_per_orphan * (thread_.purged - purged_before);
    if (is_whole) resume = 0;
    return is_whole;
  }

  Thread& thread_;
  HopBudget budget_;
  HopBudget way_back_;
};

}  // namespace wfgraph::detail
