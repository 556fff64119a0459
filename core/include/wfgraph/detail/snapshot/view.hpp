// Reads WfHash's tables as they were when a snapshot was taken. It writes nothing and needs no pin:
// every block that it can reach was in the graph then, and the snapshot's reservation holds those.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../hash/table/gather.hpp"
#include "../hash/table/leaf_walk.hpp"
#include "../hash/threads/store.hpp"
#include "../hash/undo/undo_log.hpp"

namespace wfgraph::detail {

template <class Sync>
class SnapshotView {
  using Ref = BlockRef<Sync>;
  using Vertices = VertexTable<Sync>;

 public:
  SnapshotView(const HashStore<Sync>& store, const UndoLog<Sync>& log) : store_(store), log_(log) {}

  const HashStore<Sync>& store() const { return store_; }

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

  bool has_edge(Key from, Key to) const {
    const Life source = life_of(from);
    const Life target = life_of(to);
    return source.is_anchored() && target.is_anchored() &&
           is_edge(read(store_.edges_of(source), store_.hash.rank(to), target.name(), *this));
  }

  /// For a name among the snapshot's edges, which may be an orphan's.
  [[gnu::always_inline]] bool is_present(Name name) const {
    return is_present(store_.anchor(name), name);
  }

  /// For a name that is present.
  Key key_of(Name name) const { return store_.anchor(name).key.load(); }
  Ref edges_of(Name name) const { return load(store_.anchor(name).edges(), Cell::anchor_link); }

  /// Drops the orphans, and returns how many keys are left.
  std::size_t replace_names_by_keys(std::span<Name> names) const {
    for (const Name name : names) prefetch_for_read(&store_.anchor(name));
    std::size_t count = 0;
    for (const Name name : names) {
      const Anchor<Sync>& anchor = store_.anchor(name);
      if (is_present(anchor, name)) names[count++] = static_cast<Word>(anchor.key.load());
    }
    return count;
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

  /// Calls `visit(names)` with the targets of the edges under `edges`, orphans included, a batch at
  /// a time, while it returns true. `visit` may overwrite them.
  template <class Visit>
  [[gnu::always_inline]] bool for_each_batch_of_names(Ref edges, Visit visit) const {
    Walk walk(edges, *this);
    Slots unread = slots_of(walk.next());
    std::array<Name, batch_slots> names;
    while (!unread.empty()) {
      std::size_t found = 0;
      do {
        const std::size_t count = std::min((batch_slots - found) / 2 * 2, unread.size());
        found += gather(unread.data(), count, names.data() + found);
        unread = count < unread.size() ? unread.subspan(count) : slots_of(walk.next());
      } while (!unread.empty() && found < batch_slots / 2);
      if (!visit(std::span(names).first(found))) return false;
    }
    return true;
  }

 private:
  using Walk = LeafWalk<Sync, const SnapshotView>;
  using Slots = std::span<const AtomicWord<Sync>>;

  // Large enough for the cache misses of a batch to overlap, and small enough for the stack of a
  // visitor that recurses.
  static constexpr std::size_t batch_slots = 256;

  static Slots slots_of(Ref leaf) { return {leaf.words(), leaf.leaf_words()}; }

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

  [[gnu::always_inline]] std::size_t gather(const AtomicWord<Sync>* first, std::size_t count,
                                            Name* names) const {
    const std::size_t found = gather_names(first, count, names);
    const auto* saved = log_.saved_edges(first);
    if (saved == nullptr || !UndoLog<Sync>::has_saved(saved, first, count)) [[likely]] {
      return found;
    }
    return gather_changed(first, count, names, saved);
  }

  [[gnu::noinline]] static std::size_t gather_changed(const AtomicWord<Sync>* first,
                                                      std::size_t count, Name* names,
                                                      const AtomicWord<Sync>* saved) {
    std::size_t found = 0;
    for (const auto& slot : std::span(first, count)) {
      const Word word = slot.load();
      names[found] = word & name_mask;
      found += UndoLog<Sync>::was_present(saved, slot, word) ? 1 : 0;
    }
    return found;
  }

  const HashStore<Sync>& store_;
  const UndoLog<Sync>& log_;
};

}  // namespace wfgraph::detail
