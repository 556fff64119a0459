// A snapshot with its vertices numbered from zero, for algorithms that keep arrays.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include "../../csr.hpp"
#include "../../sync.hpp"
#include "../../types.hpp"
#include "../visiting.hpp"
#include "anchor_map.hpp"
#include "view.hpp"

namespace wfgraph {

/// Reads the edges where they are. Any number of threads may use it while its snapshot is held.
/// Every member is wait-free.
template <class Sync, class Value = void, Direction direction = Direction::out>
class BasicDenseGraph {
  using View = detail::SnapshotView<detail::HashStore<Sync, Value, direction>>;

  static constexpr bool has_values = !std::is_void_v<Value>;

 public:
  using Rows = std::conditional_t<has_values, CsrOf<Value>, Csr>;

  explicit BasicDenseGraph(const View& view) : view_(view), entries_(view.store().anchors()) {
    std::vector<Key> bare;
    const std::size_t anchored = note_vertices(bare);
    if (anchored + bare.size() >= std::numeric_limits<Index>::max()) {
      throw std::length_error("wfgraph: too many vertices for 32-bit indices");
    }
    keys_.reserve(anchored + bare.size());
    number_anchors(anchored);
    keys_.insert(keys_.end(), bare.begin(), bare.end());
  }

  Index size() const { return static_cast<Index>(keys_.size()); }
  Key key_of(Index index) const { return keys_[index]; }

  std::optional<Index> index_of(Key key) const {
    const detail::Life life = view_.life_of(key);
    if (!life.is_present()) return std::nullopt;
    if (life.is_anchored()) return packing_.index_in(entries_[life.name()]);
    // Bare vertices are in the order of their leaves, and so nearly in the order of their ranks.
    const auto group = std::ranges::lower_bound(bare_groups_, view_.store().hash.rank(key), {},
                                                &BareGroup::highest_rank);
    const auto bare = std::span(keys_).subspan(edges_.size() + group->first);
    return static_cast<Index>(&*std::ranges::find(bare, key) - keys_.data());
  }

  /// Calls `visit(index)` for each target. It is fastest when sources are taken in rising order.
  template <class Visit>
  [[gnu::always_inline]] void for_each_neighbor(Index source, Visit&& visit) const {
    visit_edges<detail::Word>(source, visit);
  }

  /// The same with `visit(index, value)`.
  template <class Visit>
  [[gnu::always_inline]] void for_each_out_edge(Index source, Visit&& visit) const
    requires has_values
  {
    visit_edges<detail::ValuedTarget>(source, visit);
  }

  Rows to_csr() const {
    Rows csr;
    csr.offsets.reserve(keys_.size() + 1);
    csr.offsets.push_back(0);
    for (Index source = 0; source < size(); ++source) {
      if constexpr (has_values) {
        for_each_out_edge(source, [&](Index target, const Value& value) {
          csr.targets.push_back(target);
          csr.values.push_back(value);
        });
      } else {
        for_each_neighbor(source, [&](Index target) { csr.targets.push_back(target); });
      }
      csr.offsets.push_back(csr.targets.size());
    }
    return csr;
  }

 private:
  // How far ahead to prefetch.
  static constexpr std::size_t sources_ahead = 8;
  static constexpr std::size_t anchors_ahead = 32;

  // Up to so many vertices, their entries take about a megabyte, and stay in the cache.
  static constexpr std::size_t most_cached_entries = std::size_t{1} << 18;

  // Every edge looks up the entry of its target's anchor, so entries are small, to stay in the
  // cache. The index takes the bits that it needs. The rest count the lives that the anchor has
  // served, which tells an edge from an orphan.
  //
  //   +-------+-------+     The count is zero if it does not fit, or if the anchor is not in the
  //   | lives | index |     snapshot. The anchor itself is then asked.
  //   +-------+-------+
  using Entry = std::uint32_t;

  struct Packing {
    std::uint64_t lives_in(Entry entry) const { return std::uint64_t{entry} >> index_bits; }
    Index index_in(Entry entry) const { return entry & index_mask; }

    unsigned index_bits = 0;
    Index index_mask = 0;
  };

  /// The vertices without an anchor that one leaf holds.
  struct BareGroup {
    detail::Rank highest_rank;
    std::size_t first;  // Counted from the first bare vertex.
  };

  static std::uint64_t lives_of(detail::Name name) { return detail::generation_of(name) / 4; }

  // Puts each anchor's count of lives in its entry, for now, and returns how many there are.
  std::size_t note_vertices(std::vector<Key>& bare) {
    std::size_t anchored = 0;
    view_.for_each_leaf_of_vertices([&](auto vertices) {
      BareGroup group{0, bare.size()};
      for (const auto [rank, value] : vertices) {
        if (const detail::Life life(value); life.is_anchored()) {
          entries_[life.name()] = static_cast<Entry>(lives_of(life.name()));
          ++anchored;
        } else {
          bare.push_back(view_.store().hash.key(rank));
          group.highest_rank = std::max(group.highest_rank, rank);
        }
      }
      if (group.first != bare.size()) bare_groups_.push_back(group);
      return true;
    });
    return anchored;
  }

  // In the order of memory, which is the fastest to read them in.
  void number_anchors(std::size_t count) {
    const auto bits = static_cast<unsigned>(std::bit_width(count));
    packing_ = {bits, static_cast<Index>((std::uint64_t{1} << bits) - 1)};
    const std::uint64_t most_lives = std::min<std::uint64_t>(
        packing_.lives_in(~Entry{0}), view_.store().options.tuning.indexed_lives);
    edges_.reserve(count);
    entries_.for_each([&](detail::Name place, Entry& entry) {
      if (entry == 0) return;
      detail::prefetch_for_read(&view_.store().anchor(place) + anchors_ahead);
      entry = (entry <= most_lives ? entry << bits : 0) | size();
      keys_.push_back(view_.key_of(place));
      edges_.push_back(view_.edges_of(place));
    });
  }

  template <class Item, class Visit>
  [[gnu::always_inline]] void visit_edges(Index source, Visit& visit) const {
    if (source >= edges_.size()) return;
    view_.prefetch(edges_[std::min(source + sources_ahead, edges_.size() - 1)]);
    view_.template for_each_batch<Item>(
        edges_[source], [&](std::span<Item> items) { return visit_batch(items, visit); });
  }

  // Most rows are short, and the end of each loop over one is a mispredicted branch. So the loop
  // that reads the entries also calls the visitor. Only a large graph pays for one to prefetch.
  template <class Item, class Visit>
  [[gnu::always_inline]] bool visit_batch(std::span<Item> items, Visit& visit) const {
    if (edges_.size() > most_cached_entries) {
      for (Item item : items) detail::prefetch_for_read(&entries_[detail::target_of(item)]);
    }
    const Packing packing = packing_;  // A copy, which the compiler can keep in registers.
    for (Item item : items) {
      const detail::Name name = detail::target_of(item);
      const Entry entry = entries_[name];
      const std::uint64_t lives = packing.lives_in(entry);
      if (lives == lives_of(name) || (lives == 0 && is_present(name))) [[likely]] {
        if (!detail::visit_edge<Value>(visit, packing.index_in(entry), item)) return false;
      }
    }
    return true;
  }

  [[gnu::noinline]] bool is_present(detail::Name name) const { return view_.is_present(name); }

  View view_;
  detail::AnchorMap<Entry> entries_;
  Packing packing_;
  std::vector<Key> keys_;                      // Those with an anchor come first.
  std::vector<detail::BlockRef<Sync>> edges_;  // Of those with an anchor.
  std::vector<BareGroup> bare_groups_;
};

using DenseGraph = BasicDenseGraph<NativeSync>;

}  // namespace wfgraph
