// Puts the two paths together, after Kogan and Petrank's fast-path-slow-path method.
#pragma once

#include <utility>

#include "../../options.hpp"
#include "../../variant.hpp"
#include "approach.hpp"
#include "audit.hpp"
#include "fast_path.hpp"
#include "nonblocking_thread.hpp"
#include "slow_path.hpp"
#include "store.hpp"
#include "sweeper.hpp"

namespace wfgraph::detail {

template <class Sync, Variant variant>
class ListEngine {
 public:
  using Thread = NonBlockingThread<Sync>;

  explicit ListEngine(const Options& options)
      : store(options), max_fail_(options.max_fail), slow_path_(store) {}

  template <Op op>
  [[gnu::always_inline]] Outcome run(Thread& thread, Key u, Key v = 0) {
    if (!is_lookup(op) && thread.is_maintenance_due()) maintain(thread);
    constexpr bool is_unhelped = !variant.slow_path || (is_lookup(op) && !variant.helped_lookups);

    Approach<Sync> approach(store.vertices);
    HopBudget budget(is_unhelped ? thread.heap.most_nodes() : thread.walk_limit);
    if (is_unhelped || (variant.fast_path && max_fail_ != 0)) {
      approach.walk(u, is_on_edge(op) && !is_lookup(op) ? v : u, thread.pin, budget);
    }
    const auto guard = thread.pin.enter();
    Starts<Sync> starts = approach.confirm(thread.heap);

    if constexpr (is_unhelped) {
      // An unhelped lookup fails only by losing its way (see walk.hpp), which is very rare. One
      // that keeps doing so asks for help after all, if there is any.
      for (unsigned failures = 0; !variant.slow_path || failures < most_lost_walks; ++failures) {
        Walk<Sync> walk(thread.pin);
        const Outcome outcome =
            attempt<op>(store, std::exchange(starts, store.head()), thread, u, v, walk);
        if (outcome != Outcome::undecided) [[likely]] {
          return outcome;
        }
      }
    } else if (!budget.is_spent()) {
      for (unsigned failures = 0; variant.fast_path && failures < max_fail_; ++failures) {
        Walk walk(thread.pin, HopBudget(thread.walk_limit));
        const Outcome outcome =
            attempt<op>(store, std::exchange(starts, store.head()), thread, u, v, walk);
        if (outcome != Outcome::undecided) [[likely]] {
          return outcome;
        }
        if (walk.is_spent()) break;
      }
    }
    return slow_path_.template run<op>(thread, u, v);
  }

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit visit) {
    store.for_each_vertex(thread, visit);
  }

  template <class Visit>
  void for_each_neighbor(Thread& thread, Key key, Visit visit) {
    // What is left of a hub: purge it now, so that the next traversal is quick.
    if (store.for_each_neighbor(thread, key, visit) > most_orphans) purge_edges(thread, key);
  }

  void audit() { detail::audit(store); }

  Store<Sync, Thread> store;

 private:
  static constexpr unsigned most_lost_walks = 8;
  static constexpr std::size_t most_orphans = 16;

  [[gnu::noinline]] void purge_edges(Thread& thread, Key key) {
    const auto guard = thread.pin.enter();
    Walk<Sync> walk(thread.pin);
    if (Vertex<Sync>* source = find_vertex(store.head(), key, walk)) {
      find_window<Edge<Sync>>(source->edges(), ~Rank{0}, walk, thread);
    }
  }

  [[gnu::noinline]] void maintain(Thread& thread) {
    {
      const auto guard = thread.pin.enter();
      if constexpr (variant.fast_path && variant.slow_path) slow_path_.help_next(thread);
      Sweeper<Sync>::sweep(store, thread);
    }
    thread.heap.maintain();
  }

  unsigned max_fail_;
  SlowPath<Sync> slow_path_;
};

}  // namespace wfgraph::detail
