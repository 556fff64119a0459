// Cases with hundreds of keys and thousands of operations, for what the small ones never reach:
// tables that split and merge, hubs that take many rounds to free, and pages that fill and empty.
// They are for the library's graphs. owner.hpp says how the answers are known.
#pragma once

#include <string>

#include "harness/check/scheduler/rarity.hpp"
#include "harness/graph/any_graph.hpp"
#include "workloads/random.hpp"

namespace graphbench {

struct LargeCase {
  wfgraph::Options options;
  std::size_t threads = 0;
  std::size_t keys_per_thread = 0;
  std::size_t most_snapshots = 0;  // That each thread holds.
  unsigned rank_bits = 64;         // Fewer make the keys' hashes start alike, and a trie deep.
  unsigned refusal_odds = 0;       // These two act under the scheduler only; see ledger.hpp.
  std::size_t most_mapped_bytes = 0;
};

/// A list's operations take linear time, so it gets fewer keys.
LargeCase random_large_case(Random& random, bool is_list, bool takes_snapshots);

// These two return the violation, or nothing.

std::string run_large_scheduled(GraphFactory make, const LargeCase& test, Rarity& rarity,
                                Random& random);

std::string run_large_on_threads(GraphFactory make, const LargeCase& test, Random& random);

}  // namespace graphbench
