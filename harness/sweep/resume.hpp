#pragma once

#include <string>

#include "harness/results/json.hpp"
#include "harness/sweep/sweep_results.hpp"

namespace graphbench {

/// Takes over the runs and the context of the results file at `path`. `head` is that of the new
/// sweep. Throws InputError if going on would lose a run, or mix it with unlike ones.
void resume_from(const std::string& path, Json& head, SweepResults& results);

}  // namespace graphbench
