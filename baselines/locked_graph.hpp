// The graph behind Seq, HoH and Lazy. They differ in a `Discipline`: how an update reaches and
// locks its window, whether lookups lock too, and whether walks begin before the pin.
//
// An edge operation does not lock its endpoints. It checks them while it holds the edge's window,
// which keeps out every other update of that edge; should an endpoint go before it is done, it is
// ordered just before that removal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <wfgraph/detail/list/approach.hpp>
#include <wfgraph/detail/list/audit.hpp>
#include <wfgraph/detail/list/queries.hpp>
#include <wfgraph/detail/list/store.hpp>

#include "baselines/locked_window.hpp"

namespace graphbench {

template <class Sync, class Discipline>
class LockedGraph {
  using Store = wfgraph::detail::Store<Sync>;
  using Vertex = wfgraph::detail::Vertex<Sync>;
  using Edge = wfgraph::detail::Edge<Sync>;
  using Endpoints = wfgraph::detail::Endpoints<Sync>;
  using Starts = wfgraph::detail::Starts<Sync>;
  using EdgeResult = wfgraph::EdgeResult;
  using Key = wfgraph::Key;

 public:
  class Handle {
   public:
    // A thread that stops can hold up these graphs anyway. So their walks are spared the checks
    // that bound garbage, unless they would gain more from an approach, which needs them.
    explicit Handle(Store& store) : store_(store), thread_(store.attach()) {
      if constexpr (!Discipline::approaches) thread_->pin.leave_open();
    }

    bool add_vertex(Key key) {
      const Pinned pinned = begin_update(key, key);
      return at<Vertex>(store_.vertices, *pinned.starts.lower, key, [&](auto& window) {
        if (window.match(rank(key)) != nullptr) return false;
        window.insert(thread_->heap.template create<Vertex>(rank(key)));
        return true;
      });
    }

    bool remove_vertex(Key key) {
      const Pinned pinned = begin_update(key, key);
      return at<Vertex>(store_.vertices, *pinned.starts.lower, key, [&](auto& window) {
        if (window.match(rank(key)) == nullptr) return false;
        window.erase();
        return true;
      });
    }

    bool contains_vertex(Key key) {
      const Pinned pinned = begin(key, key);
      return find_endpoints(pinned.starts, key, key).are_found();
    }

    EdgeResult add_edge(Key from, Key to) {
      return update_edge(from, to, [&](auto& window, Vertex* target) {
        if (window.match(rank(to)) != nullptr) return EdgeResult::already_present;
        window.insert(thread_->heap.template create<Edge>(rank(to), target));
        ++thread_->sweep_credit;
        return EdgeResult::added;
      });
    }

    EdgeResult remove_edge(Key from, Key to) {
      return update_edge(from, to, [&](auto& window, Vertex* /*target*/) {
        if (window.match(rank(to)) == nullptr) return EdgeResult::edge_missing;
        window.erase();
        return EdgeResult::removed;
      });
    }

    bool contains_edge(Key from, Key to) {
      const Pinned pinned = begin(from, from);
      if constexpr (Discipline::lookups_lock) {
        Vertex* source = find_endpoints(pinned.starts, from, from).source;
        return source != nullptr && at_edge(*source, to, [&](auto& window) {
                 return window.match(rank(to)) != nullptr && !source->is_removed();
               });
      } else {
        return read(pinned.starts,
                    [&](Starts starts, auto& walk) { return has_edge(starts, from, to, walk); });
      }
    }

    template <class Visit>
    void for_each_vertex(Visit&& visit) {
      store_.for_each_vertex(*thread_, visit);
    }

    template <class Visit>
    void for_each_neighbor(Key key, Visit&& visit) {
      store_.for_each_neighbor(*thread_, key, visit);
    }

   private:
    struct Pinned {
      typename wfgraph::detail::Pin<Sync>::Guard guard;
      Starts starts;
    };

    static Rank rank(Key key) { return wfgraph::detail::rank_of(key); }

    [[gnu::always_inline]] Pinned begin(Key u, Key v) {
      if constexpr (Discipline::approaches) {
        wfgraph::detail::Approach approach(store_.vertices);
        wfgraph::detail::HopBudget budget(thread_->heap.most_nodes());
        approach.walk(u, v, thread_->pin, budget);
        return {thread_->pin.enter(), approach.confirm(thread_->heap)};
      } else {
        return {thread_->pin.enter(), store_.head()};
      }
    }

    [[gnu::always_inline]] Pinned begin_update(Key u, Key v) {
      if (thread_->is_maintenance_due()) thread_->heap.maintain();
      return begin(u, v);
    }

    // Returns `query(starts, walk)`, for a walk that takes no locks and has not lost its way.
    template <class Query>
    auto read(Starts starts, Query query) {
      if constexpr (Discipline::approaches) {
        for (;; starts = store_.head()) {
          wfgraph::detail::Walk<Sync> walk(thread_->pin);
          const auto found = query(starts, walk);
          if (!walk.is_cut_short()) return found;
        }
      } else {
        wfgraph::detail::UncheckedWalk walk;
        return query(starts, walk);
      }
    }

    template <class Node, class Action>
    auto at(AtomicLink<Sync>& list, AtomicLink<Sync>& start, Key key, Action action) {
      return Discipline::template with_window<Node>(list, start, rank(key), *thread_, action);
    }

    template <class Action>
    auto at_edge(Vertex& source, Key to, Action action) {
      return at<Edge>(source.edges(), source.edges(), to, action);
    }

    Endpoints find_endpoints(Starts starts, Key u, Key v) {
      if constexpr (Discipline::lookups_lock) {
        return at<Vertex>(store_.vertices, *starts.lower, std::min(u, v), [&](auto& window) {
          Vertex* lower = window.match(rank(std::min(u, v)));
          if (lower == nullptr) return Endpoints{};
          window.advance_to(rank(std::max(u, v)));
          Vertex* higher = window.match(rank(std::max(u, v)));
          return u < v ? Endpoints{lower, higher} : Endpoints{higher, lower};
        });
      } else {
        return read(starts, [&](Starts from, auto& walk) {
          return wfgraph::detail::find_endpoints(from, u, v, walk);
        });
      }
    }

    // A walk stops at its key, and would never purge the orphans beyond. The next sweep waits for
    // as many new edges as this one passed.
    void sweep(Vertex& source) {
      at_edge(source, std::numeric_limits<Key>::max(), [](auto& /*window*/) {});
      thread_->sweep_credit = -read(store_.head(), [&](Starts /*starts*/, auto& walk) {
        std::int64_t edges = 0;
        scan<Edge>(source.edges(), walk, [&](const Edge&, Link) {
          ++edges;
          return true;
        });
        return edges;
      });
    }

    template <class Action>
    EdgeResult update_edge(Key from, Key to, Action action) {
      const Pinned pinned = begin_update(from, to);
      const Endpoints endpoints = find_endpoints(pinned.starts, from, to);
      if (!endpoints.are_found()) return EdgeResult::vertex_missing;
      if (thread_->sweep_credit >= thread_->tuning.sweep_length) sweep(*endpoints.source);
      return at_edge(*endpoints.source, to, [&](auto& window) {
        if (!endpoints.are_still_live()) return EdgeResult::vertex_missing;
        return action(window, endpoints.target);
      });
    }

    Store& store_;
    typename Store::Attachment thread_;
  };

  explicit LockedGraph(const wfgraph::Options& options) : store_(options) {}

  Handle attach() { return Handle(store_); }
  std::size_t reserved_bytes() const { return sizeof *this + store_.shared.footprint.bytes(); }
  void audit() { wfgraph::detail::audit(store_); }

 private:
  Store store_;
};

/// Walks from the head with a lock on each of two links, or on none if `Locks` has none.
template <class Locks, bool locks_lookups>
struct CoupledWalk {
  static constexpr bool lookups_lock = locks_lookups;
  static constexpr bool approaches = false;

  template <class Node, class Head, class Thread, class Action>
  static auto with_window(Head& head, Head& /*start*/, Rank rank, Thread& thread, Action action) {
    LockedWindow<Node, Locks, Thread> window(head, thread);
    window.advance_to(rank);
    return action(window);
  }
};

}  // namespace graphbench
