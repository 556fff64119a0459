// The record of the peers whose own libraries have no flat map for one thread.
#pragma once

#include <tsl/robin_map.h>

#include "baselines/vertex_records.hpp"

namespace graphbench {

struct RobinEdges : tsl::robin_map<wfgraph::Key, RecordLife, MixedHash> {
  RobinEdges() { max_load_factor(0.75F); }
};

using RobinRecord = VertexRecord<RobinEdges>;

}  // namespace graphbench
