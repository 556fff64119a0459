// Judges an implementation's progress by how an operation's own steps grow with interference.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "harness/check/linearizability/action.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

/// One of the six operations, the taking or the release of a snapshot, or an operation on values.
using Victim = std::variant<OpKind, Verb, ValueOp>;
inline constexpr Victim taking_a_snapshot = Verb::hold;
inline constexpr Victim releasing_a_snapshot = Verb::release;

constexpr std::string_view name_of(Victim victim) {
  if (const OpKind* kind = std::get_if<OpKind>(&victim)) return name_of(*kind);
  if (const ValueOp* op = std::get_if<ValueOp>(&victim)) return name_of(*op);
  return victim == taking_a_snapshot ? "snapshot" : "release";
}

/// Those that the graph has.
std::vector<Victim> victims_of(GraphFactory make);

enum class Adversary : std::uint8_t {
  conflict,  // Changes the same link before each of the victim's CASes.
  freeze,    // Stops in the middle of such an update, or of taking or releasing a snapshot.
  outrun,    // Inserts new keys just ahead of the victim's walk.
  snapshot,  // Takes a snapshot before each of the victim's steps.
};

/// From best to worst.
enum class Verdict : std::uint8_t { bounded, starved, blocked };

constexpr std::string_view name_of(Adversary adversary) {
  return std::array{"conflict", "freeze", "outrun",
                    "snapshot"}[static_cast<std::size_t>(adversary)];
}

constexpr std::string_view name_of(Verdict verdict) {
  return std::array{"bounded", "starved", "blocked"}[static_cast<std::size_t>(verdict)];
}

inline constexpr std::array<std::uint64_t, 7> interference_levels = {10,   30,   100,   300,
                                                                     1000, 3000, 10'000};

struct Series {
  Victim operation;
  Adversary adversary;
  std::array<std::uint64_t, interference_levels.size()> steps{};  // Under its worst tactic.
  std::string schedule =
      {};  // If it is starved, except by `outrun`: who ran, and for how many steps.

  /// Bounded if the last two levels cost the same, to within a tenth.
  Verdict verdict() const;
};

Series measure_series(GraphFactory make, Victim operation, Adversary adversary);

/// Every operation against every adversary.
std::vector<Series> measure_progress(
    GraphFactory make, const std::function<void()>& on_progress = [] {});

/// The worst over a fixed range of keys, which leaves out `outrun`.
Verdict overall_verdict(const std::vector<Series>& series);

}  // namespace graphbench
