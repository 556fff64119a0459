// WfHash's data and its threads' records, and all that only reads them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "../../options.hpp"
#include "../../types.hpp"
#include "../thread_registry.hpp"
#include "key_hash.hpp"
#include "leaf.hpp"
#include "tables.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

/// A vertex as one search found it.
template <class Sync>
struct VertexLookup {
  Life<Sync> life() const { return Life<Sync>(VertexTable<Sync>::value_in(reading.word)); }

  Rank rank;
  Reading<Sync> reading;
};

template <class Sync>
class HashStore : public ThreadRegistry<HashWorker<Sync>> {
  using Thread = HashWorker<Sync>;
  using Traversal = typename ThreadRegistry<Thread>::Traversal;
  using Vertices = VertexTable<Sync>;
  using Edges = EdgeTable<Sync>;

 public:
  explicit HashStore(const Options& chosen)
      : ThreadRegistry<Thread>(chosen), hash(chosen), vertices(chosen.tuning) {}

  [[gnu::always_inline]] VertexLookup<Sync> find_vertex(Rank rank) const {
    return {rank, read(vertices, rank, Vertices::key_of(rank))};
  }

  /// As good as a new search, for a vertex that has a slot.
  [[gnu::always_inline]] VertexLookup<Sync> look_again(VertexLookup<Sync> vertex) const {
    vertex.reading.word = vertex.reading.holder->load();
    if ((vertex.reading.word & frozen) != 0) [[unlikely]] {
      vertex.reading = search(vertex.rank);
    }
    return vertex;
  }

  Edges edges_of(Anchor<Sync>& source) const { return {source, this->memory.anchors, hash}; }

  [[gnu::always_inline]] bool has_edge(Anchor<Sync>& source, Word target_name) const {
    return Edges::value_in(read(edges_of(source), target_name, target_name).word) != 0;
  }

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit& visit) {
    const Traversal traversal(*this, thread);
    std::array<Rank, Leaf<Vertices>::most_slots> buffer;
    for_each_leaf(vertices, [&](const Leaf<Vertices>& leaf, Rank nearby) {
      std::size_t count = 0;
      leaf.for_each([&](Word key, Word) { buffer[count++] = Vertices::rank_of(key, nearby); });
      const auto ranks = std::span(buffer).first(count);
      if (this->options.hash_seed) std::ranges::sort(ranks);
      for (const Rank rank : ranks) {
        if (life_of(rank).is_present()) visit(hash.key(rank));
      }
    });
  }

  /// Two lives of one key may both be among the edges. All are gathered before any is checked, and
  /// by then the earlier life is over.
  template <class Visit>
  void for_each_neighbor(Thread& thread, Key key, Visit& visit) {
    const Traversal traversal(*this, thread);
    const Life<Sync> life = life_of(hash.rank(key));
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
      if (life_of(target->rank) == Life<Sync>(target) && has_edge(source, target->name())) {
        visit(hash.key(target->rank));
      }
    }
  }

  const KeyHash hash;
  const Vertices vertices;

 private:
  [[gnu::noinline]] Reading<Sync> search(Rank rank) const { return find_vertex(rank).reading; }
  Life<Sync> life_of(Rank rank) const { return VertexLookup<Sync>{rank, search(rank)}.life(); }
};

}  // namespace wfgraph::detail
