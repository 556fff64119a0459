#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <wfgraph/options.hpp>

#include "workloads/operation.hpp"
#include "workloads/random.hpp"

namespace graphbench {

using Script = std::vector<Operation>;

enum class CaseTuning : std::uint8_t {
  eager,     // Tuning::eager(): every update helps, frees and sweeps.
  mixed,     // Walks soon go to the slow path, and the fast path runs past them without helping.
  standard,  // As timed.
};

/// Thread 0 runs `setup`; the threads run their scripts side by side; thread 0 reads the graph out.
struct TestCase {
  unsigned max_fail = 0;
  CaseTuning tuning = CaseTuning::eager;
  std::uint64_t hash_seed = 0;
  Script setup;
  std::vector<Script> threads;

  wfgraph::Options options() const;

  /// A lookup of every vertex and edge that the case could have made.
  Script read_out() const;

  /// Whether it names the least or the greatest key.
  bool has_extreme_key() const;
};

struct CaseSize {
  unsigned threads;
  unsigned longest_script;
};

/// Most of its operations meet on one edge and its endpoints.
TestCase random_case(Random& random, CaseSize size);

/// The same without self-loops and extreme keys. The paper speaks of neither, so they would make a
/// poor counterexample to it.
TestCase plain_random_case(Random& random, CaseSize size);

/// As in "max_fail=0 tuning=eager hash_seed=1 | add_vertex 1 | add_edge 1 1 | remove_vertex 1":
/// the settings, the setup, and each thread's script, with commas between operations.
std::string to_text(const TestCase& test);

/// Throws InputError.
TestCase parse_case(std::string_view text);

}  // namespace graphbench
