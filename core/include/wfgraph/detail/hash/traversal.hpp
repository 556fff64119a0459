// Traversals of the live graph. They gather keys while pinned, and visit them afterwards.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <utility>

#include "../../types.hpp"
#include "../visiting.hpp"
#include "batch.hpp"
#include "sweep/sweeper.hpp"
#include "table/gather.hpp"
#include "table/leaf_walk.hpp"
#include "threads/store.hpp"

namespace wfgraph::detail {

/// With a fixed seed, traversals follow the hash, so that their order does not depend on history.
/// `salt` is zero for vertices, and a vertex's rank for its neighbours.
template <class Store, class Item>
void sort_if_seeded(const Store& store, std::span<Item> items, Rank salt) {
  if (!store.options.hash_seed) return;
  std::ranges::sort(items, {}, [&](Item item) {
    return store.hash.rank(static_cast<Key>(target_of(item)), salt);
  });
}

/// A leaf at a time, in the order of ranks. It needs no memory.
template <class Store, class Visit>
void visit_vertices(Store& store, typename Store::Thread& thread, Visit& visit) {
  using Vertices = typename Store::Vertices;
  std::array<Word, Leaf<Vertices>::most_slots> keys;
  Rank first = 0;
  do {
    std::size_t count = 0;
    Rank last = 0;
    {
      const auto guard = thread.pin.enter();
      const auto place = locate(store.vertices, first, thread);
      last = place.last_rank(first);
      Leaf<Vertices>(place.ref).for_each([&](Word key, Word value) {
        // The visitor is likely to go on to the edges.
        if (Life(value).is_anchored()) {
          const auto& anchor = store.anchor(Life(value).name());
          prefetch_for_read(&anchor.edges());
          prefetch_for_read(&anchor);
        }
        // A leaf that was merged since the last step also has keys that have been visited.
        const Rank rank = Vertices::rank_of(key, first);
        if (rank >= first) keys[count++] = static_cast<Word>(store.hash.key(rank));
      });
    }
    sort_if_seeded(store, std::span(keys).first(count), 0);
    if (!visit_each<void>(std::span(keys).first(count), visit)) return;
    first = last + 1;
  } while (first != 0);
}

/// Goes through one vertex's Edges or InEdges. An Item is a Word, or a ValuedTarget.
///
/// It gathers them in pieces that grow sixteenfold: the first leaf, the rest of that one's
/// directory, and so on up to the root. So a visitor that stops early pays for little more than it
/// has seen. A visitor is also promised never to meet an edge that it has added itself, so the
/// engine has all the rest gathered before this thread adds one.
template <class Store, class Table, class Item>
class EdgeTraversal : OpenTraversal {
  using Sync = typename Store::Sync;
  using Thread = HashThread<Sync>;

 public:
  EdgeTraversal(Store& store, Thread& thread, Key key)
      : OpenTraversal{gather_rest_of},
        store_(store),
        thread_(thread),
        rank_(store.hash.rank(key)) {}
  EdgeTraversal(const EdgeTraversal&) = delete;
  EdgeTraversal& operator=(const EdgeTraversal&) = delete;

  ~EdgeTraversal() {
    if (is_open_) close();
  }

  template <class Visit>
  void run(Visit& visit) {
    Buffer<Item> piece;
    do {
      piece.resize(0);
      do {
        gather_piece(piece);
      } while (store_.options.hash_seed && !is_gathered());
      sort_if_seeded(store_, piece.items(), rank_);
      if (!is_open_ && !is_gathered()) open();
      if (!visit_each<typename Store::Value>(piece.items(), visit)) return;
    } while (!is_gathered());
    if (is_refused_) throw std::bad_alloc();
    if (rest_) visit_each<typename Store::Value>(rest_->items(), visit);
  }

 private:
  static constexpr std::size_t prefetch_distance = 24;
  static constexpr std::size_t most_slots_per_edge = 32;

  bool is_gathered() const { return depth_ == 0U; }

  void open() {
    next = thread_.open_traversals;
    thread_.open_traversals = this;
    is_open_ = true;
  }

  // Traversals in coroutines may end in any order.
  void close() {
    OpenTraversal** link = &thread_.open_traversals;
    while (*link != this) link = &(*link)->next;
    *link = next;
    is_open_ = false;
  }

  // It is the traversal that has been refused memory, and not the update that has called this.
  static void gather_rest_of(OpenTraversal& open) noexcept {
    auto& self = static_cast<EdgeTraversal&>(open);
    self.close();
    if (self.is_gathered()) return;
    try {
      self.rest_ = std::make_unique<Buffer<Item>>();
      while (!self.is_gathered()) self.gather_piece(*self.rest_);
    } catch (const std::bad_alloc&) {
      self.is_refused_ = true;
      self.depth_ = 0;
    }
  }

  [[gnu::noinline]] void gather_piece(Buffer<Item>& items) {
    const auto guard = thread_.pin.enter();
    const std::optional<unsigned> done = std::exchange(depth_, 0);
    const Life life = store_.find_vertex(rank_, thread_).life();
    if (!life.is_anchored() || !store_.try_hold(life, thread_)) return;

    const auto table = store_.template edges_of<Table>(life);
    const Place<Sync> place =
        done ? locate(table, 0, thread_, *done - directory_bits) : locate(table, 0, thread_);
    depth_ = place.depth;
    place.ref.prefetch();
    LeafWalk walk(place.ref, thread_, 1);
    const std::size_t start = items.size();
    for (BlockRef<Sync> leaf = walk.next(); leaf.is_leaf(); leaf = walk.next()) {
      const std::size_t count = Leaf<Table>(leaf).size();
      items.resize(items.size() + gather_edges<Table>(leaf.words(), count, items.room_for(count)));
      slots_ += count;
    }
    std::span<Item> found = items.items().subspan(start);
    if constexpr (Table::is_inward) {
      LiveReader<Store> reader{store_, thread_};
      found = found.first(BatchSearch(store_, reader).keep_sources_of(life.name(), rank_, found));
    }
    found = found.first(replace_names_by_keys(table, found));
    edges_ += found.size();
    // A leaf that was merged since the last piece also has keys that have been gathered.
    if (done && place.ref.is_leaf())
      found = found.first(keep_ranks_above(~Rank{0} >> *done, found));
    items.resize(start + found.size());

    // What is left of a hub: shrink it now, so that the next traversal is quick.
    if (slots_ > Leaf<Table>::most_slots + most_slots_per_edge * edges_) {
      HashSweeper<Store>::compact(store_, thread_, table);
      slots_ = 0;
    }
  }

  // Drops the orphans, and returns how many keys are left. Two lives of one key may both be in a
  // piece. All its names are gathered before any is checked, and by then the earlier life is over.
  std::size_t replace_names_by_keys(const Table& table, std::span<Item> items) {
    for (Item item : items.first(std::min(items.size(), prefetch_distance))) {
      table.prefetch_target(target_of(item));
    }
    std::size_t count = 0;
    for (std::size_t index = 0; index < items.size(); ++index) {
      Item item = items[index];
      table.prefetch_target(
          target_of(items[std::min(index + prefetch_distance, items.size() - 1)]));
      // The key first: if the name still holds afterwards, the key was this life's.
      const Key key = store_.anchor(target_of(item)).key.load();
      if (!table.is_orphan(target_of(item), thread_)) [[likely]] {
        target_of(item) = static_cast<Word>(key);
        items[count++] = item;
      }
    }
    return count;
  }

  std::size_t keep_ranks_above(Rank last, std::span<Item> items) const {
    const auto end = std::remove_if(items.begin(), items.end(), [&](Item item) {
      return store_.hash.rank(static_cast<Key>(target_of(item))) <= last;
    });
    return static_cast<std::size_t>(end - items.begin());
  }

  Store& store_;
  Thread& thread_;
  Rank rank_;
  std::optional<unsigned> depth_;  // It has gathered the ranks that start with this many zeros.
  std::size_t slots_ = 0;
  std::size_t edges_ = 0;
  bool is_open_ = false;
  bool is_refused_ = false;
  std::unique_ptr<Buffer<Item>> rest_;  // Not on the stack, which nested visitors need.
};

}  // namespace wfgraph::detail
