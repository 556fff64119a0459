// An edge's entry among its target's in-edges.
//
// The edge's own slot alone says whether it is present, so both directions change at one instant.
// The entry only tells a reader which sources to ask, and must be there whenever the edge is. One
// bit would not do: a removal could clear it just after a new addition had found it set. So it
// holds a count.
//
//   add_edge      count up  -->  CAS on the edge  -->  count down, if that failed
//   remove_edge                  CAS on the edge  -->  count down, if that succeeded
//
// The count is thus one for a present edge, and one more for each update that is between its steps.
// A snapshot is memory at one instant, so the same holds there. An entry whose source has gone is
// an orphan, like an edge whose target has.
#pragma once

#include <cstddef>
#include <new>

#include "../threads/store.hpp"
#include "updater.hpp"

namespace wfgraph::detail {

template <class Store>
class InEdge {
  using Table = typename Store::InEdges;
  using Thread = typename Store::Thread;
  using Vertex = VertexLookup<typename Store::Sync>;

 public:
  /// The caller is pinned, and holds the target's anchor. Starts to fetch the entry's line.
  [[gnu::always_inline]] InEdge(Store& store, const Vertex& from, const Vertex& to, Thread& thread)
      : store_(store),
        table_(store.template edges_of<Table>(to.life())),
        rank_(from.rank),
        source_(from.life().name()),
        thread_(thread) {
    store.template renew_hint<Table>(to, thread);
    leaf().prefetch(rank_);
  }

  InEdge(const InEdge&) = delete;
  InEdge& operator=(const InEdge&) = delete;

  /// Counts down if it owns a count. The update may have had its effect, and so must not throw. A
  /// count that stays too high for lack of memory costs readers a lookup, until an endpoint goes.
  [[gnu::always_inline]] ~InEdge() {
    try {
      if (is_owned_) apply(Edit::count_down, 0);
    } catch (const std::bad_alloc&) {
      store_.has_lost_a_count.store(true);
    }
  }

  /// Adds a count, and owns it. False if the source has gone.
  [[gnu::always_inline]] bool try_count_up() {
    is_owned_ = apply(Edit::count_up, Updater<Table>::reach(thread_.tuning)) == Outcome::yes;
    return is_owned_;
  }

  void set_owned(bool is_owned) { is_owned_ = is_owned; }

 private:
  // Found anew for each step. A leaf from before the edge's CAS might lack its adder's count.
  [[gnu::always_inline]] Leaf<Table> leaf() const {
    return Leaf<Table>(locate(table_, rank_, thread_).ref);
  }

  [[gnu::always_inline]] Outcome apply(Edit edit, std::size_t reach) {
    return Updater<Table>::apply(table_, leaf().find(rank_, source_, reach),
                                 {rank_, source_, 0, 0, edit}, store_.options.max_fail, thread_);
  }

  Store& store_;
  Table table_;
  Rank rank_;
  Name source_;
  Thread& thread_;
  bool is_owned_ = false;
};

/// For an update that has no in-edge to keep.
struct NoInEdge {
  explicit NoInEdge(const auto&... /*unused*/) {}

  static bool try_count_up() { return true; }
  static void set_owned(bool /*is_owned*/) {}
};

}  // namespace wfgraph::detail
