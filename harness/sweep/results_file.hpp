// Where a sweep's results go, and how an unfinished sweep is taken up again.
#pragma once

#include <string>

#include "harness/json.hpp"
#include "harness/sweep/sweep_results.hpp"

namespace graphbench {

struct Destination {
  std::string path;  // Empty for standard output.
  bool resume = false;
  bool overwrite = false;
};

/// With `resume`, adds the runs that the file holds to `results`. Changes no file. Throws
/// InputError if going on would lose the file's runs, or mix them with unlike ones.
void read_earlier_runs(const Destination& destination, SweepResults& results);

/// For a command that cannot resume. Throws InputError if writing would replace a file unasked.
void guard_existing_results(const Destination& destination);

/// The first checkpoint, which shows before any run that the file can be written.
/// Throws InputError.
void reserve(const Destination& destination, const Json& document);
void reserve(const Destination& destination, const SweepResults& results);

/// After each run. Does nothing for a stream. Throws std::system_error.
void checkpoint(const Destination& destination, const Json& document);
void checkpoint(const Destination& destination, const SweepResults& results);

/// The last write. Throws std::system_error.
void deliver(const Destination& destination, const Json& document);
void deliver(const Destination& destination, const SweepResults& results);

}  // namespace graphbench
