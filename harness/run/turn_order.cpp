#include "harness/run/turn_order.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "workloads/random.hpp"

namespace graphbench {

std::optional<Turn> next_turn(std::span<const TurnAccount> accounts, double duration,
                              std::uint64_t seed) {
  std::optional<Turn> next;
  std::pair<double, std::uint64_t> earliest;
  for (std::size_t rival = 0; rival < accounts.size(); ++rival) {
    const auto [slice, had] = accounts[rival];
    if (had >= duration) continue;
    const double turns_had = std::round(had / slice);
    // A remainder of under half a slice joins the last turn.
    const double end = (turns_had + 1.5) * slice > duration ? duration : (turns_had + 1) * slice;

    const auto pass = static_cast<std::uint64_t>(turns_had);
    const std::uint64_t lot = Random(seed + (rival << 32), pass / 2).next();
    const std::pair place((turns_had * slice + end) / 2, pass % 2 == 0 ? lot : ~lot);
    if (next && place >= earliest) continue;
    next = {rival, end - had};
    earliest = place;
  }
  return next;
}

}  // namespace graphbench
