#pragma once

#include <cstddef>
#include <cstdint>

#include "../thread_record.hpp"
#include "block.hpp"
#include "heap.hpp"

namespace wfgraph::detail {

/// A thread's record, with what WfHash adds to it.
template <class Sync>
struct HashWorker : ThreadRecord<HashHeap<Sync>> {
  using ThreadRecord<HashHeap<Sync>>::ThreadRecord;

  Word next_stamp = 0;
  BlockRef<Sync> spare;  // Lets a request be withdrawn when memory has run out.

  // Where the sweep stands. Slots start apart, at multiples of the golden ratio.
  Rank sweep_vertices = this->slot * 0x9e3779b97f4a7c15;
  std::size_t sweep_slot = 0;
  Rank sweep_edges = 0;
  std::int64_t sweep_credit = 0;  // In cache lines.
};

}  // namespace wfgraph::detail
