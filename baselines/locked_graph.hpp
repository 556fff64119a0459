// The graph behind Seq, HoH and Lazy. They differ in a `Discipline`: how an update reaches and
// locks its window, and whether lookups lock too.
//
// An edge operation does not lock its endpoints. It checks them while it holds the edge's window,
// which keeps out every other update of that edge; should an endpoint go before it is done, it is
// ordered just before that removal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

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
  using EdgeResult = wfgraph::EdgeResult;
  using Key = wfgraph::Key;

 public:
  class Handle {
   public:
    // A thread that stops can hold up these graphs anyway, so their walks are spared the checks
    // that bound garbage.
    explicit Handle(Store& store) : store_(store), thread_(store.attach()) {
      thread_->pin.leave_open();
    }

    bool add_vertex(Key key) {
      const auto guard = begin_update();
      return at<Vertex>(store_.vertices, key, [&](auto& window) {
        if (window.match(rank(key)) != nullptr) return false;
        window.insert(thread_->heap.template create<Vertex>(rank(key)));
        return true;
      });
    }

    bool remove_vertex(Key key) {
      const auto guard = begin_update();
      return at<Vertex>(store_.vertices, key, [&](auto& window) {
        if (window.match(rank(key)) == nullptr) return false;
        window.erase();
        return true;
      });
    }

    bool contains_vertex(Key key) {
      const auto guard = thread_->pin.enter();
      return find_endpoints(key, key).are_found();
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
      const auto guard = thread_->pin.enter();
      if constexpr (Discipline::lookups_lock) {
        Vertex* source = find_endpoints(from, from).source;
        return source != nullptr && at<Edge>(source->edges(), to, [&](auto& window) {
                 return window.match(rank(to)) != nullptr && !source->is_removed();
               });
      } else {
        wfgraph::detail::UncheckedWalk walk;
        return has_edge(store_, from, to, walk);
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
    static Rank rank(Key key) { return wfgraph::detail::rank_of(key); }

    auto begin_update() {
      if (thread_->is_maintenance_due()) thread_->heap.maintain();
      return thread_->pin.enter();
    }

    template <class Node, class Action>
    auto at(AtomicLink<Sync>& list, Key key, Action action) {
      return Discipline::template with_window<Node>(list, rank(key), *thread_, action);
    }

    Endpoints find_endpoints(Key u, Key v) {
      if constexpr (Discipline::lookups_lock) {
        return at<Vertex>(store_.vertices, std::min(u, v), [&](auto& window) {
          Vertex* lower = window.match(rank(std::min(u, v)));
          if (lower == nullptr) return Endpoints{};
          window.advance_to(rank(std::max(u, v)));
          Vertex* higher = window.match(rank(std::max(u, v)));
          return u < v ? Endpoints{lower, higher} : Endpoints{higher, lower};
        });
      } else {
        wfgraph::detail::UncheckedWalk walk;
        return wfgraph::detail::find_endpoints(store_, u, v, walk);
      }
    }

    // A walk stops at its key, and would never purge the orphans beyond. The next sweep waits for
    // as many new edges as this one passed.
    void sweep(Vertex& source) {
      at<Edge>(source.edges(), std::numeric_limits<Key>::max(), [](auto& /*window*/) {});
      thread_->sweep_credit = 0;
      wfgraph::detail::UncheckedWalk walk;
      scan<Edge>(source.edges(), walk, [&](const Edge&, Link) {
        --thread_->sweep_credit;
        return true;
      });
    }

    template <class Action>
    EdgeResult update_edge(Key from, Key to, Action action) {
      const auto guard = begin_update();
      const Endpoints endpoints = find_endpoints(from, to);
      if (!endpoints.are_found()) return EdgeResult::vertex_missing;
      if (thread_->sweep_credit >= thread_->tuning.sweep_length) sweep(*endpoints.source);
      return at<Edge>(endpoints.source->edges(), to, [&](auto& window) {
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

  template <class Node, class Head, class Thread, class Action>
  static auto with_window(Head& head, Rank rank, Thread& thread, Action action) {
    LockedWindow<Node, Locks, Thread> window(head, thread);
    window.advance_to(rank);
    return action(window);
  }
};

}  // namespace graphbench
