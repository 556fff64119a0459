#pragma once

#include "baselines/locked_graph.hpp"

namespace graphbench {

/// Hand-over-hand locking: every operation locks each link that it passes.
template <class Sync>
using HandOverHand = LockedGraph<Sync, CoupledWalk<SpinLocks<Sync>, true>>;

}  // namespace graphbench
