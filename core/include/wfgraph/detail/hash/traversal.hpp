// Traversals of the live graph. They gather keys while pinned, and visit them afterwards.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "../../types.hpp"
#include "../visiting.hpp"
#include "sweep/sweeper.hpp"
#include "table/gather.hpp"
#include "table/leaf_walk.hpp"
#include "threads/store.hpp"

namespace wfgraph::detail {

/// With a fixed seed, traversals follow the hash, so that their order does not depend on history.
/// `salt` is zero for vertices, and the source's rank for its neighbours.
template <class Sync>
void sort_if_seeded(const HashStore<Sync>& store, std::span<Word> keys, Rank salt) {
  if (!store.options.hash_seed) return;
  std::ranges::sort(keys, {},
                    [&](Word key) { return store.hash.rank(static_cast<Key>(key), salt); });
}

template <class Visit>
bool visit_keys(std::span<const Word> keys, Visit& visit) {
  for (const Word key : keys) {
    if (!call_visitor(visit, static_cast<Key>(key))) return false;
  }
  return true;
}

template <class Sync>
class Traversal {
  using Vertices = VertexTable<Sync>;

 public:
  Traversal(HashStore<Sync>& store, HashThread<Sync>& thread) : store_(store), thread_(thread) {}

  /// A leaf at a time, in the order of ranks. It needs no memory.
  template <class Visit>
  void for_each_vertex(Visit& visit) {
    std::array<Word, Leaf<Vertices>::most_slots> keys;
    Rank first = 0;
    do {
      std::size_t count = 0;
      Rank last = 0;
      {
        const auto guard = thread_.pin.enter();
        const Place<Sync> place = locate(store_.vertices, first, thread_);
        last = place.last_rank(first);
        Leaf<Vertices>(place.ref).for_each([&](Word key, Word value) {
          // The visitor is likely to go on to the edges.
          if (Life(value).is_anchored()) {
            const Anchor<Sync>& anchor = store_.anchor(Life(value).name());
            prefetch_for_read(&anchor.edges());
            prefetch_for_read(&anchor);
          }
          // A leaf that was merged since the last step also has keys that have been visited.
          const Rank rank = Vertices::rank_of(key, first);
          if (rank >= first) keys[count++] = static_cast<Word>(store_.hash.key(rank));
        });
      }
      sort_if_seeded(store_, std::span(keys).first(count), 0);
      if (!visit_keys(std::span(keys).first(count), visit)) return;
      first = last + 1;
    } while (first != 0);
  }

  template <class Visit>
  void for_each_neighbor(Key key, Visit& visit) {
    WordBuffer targets;
    gather_neighbors(store_.hash.rank(key), targets);
    visit_keys(targets.words(), visit);
  }

 private:
  static constexpr std::size_t prefetch_distance = 24;
  static constexpr std::size_t most_slots_per_edge = 32;

  // Two lives of one key may both be among the edges. All names are gathered before any is checked,
  // and by then the earlier life is over.
  [[gnu::noinline]] void gather_neighbors(Rank rank, WordBuffer& targets) {
    const auto guard = thread_.pin.enter();
    const Life life = store_.find_vertex(rank, thread_).life();
    if (!life.is_anchored() || !store_.try_hold(life, thread_)) return;

    const BlockRef<Sync> edges =
        thread_.load(store_.anchor(life.name()).edges(), Cell::anchor_link);
    edges.prefetch();
    LeafWalk walk(edges, thread_);
    std::size_t slots = 0;
    for (BlockRef<Sync> leaf = walk.next(); leaf.is_leaf(); leaf = walk.next()) {
      const std::size_t count = leaf.leaf_words();
      targets.resize(targets.size() + gather_names(leaf.words(), count, targets.room_for(count)));
      slots += count;
    }
    targets.resize(replace_names_by_keys(store_.edges_of(life), targets.words()));
    sort_if_seeded(store_, targets.words(), rank);

    // What is left of a hub: shrink it now, so that the next traversal is quick.
    if (slots > max_leaf_words + most_slots_per_edge * targets.size()) {
      HashSweeper<Sync>::compact(store_, thread_, life);
    }
  }

  // Drops the orphans, and returns how many keys are left.
  std::size_t replace_names_by_keys(const EdgeTable<Sync>& edges, std::span<Word> names) {
    for (const Name name : names.first(std::min(names.size(), prefetch_distance))) {
      prefetch_for_read(&store_.anchor(name));
    }
    std::size_t count = 0;
    for (std::size_t index = 0; index < names.size(); ++index) {
      const Name name = names[index];
      prefetch_for_read(
          &store_.anchor(names[std::min(index + prefetch_distance, names.size() - 1)]));
      // The key first: if the name still holds afterwards, the key was this life's.
      const Key key = store_.anchor(name).key.load();
      if (!edges.is_orphan(name, thread_)) [[likely]] {
        names[count++] = static_cast<Word>(key);
      }
    }
    return count;
  }

  HashStore<Sync>& store_;
  HashThread<Sync>& thread_;
};

}  // namespace wfgraph::detail
