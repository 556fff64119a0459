#pragma once

#include <cstddef>
#include <cstdint>

#include "link.hpp"
#include "store.hpp"

namespace wfgraph::detail {

/// A thread's record, with what the non-blocking algorithms add to it.
template <class Sync>
struct NonBlockingThread : ListThread<Sync> {
  using ListThread<Sync>::ListThread;

  // Twice the longest walk that this slot has needed, so only a walk that is being outrun, or a
  // list that has doubled, goes to the slow path.
  std::int64_t walk_limit = this->tuning.walk_limit;

  std::size_t next_to_check = 0;  // The slot whose announcement the fast path looks at next.
  ListNode<Sync>* last_linked = nullptr;  // By the current round of help.

  // Where the sweep for orphans stands. Slots start apart, at multiples of the golden ratio.
  Rank sweep_vertex = this->slot * 0x9e3779b97f4a7c15;
  Rank sweep_edge = 0;
  std::int64_t sweep_way_back = this->tuning.walk_limit;  // The hops allowed for getting there.
  std::int64_t purged = 0;
};

}  // namespace wfgraph::detail
