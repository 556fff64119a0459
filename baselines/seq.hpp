#pragma once

#include "baselines/locked_graph.hpp"
#include "baselines/thread_sync.hpp"

namespace graphbench {

template <class Sync>
using BasicSeq = LockedGraph<Sync, CoupledWalk<NoLocks<Sync>, false>>;

/// No synchronisation at all: one thread at a time.
using Seq = BasicSeq<Unsynchronised>;

}  // namespace graphbench
