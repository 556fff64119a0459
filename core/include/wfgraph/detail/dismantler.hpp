// Frees expired vertices along with their edges and tables, a bounded piece at a time.
//
// Removing a vertex leaves its edge list alone, so it costs the same at any degree. Operations that
// found the vertex earlier may still insert there; once it has expired they have all ended, and the
// list is this thread's alone.
#pragma once

#include <cstddef>
#include <utility>

#include "bag.hpp"
#include "hashed_layout.hpp"
#include "nodes.hpp"

namespace wfgraph::detail {

template <class Layout>
class Dismantler {
 public:
  bool is_busy() const { return bag_ != nullptr; }

  void start(Bag* vertices) {
    bag_ = vertices;
    index_ = 0;
    next_ = edges().head.load();
  }

  /// Takes up to `steps` steps, and subtracts them. Returns the bag once its vertices are bare.
  template <class EdgePool, class Tables>
  Bag* work(std::size_t& steps, EdgePool& edge_pool, Tables& tables) {
    while (steps != 0) {
      --steps;
      if (next_.leads_to_node()) {
        auto* edge = next_.node<Edge<Layout>>();
        const Link after = edge->next.load();
        edge_pool.give_back(edge);
        next_ = after;
      } else if (auto* bucket = edges().cross(next_, {~Rank{0}})) {
        next_ = bucket->load();
        bucket->initialise(BucketTable<typename Layout::Sync>::untouched);
      } else {
        if constexpr (Layout::is_hashed) free_tables(tables);
        if (++index_ == bag_->count) return std::exchange(bag_, nullptr);
        next_ = edges().head.load();
      }
    }
    return nullptr;
  }

 private:
  typename Layout::List& edges() {
    return static_cast<Vertex<Layout>*>(bag_->items[index_])->edges();
  }

  template <class Tables>
  void free_tables(Tables& tables) {
    for (auto table = edges().newest(); table;) {
      const auto freed = std::exchange(table, table.smaller());
      tables.give_back(freed.table(), freed.bits());
    }
  }

  Bag* bag_ = nullptr;
  std::size_t index_ = 0;
  Link next_;
};

}  // namespace wfgraph::detail
