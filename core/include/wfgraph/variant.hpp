#pragma once

namespace wfgraph {

/// Which parts of the algorithm a graph uses.
struct Variant {
  bool fast_path;       ///< Try without help first, up to `max_fail` times.
  bool slow_path;       ///< Announce and help. Without it a graph is only lock-free.
  bool helped_lookups;  ///< Lookups get any help that they need. Otherwise they only read.
};

}  // namespace wfgraph
