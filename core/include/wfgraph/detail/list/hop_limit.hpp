// A walk can be outrun by keys inserted just ahead of it, so it asks before every hop whether to
// go on. `hop` gets the rank that the walk has reached.
#pragma once

#include <cstdint>

#include "link.hpp"

namespace wfgraph::detail {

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

}  // namespace wfgraph::detail
