// Looks for a path with the fewest edges between two vertices of a snapshot, and reads as little
// of the graph as it can.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "breadth_first.hpp"
#include "view.hpp"

namespace wfgraph::detail {

template <class Store>
class PathSearch {
  using Forward = BreadthFirstSearch<Store>;
  using Backward = BreadthFirstSearch<Store, typename Store::InEdges>;

 public:
  /// Unless `path` is null, it is given the keys of the path that is found, both ends included.
  PathSearch(const SnapshotView<Store>& view, std::vector<Key>* path) : view_(view), path_(path) {}

  bool run(Key from, Key to) {
    const Life source = view_.life_of(from);
    const Life target = view_.life_of(to);
    if (from == to ? source.is_present()
                   : view_.find_edge(source, target, view_.store().hash.rank(to)) != nullptr) {
      if (path_ != nullptr) *path_ = from == to ? std::vector{from} : std::vector{from, to};
      return true;
    }
    if (!source.is_anchored() || !target.is_anchored()) return false;
    if constexpr (Store::has_in_edges) {
      return search_from_both_ends(source.name(), target.name());
    } else {
      return search_from_source(source.name(), target.name());
    }
  }

 private:
  // Each in-edge costs a lookup, and so about as much as this many edges.
  static constexpr std::size_t slots_per_in_edge = 4;

  // Lookups in a frontier are wasted if there is no path, so few of a graph's vertices get one.
  static constexpr std::size_t anchors_per_lookup = 32;

  static constexpr auto visit_nothing = [](Name /*name*/) { return true; };

  // The last level would be most of the work. It is spared by looking up an edge to the target from
  // each vertex of the frontier, before any of them is scanned.
  bool search_from_source(Name source, Name target) {
    Forward forward(view_, source, path_ != nullptr);
    const std::size_t most_lookups = anchor_lines(view_.store().anchors()) / anchors_per_lookup;
    const auto misses_target = [&](std::span<const Name> names) {
      return std::ranges::count(names, target) == 0;
    };
    while (!forward.frontier().empty()) {
      if (!forward.advance(visit_nothing, misses_target)) return found(forward, target);
      if (forward.queued() > most_lookups) continue;
      if (const Name last = find_source_of(target, forward.frontier())) {
        if (path_ != nullptr) path_->push_back(view_.key_of(target));
        return found(forward, last);
      }
    }
    return false;
  }

  // Zero if there is none.
  Name find_source_of(Name target, std::span<const Name> names) const {
    std::array<Name, requests_per_group> group;
    while (!names.empty()) {
      const std::size_t count = std::min(group.size(), names.size());
      std::ranges::copy(names.first(count), group.begin());
      if (!view_.keep_sources_of(target, std::span(group).first(count)).empty()) return group[0];
      names = names.subspan(count);
    }
    return 0;
  }

  // Each step takes one side a whole level further. The sides have not met before it, so whatever
  // it meets is in the other's frontier, and the first meeting is as good as any.
  bool search_from_both_ends(Name source, Name target) {
    Forward forward(view_, source, path_ != nullptr);
    Backward backward(view_, target, path_ != nullptr);
    Name meeting = 0;
    const auto advance = [&](auto& side, const auto& other) {
      return side.advance(visit_nothing, [&](std::span<const Name> names) {
        const auto met = std::ranges::find_if(
            names, [&](Name name) { return other.has_queued(name) && view_.is_present(name); });
        if (met != names.end()) meeting = *met;
        return meeting == 0;
      });
    };
    do {
      if (forward.frontier().empty() || backward.frontier().empty()) return false;
    } while (forward.estimate_slots() <= slots_per_in_edge * backward.estimate_slots()
                 ? advance(forward, backward)
                 : advance(backward, forward));

    if (path_ != nullptr) {
      backward.trace_back(meeting, *path_);
      std::ranges::reverse(*path_);
      path_->pop_back();
    }
    return found(forward, meeting);
  }

  // The path so far goes from the target back to just after `last`.
  bool found(const Forward& forward, Name last) {
    if (path_ == nullptr) return true;
    forward.trace_back(last, *path_);
    std::ranges::reverse(*path_);
    return true;
  }

  const SnapshotView<Store>& view_;
  std::vector<Key>* path_;
};

}  // namespace wfgraph::detail
