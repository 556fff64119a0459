// Reads WfHash's tables as they were when a snapshot was taken. It writes nothing and needs no pin:
// every block that it can reach was in the graph then, and the snapshot's reservation holds those.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "../hash/batch.hpp"
#include "../hash/table/gather.hpp"
#include "../hash/table/leaf_walk.hpp"
#include "../hash/threads/store.hpp"
#include "../hash/undo/undo_log.hpp"

namespace wfgraph::detail {

template <class Store>
class SnapshotView {
  using Sync = typename Store::Sync;
  using Edges = typename Store::Edges;
  using Ref = BlockRef<Sync>;
  using Vertices = VertexTable<Sync>;

 public:
  SnapshotView(const Store& store, const UndoLog<Sync>& log) : store_(store), log_(log) {}

  const Store& store() const { return store_; }

  /// Makes this a Reader, for trie.hpp.
  [[gnu::always_inline]] Ref load(const BlockLink<Sync>& link, Cell cell) const {
    return Ref(log_.old_value(link.word, cell));
  }

  /// A key keeps its slot, and one that has taken a slot since was absent.
  Life life_in(Reading<Sync> reading) const {
    return reading.holder != nullptr ? life_in(*reading.holder) : Life(0);
  }

  bool is_edge(Reading<Sync> reading) const {
    const auto [holder, word] = reading;
    return holder != nullptr && UndoLog<Sync>::was_present(log_.saved_edges(holder), *holder, word);
  }

  static bool try_hold(Life /*life*/) { return true; }

  Life life_of(Key key) const {
    return life_in(store_.find_vertex(store_.hash.rank(key), *this).reading);
  }

  /// The edge's slot, or null if it is absent. `rank` is the target's.
  [[gnu::always_inline]] const AtomicWord<Sync>* find_edge(Life source, Life target,
                                                           Rank rank) const {
    if (!source.is_anchored() || !target.is_anchored()) return nullptr;
    const Reading<Sync> reading = read(store_.edges_of(source), rank, target.name(), *this);
    return is_edge(reading) ? reading.holder : nullptr;
  }

  const AtomicWord<Sync>* find_edge(Key from, Key to) const {
    const Life source = life_of(from);
    return find_edge(source, life_of(to), store_.hash.rank(to));
  }

  Word payload_in(const AtomicWord<Sync>& slot) const { return log_.old_payload(slot); }

  /// Moves those `sources` that have an edge to `target` to the front, and returns them.
  [[gnu::noinline]] std::span<Name> keep_sources_of(Name target, std::span<Name> sources) const {
    const Rank rank = store_.hash.rank(key_of(target));
    return sources.first(BatchSearch(store_, *this).keep_sources_of(target, rank, sources));
  }

  /// For a name among the snapshot's edges, which may be an orphan's.
  [[gnu::always_inline]] bool is_present(Name name) const {
    return is_present(store_.anchor(name), name);
  }

  /// For a name that is present.
  Key key_of(Name name) const { return store_.anchor(name).key.load(); }

  template <class Table = Edges>
  Ref edges_of(Name name) const {
    return load(store_.template root_of<Table>(name), Cell::anchor_link);
  }

  /// Calls `visit(key, item)` for each edge in a vertex's Edges or InEdges, while it returns true.
  template <class Table, class Item, class Visit>
  void for_each_edge(Key key, Visit visit) const {
    const Life life = life_of(key);
    if (!life.is_anchored()) return;
    const Ref edges = edges_of<Table>(life.name());
    prefetch(edges);
    for_each_batch<Item, Table>(edges, [&](std::span<Item> items) {
      if constexpr (Table::is_inward) items = keep_sources_of(life.name(), items);
      // Ahead of the visitor, whose mispredicted branches would keep these misses from overlapping.
      for (Item item : items) prefetch_for_read(&store_.anchor(target_of(item)));
      for (Item item : items) {
        const Anchor<Sync>& anchor = store_.anchor(target_of(item));
        if (is_present(anchor, target_of(item)) && !visit(anchor.key.load(), item)) return false;
      }
      return true;
    });
  }

  /// Asks for a whole block, and for what the log has on its edges.
  [[gnu::always_inline]] void prefetch(Ref ref) const {
    ref.prefetch();
    if (const auto* saved = log_.saved_edges(ref.words())) {
      prefetch_for_read(saved);
      prefetch_for_read(saved + words_per_line);
    }
  }

  struct Vertex {
    Rank rank;
    Word life;
  };

  /// Calls `visit(vertices)` for each leaf, in the order of ranks, while it returns true.
  template <class Visit>
  void for_each_leaf_of_vertices(Visit visit) const {
    std::array<Vertex, Leaf<Vertices>::most_slots> found;
    Rank first = 0;
    do {
      Walk walk(load(store_.vertices.root(first), Cell::root_link), *this);
      for (Ref leaf = walk.next(); leaf.is_leaf(); leaf = walk.next()) {
        const std::size_t count = gather_vertices(Leaf<Vertices>(leaf), first, found.data());
        if (!visit(std::span(found).first(count))) return;
      }
      first += Rank{1} << (64 - store_.vertices.root_depth());
    } while (first != 0);
  }

  /// Calls `visit(items)` with the edges under `edges`, orphans included, a batch at a time, while
  /// it returns true. An Item is a name, or a ValuedTarget. `visit` may overwrite them.
  template <class Item = Name, class Table = Edges, class Visit>
  [[gnu::always_inline]] bool for_each_batch(Ref edges, Visit visit) const {
    constexpr std::size_t most = batch_bytes / sizeof(Item);
    Walk walk(edges, *this);
    Words unread = words_of<Table>(walk.next());
    std::array<Item, most> items;
    while (!unread.empty()) {
      std::size_t found = 0;
      do {
        const std::size_t words =
            std::min((most - found) / 2 * 2 * Table::slot_words, unread.size());
        found += gather<Table>(unread.first(words), items.data() + found);
        unread = words < unread.size() ? unread.subspan(words) : words_of<Table>(walk.next());
      } while (!unread.empty() && found < most / 2);
      if (!visit(std::span(items).first(found))) return false;
    }
    return true;
  }

 private:
  using Walk = LeafWalk<Sync, const SnapshotView>;
  using Words = std::span<const AtomicWord<Sync>>;

  // Large enough for the cache misses of a batch to overlap, and small enough for the stack of a
  // visitor that recurses.
  static constexpr std::size_t batch_bytes = 2048;

  template <class Table>
  static Words words_of(Ref leaf) {
    return {leaf.words(), Leaf<Table>(leaf).size() * Table::slot_words};
  }

  Life life_in(const AtomicWord<Sync>& holder) const {
    return Life(Vertices::value_in(log_.old_value(holder, Cell::vertex)));
  }

  // The taken slots are found first, without a branch on each, which would be mispredicted.
  std::size_t gather_vertices(Leaf<Vertices> leaf, Rank nearby, Vertex* found) const {
    std::array<std::uint16_t, Leaf<Vertices>::most_slots> slots;
    std::size_t taken = 0;
    for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
      slots[taken] = static_cast<std::uint16_t>(slot);
      taken += leaf.key_holder(slot).load() != 0 ? 1 : 0;
    }
    std::size_t count = 0;
    for (const std::size_t slot : std::span(slots).first(taken)) {
      const Life life = life_in(leaf.value_holder(slot));
      found[count] = {Vertices::rank_of(leaf.key_holder(slot).load(), nearby), life.value()};
      count += life.is_present() ? 1 : 0;
    }
    return count;
  }

  [[gnu::always_inline]] bool is_present(const Anchor<Sync>& anchor, Name name) const {
    const Word state = anchor.state.load();
    if (state == name) [[likely]] {
      return true;  // It is present now, and its life began before the edge.
    }
    return (state & name_mask) == name && is_in_table(name, anchor.key.load());
  }

  [[gnu::noinline]] bool is_in_table(Name name, Key key) const {
    return life_of(key) == Life::anchored_as(name);
  }

  template <class Table, class Item>
  [[gnu::always_inline]] std::size_t gather(Words words, Item* items) const {
    const std::size_t found =
        gather_edges<Table>(words.data(), words.size() / Table::slot_words, items);
    const auto* saved = log_.saved_edges(words.data());
    if (saved == nullptr || !UndoLog<Sync>::has_saved(saved, words.data(), words.size()))
        [[likely]] {
      return found;
    }
    return gather_changed<Table>(words, items, saved);
  }

  template <class Table, class Item>
  [[gnu::noinline]] std::size_t gather_changed(Words words, Item* items,
                                               const AtomicWord<Sync>* saved) const {
    std::size_t found = 0;
    for (std::size_t index = 0; index < words.size(); index += Table::slot_words) {
      const Word word = words[index].load();
      const bool was_present = UndoLog<Sync>::was_present(saved, words[index], word);
      target_of(items[found]) = word & name_mask;
      if constexpr (std::is_same_v<Item, ValuedTarget>) {
        if (was_present) items[found].payload = log_.old_payload(words[index]);
      }
      found += was_present ? 1 : 0;
    }
    return found;
  }

  const Store& store_;
  const UndoLog<Sync>& log_;
};

}  // namespace wfgraph::detail
