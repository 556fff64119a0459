// Summaries of the runs of a cell, and of the threads of a run.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "harness/results/fields.hpp"

namespace graphbench {

struct Summary {
  struct Spread {
    double stddev;
    double ci95_half_width;  // Student's t.
  };

  double mean = 0;
  double median = 0;
  std::optional<Spread> spread;  // Needs two samples.
};

/// Nothing if there are no samples.
std::optional<Summary> summarise(std::vector<double> samples);

struct RatePair {
  double above = 0, below = 0;
};

struct Ratio {
  double value = 0;
  std::optional<std::pair<double, double>> ci95;  // Needs two pairs.
};

/// What the ratios within pairs of runs come to. This is `paired_log_ratio` of the scripts: a mean
/// of logarithms, which from ten pairs on drops a fifth at each end and has Yuen's interval.
std::optional<Ratio> summarise_ratios(const std::vector<RatePair>& pairs);

struct Fairness {
  double jain = 0;  // Jain's index: 1 if all threads did the same, 1/threads if one did it all.
  double min_over_max = 0;

  GRAPHBENCH_FIELDS(jain, min_over_max)
};

/// Nothing if no thread did anything.
std::optional<Fairness> fairness(std::span<const std::uint64_t> thread_ops);

}  // namespace graphbench
