// Purges orphans, the edges into removed vertices, from where no update walks any more.
//
// Each new edge pays for one hop, and each orphan found pays for the hops that it cost. So a sweep
// of the whole graph ends before the edges added meanwhile outnumber the live nodes that it passed.
#pragma once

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
    Sweeper(thread).sweep_vertices(store.vertices);
  }

 private:
  static constexpr std::int64_t hops_per_orphan = 6;

  // A hop limit that notes where to resume. Getting back there, which means walking
  // from the head, is no progress and has a limit of its own.
  struct ResumePoint {
    Rank& resume;
    HopBudget& budget;
    HopBudget approach;

    bool hop(Rank reached) {
      if (reached < resume) return approach.hop(reached);
      resume = reached + 1;
      return budget.hop(reached);
    }
  };

  explicit Sweeper(Thread& thread) : thread_(thread), budget_(thread.tuning.sweep_length) {}

  Walk<Sync, ResumePoint> walk_from(Rank& resume) {
    return Walk(thread_.pin, ResumePoint{resume, budget_, HopBudget(thread_.walk_limit)});
  }

  void sweep_vertices(AtomicLink<Sync>& vertices) {
    Rank& resume = thread_.sweep_vertex;
    auto walk = walk_from(resume);
    const auto visit = [&](Vertex<Sync>& vertex, Link state) {
      if (vertex.rank < resume || !state.is_live()) return true;
      if (vertex.rank != resume) thread_.sweep_edge = 0;
      resume = vertex.rank;
      sweep_edges(vertex.edges());
      return !budget_.is_spent();
    };
    scan<Vertex<Sync>>(vertices, walk, visit);
    if (!budget_.is_spent()) resume = 0;
  }

  void sweep_edges(AtomicLink<Sync>& edges) {
    Rank& resume = thread_.sweep_edge;
    auto walk = walk_from(resume);
    const std::int64_t purged_before = thread_.purged;
    find_window<Edge<Sync>>(edges, ~Rank{0}, walk, thread_);
    thread_.sweep_credit += hops_per_orphan * (thread_.purged - purged_before);
    if (!budget_.is_spent()) resume = 0;
  }

  Thread& thread_;
  HopBudget budget_;
};

}  // namespace wfgraph::detail
