// Puts the two paths together, after Kogan and Petrank's fast-path-slow-path method.
#pragma once

#include "../../options.hpp"
#include "../../variant.hpp"
#include "audit.hpp"
#include "fast_path.hpp"
#include "slow_path.hpp"
#include "store.hpp"
#include "sweeper.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

template <class Sync, Variant variant>
class ListEngine {
 public:
  using Thread = Worker<Sync>;

  explicit ListEngine(const Options& options)
      : store(options), max_fail_(options.max_fail), slow_path_(store) {}

  template <Op op>
  [[gnu::always_inline]] Outcome run(Thread& thread, Key u, Key v = 0) {
    constexpr bool is_helped = is_lookup(op) ? variant.helped_lookups : variant.slow_path;
    // An announced lookup retires a descriptor. One on the fast path delays nobody and makes no
    // garbage, so it has no maintenance.
    const bool does_maintenance =
        !is_lookup(op) || (is_helped && (!variant.fast_path || max_fail_ == 0));
    if (does_maintenance && thread.is_maintenance_due()) maintain(thread);
    const auto guard = store.pin(thread);

    if constexpr (!is_helped) {
      for (Unlimited limit;;) {
        const Outcome outcome = attempt<op>(store, thread, u, v, limit);
        if (outcome != Outcome::undecided) return outcome;
      }
    } else {
      for (unsigned failures = 0; variant.fast_path && failures < max_fail_; ++failures) {
        HopBudget budget(thread.walk_limit);
        const Outcome outcome = attempt<op>(store, thread, u, v, budget);
        if (outcome != Outcome::undecided) [[likely]] {
          return outcome;
        }
        if (budget.is_spent()) break;
      }
      if (!does_maintenance) thread.heap.collect();  // Its thread may never update.
      return slow_path_.template run<op>(thread, u, v);
    }
  }

  void audit() { detail::audit(store); }

  Store<Sync, Thread> store;

 private:
  [[gnu::noinline]] void maintain(Thread& thread) {
    {
      const auto guard = store.pin(thread);
      if constexpr (variant.fast_path && variant.slow_path) slow_path_.help_next(thread);
      Sweeper<Sync>::sweep(store, thread);
    }
    thread.collect();
  }

  unsigned max_fail_;
  SlowPath<Sync> slow_path_;
};

}  // namespace wfgraph::detail
