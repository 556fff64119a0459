// The ways in which each adversary of `progress` may spend its interference.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "harness/check/progress/adversarial_run.hpp"
#include "harness/check/progress/progress.hpp"

namespace graphbench {

using Tactic = std::function<Cost(std::uint64_t interference)>;

std::vector<Tactic> tactics(const Setting& setting, Adversary adversary);

/// The part of them in which the victim or the adversary takes snapshots.
std::vector<Tactic> snapshot_tactics(const Setting& setting, Adversary adversary);

/// Freezes the adversary after each number of steps in turn. `begin(run, steps)` has it make that
/// many of one action, and tells whether they completed it.
Cost freeze_at_each_step(const Setting& setting,
                         const std::function<bool(AdversarialRun&, std::uint64_t)>& begin,
                         std::uint64_t interference);

}  // namespace graphbench
