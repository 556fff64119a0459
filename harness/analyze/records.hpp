// An analysis as JSON, and as the table that a person reads. docs/analysis.md describes both.
#pragma once

#include <string>

#include "harness/analyze/analysis.hpp"
#include "harness/json.hpp"

namespace graphbench {

/// The fields `load_seconds`, `reserved_bytes`, `results` and `writers`. `cpus` is how many the
/// process may use.
Json analysis_record(const AnalysisResults& results, std::size_t cpus);

std::string analysis_table(const Json& document);

}  // namespace graphbench
