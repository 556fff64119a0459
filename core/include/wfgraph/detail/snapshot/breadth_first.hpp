// Breadth-first search of a snapshot, on names. An edge to a vertex that has been reached costs one
// look at a NameSet, and no visit to its anchor. So orphans are queued too, and dropped later.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "name_set.hpp"
#include "view.hpp"

namespace wfgraph::detail {

/// Goes along the edges or, if Table is the store's InEdges, against them.
template <class Store, class Table = typename Store::Edges>
class BreadthFirstSearch {
  using Sync = typename Store::Sync;

 public:
  BreadthFirstSearch(const SnapshotView<Store>& view, Name source, bool keeps_parents = false)
      : view_(view), queue_(view.store().anchors()), keeps_parents_(keeps_parents) {
    enqueue({&source, 1}, 0);
  }

  /// The names that are furthest from the source so far. Empty when the search is over.
  std::span<const Name> frontier() const { return queue_.names().subspan(level_); }

  std::size_t queued() const { return queue_.names().size(); }
  bool has_queued(Name name) const { return queue_.contains(name); }

  /// Goes one level further. It calls `visit(name)` for each vertex of the frontier, and
  /// `meet(names)` with each batch that it queues. False if one of them returned false, which
  /// ends the search.
  template <class Visit, class Meet>
  bool advance(Visit visit, Meet meet) {
    const std::size_t end = queued();
    for (std::size_t first = std::exchange(level_, end); first < end; first += batch_size) {
      if (!expand(first, std::min(batch_size, end - first), visit, meet)) return false;
    }
    return true;
  }

  /// About how many slots the next level has to read, going by a sample of the frontier.
  std::size_t estimate_slots() const {
    const auto sample = frontier().first(std::min(frontier().size(), 2 * batch_size));
    std::size_t slots = 0;
    for (const Name name : sample) {
      if (!view_.is_present(name)) continue;
      const auto place =
          locate(view_.store().template edges_of<Table>(Life::anchored_as(name)), 0, view_);
      // A table has at most 2^32 keys, however deep some of them make it.
      slots += Leaf<Table>(place.ref).size() << std::min(place.depth, 24U);
    }
    return slots / sample.size() * frontier().size();
  }

  /// Appends the keys from a queued vertex back to the source. It must keep its parents.
  void trace_back(Name name, std::vector<Key>& path) const {
    const std::span<const Name> queue = queue_.names();
    auto position = static_cast<std::size_t>(std::ranges::find(queue, name) - queue.begin());
    for (; position != 0; position = parents_[position])
      path.push_back(view_.key_of(queue[position]));
    path.push_back(view_.key_of(queue.front()));
  }

 private:
  static constexpr std::size_t batch_size = 16;

  // In three passes over a batch of vertices, so that their cache misses overlap.
  template <class Visit, class Meet>
  bool expand(std::size_t first, std::size_t count, Visit& visit, Meet& meet) {
    for (std::size_t next = first + count; next < std::min(queued(), first + 2 * count); ++next) {
      prefetch_for_read(&view_.store().anchor(queue_.names()[next]));
    }
    std::array<BlockRef<Sync>, batch_size> edges;
    for (std::size_t index = 0; index < count; ++index) {
      const Name name = queue_.names()[first + index];
      if (!view_.is_present(name)) continue;
      if (!visit(name)) return false;
      edges[index] = view_.template edges_of<Table>(name);
      view_.prefetch(edges[index]);
    }
    for (std::size_t index = 0; index < count; ++index) {
      const auto enqueue_batch = [&](std::span<Name> names) {
        if constexpr (Table::is_inward)
          names = new_sources_of(queue_.names()[first + index], names);
        const std::size_t before = queued();
        enqueue(names, first + index);
        return meet(queue_.names().subspan(before));
      };
      if (!view_.template for_each_batch<Name, Table>(edges[index], enqueue_batch)) return false;
    }
    return true;
  }

  // An in-edge has to be confirmed by a lookup, which is not worth making for a queued source.
  std::span<Name> new_sources_of(Name target, std::span<Name> names) const {
    const auto end =
        std::remove_if(names.begin(), names.end(), [&](Name name) { return has_queued(name); });
    return view_.keep_sources_of(target, {names.begin(), end});
  }

  [[gnu::always_inline]] void enqueue(std::span<const Name> names, std::size_t parent) {
    queue_.add(names);
    if (keeps_parents_) parents_.resize(queued(), parent);
  }

  const SnapshotView<Store>& view_;
  NameSet<Sync> queue_;
  std::size_t level_ = 0;  // Where the frontier starts in the queue.
  bool keeps_parents_;
  std::vector<std::size_t> parents_;  // Positions in the queue.
};

}  // namespace wfgraph::detail
