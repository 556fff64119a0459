// Who runs next among rivals that take turns, and for how long.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace graphbench {

/// In seconds.
struct TurnAccount {
  double slice = 0;
  double had = 0;
};

struct Turn {
  std::size_t rival = 0;  // An index into the accounts.
  double seconds = 0;
};

/// Nothing once each rival has had `duration`.
///
/// The next turn is the one whose middle lies earliest in its own run. So all rivals advance
/// together, whatever their slices, and one that has overrun a turn gives the time back. Rivals
/// with one slice go in a random order and then in its reverse, which cancels a steady drift, and
/// has no period for other work on the machine to fall in with:
///
///   B A C  C A B   A C B  B C A   ...
std::optional<Turn> next_turn(std::span<const TurnAccount> accounts, double duration,
                              std::uint64_t seed);

}  // namespace graphbench
