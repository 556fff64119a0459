// Breadth-first search of a snapshot, on names. An edge to a vertex that has been reached costs one
// look at an array, and no visit to its anchor.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "../visiting.hpp"
#include "anchor_map.hpp"
#include "view.hpp"

namespace wfgraph::detail {

template <class Sync, bool keeps_parents = false>
class BreadthFirstSearch {
 public:
  BreadthFirstSearch(const SnapshotView<Sync>& view, Name source)
      : view_(view), queued_(view.store().anchors()) {
    enqueue({&source, 1}, 0);
  }

  /// Calls `visit(position, name, distance)` for each vertex in turn, while it returns true.
  template <class Visit>
  void run(Visit visit) {
    for (std::size_t first = 0, distance = 0; first < queue_.size(); ++distance) {
      for (const std::size_t end = queue_.size(); first < end;) {
        const std::size_t count = std::min(batch_size, end - first);
        if (!expand(first, count, distance, visit)) return;
        first += count;
      }
    }
  }

  /// The keys from the source to the vertex that was visited at `position`.
  std::vector<Key> path_to(std::size_t position) const
    requires keeps_parents
  {
    std::vector<Key> path = {view_.key_of(queue_.words()[position])};
    while (position != 0) {
      position = parents_[position];
      path.push_back(view_.key_of(queue_.words()[position]));
    }
    std::ranges::reverse(path);
    return path;
  }

 private:
  static constexpr std::size_t batch_size = 16;

  // In three passes over a batch of vertices, so that their cache misses overlap.
  template <class Visit>
  bool expand(std::size_t first, std::size_t count, std::size_t distance, Visit& visit) {
    for (std::size_t next = first + count; next < std::min(queue_.size(), first + 2 * count);
         ++next) {
      prefetch_for_read(&view_.store().anchor(queue_.words()[next]));
    }
    std::array<BlockRef<Sync>, batch_size> edges;
    for (std::size_t index = 0; index < count; ++index) {
      const Name name = queue_.words()[first + index];
      if (!view_.is_present(name)) continue;
      if (!visit(first + index, name, distance)) return false;
      edges[index] = view_.edges_of(name);
      view_.prefetch(edges[index]);
    }
    for (std::size_t index = 0; index < count; ++index) {
      view_.for_each_batch_of_names(edges[index], [&](std::span<const Name> targets) {
        enqueue(targets, first + index);
        return true;
      });
    }
    return true;
  }

  // An orphan has an earlier generation than the vertex that now has its anchor. So it may be
  // queued, and dropped later, but it never keeps that vertex out.
  [[gnu::always_inline]] void enqueue(std::span<const Name> names, std::size_t parent) {
    Name* end = queue_.room_for(names.size());
    for (const Name name : names) prefetch_for_read(&queued_[name]);
    std::size_t added = 0;
    for (const Name name : names) {
      std::uint32_t& highest = queued_[name];
      end[added] = name;
      added += highest < generation_of(name) ? 1 : 0;
      highest = std::max(highest, generation_of(name));
    }
    queue_.resize(queue_.size() + added);
    if constexpr (keeps_parents) parents_.resize(queue_.size(), parent);
  }

  const SnapshotView<Sync>& view_;
  AnchorMap<std::uint32_t> queued_;  // The highest generation that has been queued.
  WordBuffer queue_;
  std::vector<std::size_t> parents_;  // Positions in the queue.
};

}  // namespace wfgraph::detail
