// How much a thread may sweep (see sweep/sweeper.hpp), in cache lines.
//
// Sweeping is paid for by the growth of leaves, by removals in excess of additions, and by a
// trickle from every update. So a graph of steady size does next to none.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "../../../options.hpp"
#include "../../operation.hpp"

namespace wfgraph::detail {

class SweepAccount {
 public:
  /// Which kinds of removal have built up a surplus.
  struct Losses {
    bool has_lost_vertices;
    bool has_lost_edges;
  };

  template <Op op>
  void note_update() {
    (is_on_edge(op) ? edge_surplus_ : vertex_surplus_) += is_add(op) ? -1 : 1;
  }

  void note_growth(std::size_t lines) { credit_ += 2 * static_cast<std::int64_t>(lines); }

  /// The system has refused memory, and a sweep may find some.
  void note_refusal(const Tuning& tuning) { credit_ += tuning.sweep_length; }

  /// Call once a round of maintenance, with the number of updates so far.
  Losses close_round(std::uint64_t updates, std::int64_t period) {
    const std::int64_t vertices = cash(vertex_surplus_, period, 1);
    const std::int64_t edges = cash(edge_surplus_, period, edges_per_vertex);
    const std::int64_t lines = lines_per_vertex * (vertices + edges);
    credit_ += lines + (std::cmp_less(updates % updates_per_trickle, period) ? 1 : 0);
    return {vertices != 0, edges != 0};
  }

  std::int64_t credit() const { return credit_; }
  void spend(std::int64_t lines) { credit_ -= lines; }

 private:
  // A removed vertex may leave an orphan in any leaf. A removed edge frees a fraction of one line,
  // so it pays for little more than a look at that.
  static constexpr std::int64_t lines_per_vertex = 4;
  static constexpr std::int64_t edges_per_vertex = 16;
  static constexpr std::uint64_t updates_per_trickle = 256;

  // Takes the surplus, in `units`, once there is one of those for each update of a round. It leaks
  // away meanwhile, so that chance alone does not build one up.
  static std::int64_t cash(std::int64_t& surplus, std::int64_t period, std::int64_t units) {
    surplus = std::max<std::int64_t>(surplus - period / 8, 0);
    return surplus >= period * units ? std::exchange(surplus, 0) / units : 0;
  }

  // Recent removals, less additions.
  std::int64_t vertex_surplus_ = 0;
  std::int64_t edge_surplus_ = 0;
  std::int64_t credit_ = 0;
};

}  // namespace wfgraph::detail
