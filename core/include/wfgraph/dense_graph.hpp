// A snapshot with its vertices numbered from zero, for algorithms that keep arrays.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "detail/snapshot/anchor_map.hpp"
#include "detail/snapshot/view.hpp"
#include "detail/visiting.hpp"
#include "sync.hpp"
#include "types.hpp"

namespace wfgraph {

using Index = std::uint32_t;

/// A copy of a snapshot's edges, as compressed sparse rows.
struct Csr {
  std::span<const Index> neighbors(Index source) const {
    return {targets.data() + offsets[source], targets.data() + offsets[source + 1]};
  }

  std::vector<std::size_t> offsets;  // One for each vertex, and one more.
  std::vector<Index> targets;
};

/// Reads the edges where they are. Any number of threads may use it while its snapshot is held.
template <class Sync>
class BasicDenseGraph {
 public:
  explicit BasicDenseGraph(const detail::SnapshotView<Sync>& view)
      : view_(view), indices_(view.store().anchors()) {
    std::vector<Key> bare;
    std::size_t anchored = 0;
    view.for_each_leaf_of_vertices([&](auto vertices) {
      for (const auto [rank, value] : vertices) {
        if (const detail::Life life(value); life.is_anchored()) {
          indices_[life.name()].generation = detail::generation_of(life.name());
          ++anchored;
        } else {
          bare.push_back(view.store().hash.key(rank));
        }
      }
      return true;
    });
    if (anchored + bare.size() >= std::numeric_limits<Index>::max()) {
      throw std::length_error("wfgraph: too many vertices for 32-bit indices");
    }

    // Vertices with anchors come first, in the order of memory; the others in the order of keys.
    keys_.reserve(anchored + bare.size());
    edges_.reserve(anchored);
    indices_.for_each([&](detail::Name place, Entry& entry) {
      if (entry.generation == 0) return;
      entry.index = size();
      keys_.push_back(view.key_of(place));
      edges_.push_back(view.edges_of(place));
    });
    std::ranges::sort(bare);
    keys_.insert(keys_.end(), bare.begin(), bare.end());
  }

  Index size() const { return static_cast<Index>(keys_.size()); }
  Key key_of(Index index) const { return keys_[index]; }

  std::optional<Index> index_of(Key key) const {
    const detail::Life life = view_.life_of(key);
    if (!life.is_present()) return std::nullopt;
    if (life.is_anchored()) return indices_[life.name()].index;
    const auto bare = std::span(keys_).subspan(edges_.size());
    return static_cast<Index>(&*std::ranges::lower_bound(bare, key) - keys_.data());
  }

  /// Calls `visit(index)` for each target. It is fastest when sources are taken in rising order.
  template <class Visit>
  [[gnu::always_inline]] void for_each_neighbor(Index source, Visit&& visit) const {
    if (source >= edges_.size()) return;
    __builtin_prefetch(edges_[std::min(source + prefetch_distance, edges_.size() - 1)].words());
    view_.for_each_batch_of_names(edges_[source], [&](std::span<const detail::Name> names) {
      for (const detail::Name name : names) {
        const Entry target = indices_[name];
        const bool is_orphan = target.generation != detail::generation_of(name);
        if (!is_orphan && !detail::call_visitor(visit, target.index)) return false;
      }
      return true;
    });
  }

  Csr to_csr() const {
    Csr csr;
    csr.offsets.reserve(keys_.size() + 1);
    csr.offsets.push_back(0);
    for (Index source = 0; source < size(); ++source) {
      for_each_neighbor(source, [&](Index target) { csr.targets.push_back(target); });
      csr.offsets.push_back(csr.targets.size());
    }
    return csr;
  }

 private:
  static constexpr std::size_t prefetch_distance = 8;

  struct Entry {
    std::uint32_t generation;  // Zero if the anchor is not in the snapshot.
    Index index;
  };

  detail::SnapshotView<Sync> view_;
  detail::AnchorMap<Entry> indices_;
  std::vector<Key> keys_;
  std::vector<detail::BlockRef<Sync>> edges_;
};

using DenseGraph = BasicDenseGraph<NativeSync>;

}  // namespace wfgraph
