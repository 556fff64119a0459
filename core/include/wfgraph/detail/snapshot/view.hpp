// Reads WfHash's tables as they were when a snapshot was taken. It writes nothing and needs no pin:
// every block that it can reach was in the graph then, and the snapshot's reservation holds those.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "../hash/store.hpp"
#include "undo_log.hpp"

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
  Life life_of(Key key) const {
    const auto* holder = store_.find_vertex(store_.hash.rank(key), *this).reading.holder;
    return holder != nullptr ? life_in(*holder) : Life(0);
  }

  bool has_edge(Life source, Life target) const {
    if (!source.is_anchored() || !target.is_anchored()) return false;
    const auto [holder, word] = store_.find_edge(source, target.name(), *this);
    return holder != nullptr && UndoLog<Sync>::was_present(log_.saved_edges(holder), *holder, word);
  }

  /// For a name among the snapshot's edges, which may be an orphan's.
  [[gnu::always_inline]] bool is_present(Name name) const {
    const Anchor<Sync>& anchor = store_.anchor(name);
    const Word state = anchor.state.load();
    if (state == name) [[likely]] {
      return true;  // It is present now, and its life began before the edge.
    }
    return (state & name_mask) == name && is_in_table(name, anchor.key.load());
  }

  /// For a name that is present.
  Key key_of(Name name) const { return store_.anchor(name).key.load(); }
  Ref edges_of(Name name) const { return load(store_.anchor(name).edges, Cell::anchor_link); }

  /// Calls `visit(vertices)` for each leaf, in the order of ranks, while it returns true.
  struct Vertex {
    Rank rank;
    Word life;
  };

  template <class Visit>
  void for_each_leaf_of_vertices(Visit visit) const {
    std::array<Vertex, Leaf<Vertices>::most_slots> found;
    for_each_leaf(store_.vertices, *this, [&](Ref ref, Rank nearby) {
      const Leaf<Vertices> leaf(ref);
      std::size_t count = 0;
      for (std::size_t slot = 0; slot < leaf.size(); ++slot) {
        const Word key = leaf.key_holder(slot).load();
        if (key == 0) continue;
        found[count] = {Vertices::rank_of(key, nearby), life_in(leaf.value_holder(slot)).value()};
        count += found[count].life != 0 ? 1 : 0;
      }
      return visit(std::span(found).first(count));
    });
  }

  /// Calls `visit(names)` with the targets of the edges under `edges`, orphans included, a few at a
  /// time, while it returns true.
  template <class Visit>
  [[gnu::always_inline]] bool for_each_batch_of_names(Ref edges, Visit visit) const {
    const auto visit_leaf = [&](Ref leaf) {
      std::array<Name, batch_slots> names;
      for (std::size_t first = 0; first < leaf.leaf_words(); first += batch_slots) {
        const std::size_t count = std::min(batch_slots, leaf.leaf_words() - first);
        const std::size_t found = gather(leaf.words() + first, count, names.data());
        if (!visit(std::span<const Name>(names.data(), found))) return false;
      }
      return true;
    };
    return edges.is_directory() ? for_each_leaf_under(edges, *this, visit_leaf) : visit_leaf(edges);
  }

  static constexpr std::size_t batch_slots = 128;

 private:
  Life life_in(const AtomicWord<Sync>& holder) const {
    return Life(Vertices::value_in(log_.old_value(holder, Cell::vertex)));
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
