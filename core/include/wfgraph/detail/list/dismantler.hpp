// Frees expired vertices along with their edges, a bounded piece at a time.
//
// Removing a vertex leaves its edge list alone, so it costs the same at any degree. Operations that
// found the vertex earlier may still insert there; once it has expired they have all ended, and the
// list is this thread's alone.
#pragma once

#include <cstddef>
#include <utility>

#include "../memory/bag.hpp"
#include "nodes.hpp"

namespace wfgraph::detail {

template <class Sync>
class Dismantler {
 public:
  bool is_busy() const { return bag_ != nullptr; }

  void start(Bag* vertices) {
    bag_ = vertices;
    index_ = 0;
    next_ = edges().load();
  }

  /// Takes up to `steps` steps, and subtracts them. Returns the bag once its vertices are bare.
  template <class EdgePool>
  Bag* work(std::size_t& steps, EdgePool& edge_pool) {
    while (steps != 0) {
      --steps;
      if (next_.leads_to_node()) {
        auto* edge = next_.node<Edge<Sync>>();
        const Link after = edge->next.load();
        edge_pool.give_back(edge);
        next_ = after;
      } else {
        if (++index_ == bag_->count) return std::exchange(bag_, nullptr);
        next_ = edges().load();
      }
    }
    return nullptr;
  }

 private:
  AtomicLink<Sync>& edges() { return static_cast<Vertex<Sync>*>(bag_->items[index_])->edges(); }

  Bag* bag_ = nullptr;
  std::size_t index_ = 0;
  Link next_;
};

}  // namespace wfgraph::detail
