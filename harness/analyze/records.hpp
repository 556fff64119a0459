// An analysis as JSON, and as the table that a person reads. docs/analysis.md describes both.
#pragma once

#include <optional>
#include <string>

#include "harness/analyze/analysis.hpp"
#include "harness/results/results_file.hpp"

namespace graphbench {

struct AnalysisFindings final : Findings {
  Json record() const override;
  std::string summary() const override;
  bool has_passed() const override;

  AnalysisResults results;
  std::optional<std::string> error;  // What ended the analysis early.
};

}  // namespace graphbench
