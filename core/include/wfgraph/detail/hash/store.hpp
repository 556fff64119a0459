// WfHash's data and its threads' records, and all that only reads them.
#pragma once

#include <algorithm>
#include <vector>

#include "../../options.hpp"
#include "../../types.hpp"
#include "../roster.hpp"
#include "key_hash.hpp"
#include "leaf.hpp"
#include "tables.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

/// A vertex as one search found it.
template <class Sync>
struct Sighting {
  Life<Sync> life() const { return Life<Sync>(VertexTable<Sync>::value_in(reading.word)); }

  Rank rank;
  Reading<Sync> reading;
};

template <class Sync>
class HashStore : public Roster<HashWorker<Sync>> {
  using Thread = HashWorker<Sync>;
  using Traversal = typename Roster<Thread>::Traversal;
  using Vertices = VertexTable<Sync>;
  using Edges = EdgeTable<Sync>;

 public:
  explicit HashStore(const Options& chosen)
      : Roster<Thread>(chosen), hash(chosen), vertices(chosen.tuning) {}

  [[gnu::always_inline]] Sighting<Sync> find_vertex(Rank rank) const {
    return {rank, read(vertices, rank, Vertices::key_of(rank))};
  }

  /// The vertex's life at some instant of this call.
  [[gnu::always_inline]] Life<Sync> look_again(const Sighting<Sync>& vertex) const {
    const Word word = vertex.reading.holder->load();
    return (word & frozen) == 0 ? Life<Sync>(word) : search_again(vertex.rank);
  }

  Edges edges_of(Anchor<Sync>& source) const { return {source, this->memory.anchors, hash}; }

  [[gnu::always_inline]] bool has_edge(Anchor<Sync>& source, Word target_name) const {
    return Edges::value_in(read(edges_of(source), target_name, target_name).word) != 0;
  }

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit& visit) {
    const Traversal traversal(*this, thread);
    std::vector<Rank> ranks;
    for_each_leaf(vertices, [&](const Leaf<Vertices>& leaf, Rank nearby) {
      ranks.clear();
      leaf.for_each([&](Word key, Word) { ranks.push_back(Vertices::rank_of(key, nearby)); });
      if (this->options.hash_seed) std::ranges::sort(ranks);
      for (const Rank rank : ranks) {
        if (search_again(rank).is_present()) visit(hash.key(rank));
      }
    });
  }

  /// Two lives of one key may both be among the edges. All are gathered before any is checked, and
  /// by then the earlier life is over.
  template <class Visit>
  void for_each_neighbor(Thread& thread, Key key, Visit& visit) {
    const Traversal traversal(*this, thread);
    const Life<Sync> life = search_again(hash.rank(key));
    if (!life.is_anchored()) return;
    Anchor<Sync>& source = life.anchor();
    std::vector<Anchor<Sync>*> targets;
    for_each_leaf(edges_of(source), [&](const Leaf<Edges>& leaf, Rank /*nearby*/) {
      leaf.for_each([&](Word name, Word) {
        Anchor<Sync>& target = edges_of(source).target(name);
        if (target.answers_to(name)) targets.push_back(&target);
      });
    });
    if (this->options.hash_seed) {
      std::ranges::sort(targets, {}, [&](const Anchor<Sync>* target) {
        return hash.rank(hash.key(target->rank), source.rank);
      });
    }
    for (Anchor<Sync>* target : targets) {
      if (search_again(target->rank) == Life<Sync>(target) && has_edge(source, target->name())) {
        visit(hash.key(target->rank));
      }
    }
  }

  const KeyHash hash;
  const Vertices vertices;

 private:
  [[gnu::noinline]] Life<Sync> search_again(Rank rank) const { return find_vertex(rank).life(); }
};

}  // namespace wfgraph::detail
