// Checks WfHash's invariants. No operation may be running.
#pragma once

#include "../invariant.hpp"
#include "table/leaf.hpp"
#include "table/tables.hpp"
#include "threads/store.hpp"

namespace wfgraph::detail {

/// The Reader for a graph that no thread is changing.
struct AuditReader {
  template <class Sync>
  static BlockRef<Sync> load(const BlockLink<Sync>& link, Cell /*cell*/) {
    const BlockRef<Sync> ref = link.load();
    require_invariant(!ref.has(BlockRef<Sync>::merging | BlockRef<Sync>::cancelled),
                      "no merge is left open");
    if (ref.is_from_pool()) note_reached<Sync>(ref.words());
    return ref;
  }
};

template <class Table, class Visit>
void audit_table(const Table& table, Visit visit_present) {
  AuditReader reader;
  for_each_leaf(table, reader, [&](BlockRef<typename Table::Sync> ref, Rank nearby) {
    const Leaf<Table> leaf(ref);
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      leaf.visit_slot(slot, [&](Word key, Word value) {
        const Rank rank = table.rank_of(key, nearby);
        require_invariant(table.is_orphan(key, reader) ||
                              read(table, rank, key, reader).holder == &leaf.value_holder(slot),
                          "a search for a present key ends at its slot");
        visit_present(rank, key, value, leaf.value_holder(slot));
      });
    }
    return true;
  });
}

/// Each present edge has a count of one among its target's in-edges, and no other has a count.
template <class Store>
void audit_in_edges(const Store& store, Rank rank, Life life) {
  using InEdges = typename Store::InEdges;
  AuditReader reader;
  const auto edges = store.edges_of(life);
  audit_table(edges, [&](Rank /*rank*/, Name target, Word /*value*/, const auto& /*holder*/) {
    if (edges.is_orphan(target, reader)) return;
    const auto theirs = store.template edges_of<InEdges>(Life::anchored_as(target));
    require_invariant(InEdges::value_in(read(theirs, rank, life.name(), reader).word) != 0,
                      "an edge is among its target's in-edges");
  });
  const auto in_edges = store.template edges_of<InEdges>(life);
  audit_table(in_edges, [&](Rank /*rank*/, Name source, Word /*value*/, const auto& holder) {
    if (in_edges.is_orphan(source, reader) || store.has_lost_a_count.load()) return;
    const Word edge =
        read(store.edges_of(Life::anchored_as(source)), rank, life.name(), reader).word;
    require_invariant(InEdges::value_in(edge) != 0 && (&holder)[1].load() == 1,
                      "an in-edge counts just its edge");
  });
}

template <class Store>
void audit(Store& store) {
  using Sync = typename Store::Sync;
  AuditReader reader;
  const auto rank_in = [&](Name name) { return store.hash.rank(store.anchor(name).key.load()); };
  store.shared.announcements.for_each([](std::size_t /*slot*/, const Announcement<Sync>& one) {
    require_invariant(one.status.load() == 0 && one.intent.load() == 0,
                      "nothing is left announced");
    require_invariant(one.rebuilds.load() % 2 == 0, "no rebuild is left open");
  });
  audit_reservations(store.shared.eras);
  audit_table(store.vertices, [&](Rank rank, Word /*key*/, Word value, const auto& /*holder*/) {
    const Life life(value);
    if (!life.is_anchored()) return;
    note_reached<Sync>(&store.anchor(life.name()));
    require_invariant(
        rank_in(life.name()) == rank && store.anchor(life.name()).answers_to(life.name()),
        "a vertex's anchor is its own, and has not ended");
    audit_table(store.edges_of(life),
                [&](Rank /*rank*/, Name name, Word /*value*/, const auto& /*holder*/) {
                  require_invariant(!store.anchor(name).answers_to(name) ||
                                        store.find_vertex(rank_in(name), reader).life() ==
                                            Life::anchored_as(name),
                                    "an edge leads to a present vertex, or is an orphan");
                });
    if constexpr (Store::has_in_edges) audit_in_edges(store, rank, life);
  });
}

}  // namespace wfgraph::detail
