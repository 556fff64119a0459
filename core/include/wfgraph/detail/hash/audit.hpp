// Checks WfHash's invariants. No operation may be running.
#pragma once

#include "../invariant.hpp"
#include "leaf.hpp"
#include "store.hpp"
#include "tables.hpp"

namespace wfgraph::detail {

template <class Table, class Visit>
void audit_table(const Table& table, Visit visit_present) {
  for_each_leaf(table, [&](const Leaf<Table>& leaf, Rank nearby) {
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      leaf.visit_slot(slot, [&](Word key, Word value) {
        const Rank rank = table.rank_of(key, nearby);
        require_invariant(read(table, rank, key).holder == &leaf.value_holder(slot),
                          "a search for a present key ends at its slot");
        visit_present(rank, key, value);
      });
    }
  });
}

template <class Sync>
void audit(HashStore<Sync>& store) {
  audit_table(store.vertices, [&](Rank rank, Word /*key*/, Word value) {
    const Life<Sync> life(value);
    if (!life.is_anchored()) return;
    Anchor<Sync>& source = life.anchor();
    require_invariant(source.rank == rank && source.answers_to(source.name()),
                      "a vertex's anchor is its own, and has not ended");
    audit_table(store.edges_of(source), [&](Rank /*rank*/, Word name, Word /*value*/) {
      Anchor<Sync>& target = store.edges_of(source).target(name);
      require_invariant(
          !target.answers_to(name) || store.find_vertex(target.rank).life() == Life<Sync>(&target),
          "an edge leads to a present vertex, or is an orphan");
    });
  });
}

}  // namespace wfgraph::detail
