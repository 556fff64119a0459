// The ways in which each adversary of `progress` may spend its interference.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "harness/check/adversarial_run.hpp"
#include "harness/check/progress.hpp"

namespace graphbench {

/// Makes one run, and returns the victim's steps.
using Tactic = std::function<std::uint64_t(std::uint64_t interference)>;

std::vector<Tactic> tactics(const Setting& setting, Adversary adversary);

/// The part of them in which the victim or the adversary takes snapshots.
std::vector<Tactic> snapshot_tactics(const Setting& setting, Adversary adversary);

/// A freeze lasts this many of the victim's steps for each operation of interference.
inline constexpr std::uint64_t steps_per_operation = 10;

}  // namespace graphbench
