// Judges an implementation's progress by how an operation's own steps grow with interference.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/graph/any_graph.hpp"

namespace graphbench {

enum class Adversary : std::uint8_t {
  conflict,  // Changes the same link before each of the victim's CASes.
  freeze,    // Stops in the middle of such an update.
  outrun,    // Inserts new keys just ahead of the victim's walk.
};

/// From best to worst.
enum class Verdict : std::uint8_t { bounded, starved, blocked };

constexpr std::string_view name_of(Adversary adversary) {
  return std::array{"conflict", "freeze", "outrun"}[static_cast<std::size_t>(adversary)];
}

constexpr std::string_view name_of(Verdict verdict) {
  return std::array{"bounded", "starved", "blocked"}[static_cast<std::size_t>(verdict)];
}

inline constexpr std::array<std::uint64_t, 7> interference_levels = {10,   30,   100,   300,
                                                                     1000, 3000, 10'000};

struct Series {
  OpKind operation;
  Adversary adversary;
  std::array<std::uint64_t, interference_levels.size()> steps{};  // Under its worst tactic.
  std::string schedule = {};  // If `conflict` starves it: who ran, and for how many steps.

  /// Bounded if the last two levels cost the same, to within a tenth.
  Verdict verdict() const;
};

Series measure_series(GraphFactory make, OpKind operation, Adversary adversary);

/// Every operation against every adversary.
std::vector<Series> measure_progress(
    GraphFactory make, const std::function<void()>& on_progress = [] {});

/// The worst over a fixed range of keys, which leaves out `outrun`.
Verdict overall_verdict(const std::vector<Series>& series);

}  // namespace graphbench
