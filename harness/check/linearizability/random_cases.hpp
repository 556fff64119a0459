#pragma once

#include "harness/check/linearizability/test_case.hpp"
#include "workloads/random.hpp"

namespace graphbench {

struct CaseSize {
  unsigned threads;
  unsigned longest_script;
};

/// Most of its operations meet on one edge and its endpoints.
TestCase random_case(Random& random, CaseSize size);

/// The same without self-loops and extreme keys. The paper speaks of neither, so they would make a
/// poor counterexample to it.
TestCase plain_random_case(Random& random, CaseSize size);

/// Each thread repeats a few operations that undo each other. The last may take snapshots too.
TestCase cyclic_case(Random& random, unsigned threads, bool takes_snapshots);

/// A case with no scripts yet.
TestCase random_settings(Random& random);

/// Adds what only the library's graphs allow: traversals beside updates, batches, a watcher,
/// refusals of memory, and pages that go back to the system.
void add_library_features(TestCase& test, Random& random);

/// Works into a finished case what only some graphs have: operations on values, and traversals of
/// in-edges. At times it turns the case round, or has most threads contend for one edge. With no
/// extras it changes nothing, and draws nothing.
void add_extras(TestCase& test, Extras extras, Random& random);

/// Often one that a graph might take for an empty slot, or for flags.
Value random_value(Random& random);

/// Scatters snapshots over its scripts. Some are held for a while, and read by other threads too.
void add_snapshots(TestCase& test, Random& random);

/// Two to four threads each update a vertex or edge of their own and look up those of the others,
/// while one takes a snapshot. The lookups fix an order of the updates, which it has to respect.
TestCase crowded_case(Random& random, unsigned threads);

}  // namespace graphbench
