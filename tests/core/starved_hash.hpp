// WfHash with every few allocations refused, and operations that try again when they throw. One
// that took effect before it threw would get a wrong answer the next time, which `verify` can see.
#pragma once

#include <cstddef>
#include <new>

#include <wfgraph/wfgraph.hpp>

#include "workloads/random.hpp"

namespace graphbench {

/// For the scheduler only, whose threads take turns.
template <class Sync>
class StarvedHash {
  using Key = wfgraph::Key;

  // Pools call `revive` with each allocation, and it has no way to reach the graph.
  struct RefusingSync : Sync {
    static void revive(void* memory, std::size_t bytes) {
      if (luck.one_in(4)) throw std::bad_alloc();
      Sync::revive(memory, bytes);
    }

    static inline Random luck{0};
  };

  using Graph = wfgraph::BasicWfHash<RefusingSync>;
  using Inner = typename Graph::Handle;

 public:
  struct Handle : Inner {
    bool add_vertex(Key key) { return insist(&Inner::add_vertex, key); }
    bool remove_vertex(Key key) { return insist(&Inner::remove_vertex, key); }
    wfgraph::EdgeResult add_edge(Key from, Key to) { return insist(&Inner::add_edge, from, to); }
    wfgraph::EdgeResult remove_edge(Key from, Key to) {
      return insist(&Inner::remove_edge, from, to);
    }

    wfgraph::BasicSnapshot<RefusingSync> snapshot() { return insist(&Inner::snapshot); }

    auto insist(auto operation, auto... keys) {
      for (;;) {
        try {
          return (this->*operation)(keys...);
        } catch (const std::bad_alloc&) {
        }
      }
    }
  };

  explicit StarvedHash(const wfgraph::Options& options) : graph_(options) {
    RefusingSync::luck = Random(options.hash_seed.value_or(0));
  }

  Handle attach() { return {graph_.attach()}; }
  void audit() { graph_.audit(); }

 private:
  Graph graph_;
};

}  // namespace graphbench
