#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "../visiting.hpp"
#include "anchor_map.hpp"

namespace wfgraph::detail {

/// The names that a search has met, in that order.
///
/// An array with an element for each anchor is the fastest way to tell a new name, but clearing it
/// takes time that follows the graph. So a hash table serves until the search is large enough to
/// have paid for the array.
template <class Sync>
class NameSet {
 public:
  explicit NameSet(const Regions<Sync>& anchors) : anchors_(anchors) {}

  std::span<Name> names() const { return names_.items(); }

  /// For an orphan, the answer may be a wrong yes.
  bool contains(Name name) const {
    return highest_ ? (*highest_)[name] >= generation_of(name) : slot_for(name) != 0;
  }

  /// Appends those that are new.
  [[gnu::always_inline]] void add(std::span<const Name> names) {
    Name* end = names_.room_for(names.size());
    const bool is_small = !highest_ && make_room_in_table(names.size());
    const std::size_t added = is_small ? add_to_table(names, end) : add_to_array(names, end);
    names_.resize(names_.size() + added);
  }

 private:
  static constexpr std::size_t least_slots = 64;
  static constexpr std::size_t anchors_per_slot = 32;  // At which a table costs as the array does.

  Name& slot_for(Name name) const {
    const std::span<Name> table = table_.items();
    std::size_t slot = name * 0x9e3779b97f4a7c15 >> shift_;
    while (table[slot] != 0 && table[slot] != name) slot = (slot + 1) & (table.size() - 1);
    return table[slot];
  }

  [[gnu::noinline]] std::size_t add_to_table(std::span<const Name> names, Name* end) {
    std::size_t added = 0;
    for (const Name name : names) {
      end[added] = name;
      added += std::exchange(slot_for(name), name) == 0 ? 1 : 0;
    }
    return added;
  }

  // An orphan has an earlier generation than the vertex that now has its anchor. So it may be
  // added, but it never keeps that vertex out.
  [[gnu::always_inline]] std::size_t add_to_array(std::span<const Name> names, Name* end) {
    const AnchorMap<std::uint32_t>& highest_of = *highest_;
    std::size_t added = 0;
    for (const Name name : names) {
      std::uint32_t& highest = highest_of[name];
      end[added] = name;
      added += highest < generation_of(name) ? 1 : 0;
      highest = std::max(highest, generation_of(name));
    }
    return added;
  }

  // False if it has changed over to the array instead.
  [[gnu::noinline]] bool make_room_in_table(std::size_t more) {
    if (2 * (names_.size() + more) <= table_.size()) return true;
    const std::size_t slots = std::max(least_slots, std::bit_ceil(4 * (names_.size() + more)));
    if (slots > least_slots && slots * anchors_per_slot > anchor_lines(anchors_)) {
      const AnchorMap<std::uint32_t>& highest = highest_.emplace(anchors_);
      for (const Name name : names()) highest[name] = std::max(highest[name], generation_of(name));
      return false;
    }
    table_.resize(0);
    std::fill_n(table_.room_for(slots), slots, 0);
    table_.resize(slots);
    shift_ = static_cast<unsigned>(64 - std::countr_zero(slots));
    for (const Name name : names()) slot_for(name) = name;
    return true;
  }

  const Regions<Sync>& anchors_;
  Buffer<Name> names_;
  Buffer<Name> table_;  // At most half full.
  unsigned shift_ = 0;
  std::optional<AnchorMap<std::uint32_t>> highest_;  // The highest generation that has been added.
};

}  // namespace wfgraph::detail
