// What a walk along a list asks before each hop.
//
//  - May it go on? A walk can be outrun by keys inserted just ahead of it, so it has a hop limit.
//  - Is the next node safe to read? It is if the era is the one that the walk has reserved, since
//    every node that a walk meets was in the list at some instant during it (see ordered_list.hpp).
//
// When the era has moved, the walk extends its reservation and reads the link again. If the link's
// own node is not removed, the next node is in the list now, and is covered. A removed node's link
// may lead to a node that was born and freed meanwhile, so there the walk is lost. That counts as a
// failed attempt, like a lost CAS, and is bounded in the same way: by helping.
//
// For the same reason, a walk may take up a node that it has not just come to only if that has been
// seen unremoved since the walk's last extension.
#pragma once

#include <atomic>
#include <cstdint>

#include "../memory/eras.hpp"
#include "link.hpp"

namespace wfgraph::detail {

/// A hop limit. `hop` gets the rank that the walk has reached.
struct Unlimited {
  static constexpr bool hop(Rank /*reached*/) { return true; }
  static constexpr bool is_spent() { return false; }
};

class HopBudget {
 public:
  explicit HopBudget(std::int64_t hops) : left_(hops) {}

  bool hop(Rank /*reached*/) { return --left_ >= 0; }
  bool is_spent() const { return left_ < 0; }

 private:
  std::int64_t left_;
};

template <class Sync, class HopLimit = Unlimited>
class Walk : public HopLimit {
 public:
  explicit Walk(Pin<Sync>& pin, HopLimit limit = {})
      : HopLimit(limit), pin_(pin), clock_(pin.clock()), era_(pin.era()) {}

  /// Whether the last link read may be followed. Relaxed, as in Pin::is_current.
  bool is_covered() const { return clock_.load(std::memory_order_relaxed) == era_; }

  /// Makes `link`, which was read from `holder`, safe to follow. False if the walk is lost.
  [[gnu::always_inline]] bool cover(const AtomicLink<Sync>& holder, Link& link) {
    if (is_covered()) [[likely]] {
      return true;
    }
    era_ = pin_.extend();
    link = holder.load();
    is_lost_ = link.has(Link::removed) || !is_covered();
    return !is_lost_;
  }

  /// If so, the walk's finding no node means nothing.
  bool is_cut_short() const { return is_lost_ || this->is_spent(); }

 private:
  Pin<Sync>& pin_;
  const AtomicWord<Sync>& clock_;
  Era era_;  // Its own copy: another walk of this thread may extend the reservation meanwhile.
  bool is_lost_ = false;
};

/// For a thread whose pins are left open, and for a graph at rest.
struct UncheckedWalk : Unlimited {
  static constexpr bool is_covered() { return true; }
  static constexpr bool cover(const auto& /*holder*/, Link& /*link*/) { return true; }
};

}  // namespace wfgraph::detail
