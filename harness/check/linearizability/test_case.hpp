#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <wfgraph/options.hpp>

#include "harness/check/linearizability/action.hpp"

namespace graphbench {

inline constexpr Key least_key = std::numeric_limits<Key>::min();
inline constexpr Key greatest_key = std::numeric_limits<Key>::max();

/// Well below the library's limit, at which taking one more throws.
inline constexpr std::size_t max_held_snapshots = 32;

enum class CaseTuning : std::uint8_t {
  eager,     // Tuning::eager(): every update helps, frees and sweeps.
  mixed,     // Walks soon go to the slow path, and the fast path runs past them without helping.
  standard,  // As timed.
  cramped,   // Eager, with two nodes to a page and no page kept, so that pages come and go.
};

/// Thread 0 runs `setup`; the threads run their scripts side by side; thread 0 reads the graph out.
struct TestCase {
  unsigned max_fail = 0;
  CaseTuning tuning = CaseTuning::eager;
  std::uint64_t hash_seed = 0;
  unsigned refusal_odds = 0;  // Under the scheduler, one allocation in this many is refused.
  bool is_batched = false;    // Operations on edges are made in batches.
  bool is_watched = false;    // Under the scheduler; see watcher.hpp.
  Script setup;
  std::vector<Script> threads;

  wfgraph::Options options() const;

  /// A lookup of every vertex and edge that the case could have made.
  std::vector<Operation> lookups() const;

  /// The same for a graph with `extras`: edges give their values, and last come the in-neighbours
  /// of each target.
  Script probes(Extras extras) const;

  Extras needed_extras() const;

  std::size_t snapshots_taken() const;
  bool takes_snapshots() const { return snapshots_taken() != 0; }

  /// Whether it relies on what only the library's graphs promise.
  bool needs_the_library() const;

  /// Whether it names the least or the greatest key.
  bool has_extreme_key() const;
};

/// As in "max_fail=0 tuning=eager hash_seed=1 | add_vertex 1 | add_edge 1 1 | remove_vertex 1":
/// the settings, the setup, and each thread's script, with commas between actions.
std::string to_text(const TestCase& test);

/// Throws InputError.
TestCase parse_case(std::string_view text);

}  // namespace graphbench
