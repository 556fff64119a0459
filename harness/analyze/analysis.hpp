// Loads a graph into WfHash, and times kernels on it with each number of writers in turn.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "harness/analyze/kernels.hpp"
#include "harness/results/fields.hpp"
#include "workloads/initial_graph.hpp"

namespace graphbench {

struct AnalysisPlan {
  std::vector<const Kernel*> kernels;
  std::vector<unsigned> writers = {0};
  unsigned runs = 5;
  double duration = 0.5;  // Seconds, of each half of a WriterRun.
  std::uint64_t seed = 1;
  std::size_t cpus = 1;  // How many the process may use.
};

/// The writers by themselves, and then beside a reader that takes a snapshot, indexes it, scans it
/// and releases it, without pause.
struct WriterRun {
  double updates_per_second_alone = 0;
  double updates_per_second_beside = 0;
  std::uint64_t scans = 0;
  double scanned_edges_per_second = 0;

  GRAPHBENCH_FIELDS(updates_per_second_alone, updates_per_second_beside, scans,
                    scanned_edges_per_second)
};

struct KernelResult {
  const Kernel* kernel;
  unsigned writers;
  std::vector<KernelRun> runs;
};

struct WriterResult {
  unsigned writers;
  bool is_oversubscribed;
  int nice;  // How far their priority was lowered.
  std::vector<WriterRun> runs;
};

struct AnalysisResults {
  std::optional<double> load_seconds;
  std::optional<std::uint64_t> reserved_bytes;  // Just after loading.
  std::vector<KernelResult> kernels;
  std::vector<WriterResult> writers;
};

struct AnalysisHooks {
  std::function<void(unsigned thread)> pin_thread = [](unsigned) {};  // The reader is thread 0.
  std::function<void(unsigned writers, unsigned run)> before_run = [](unsigned, unsigned) {};
  std::function<void()> on_progress = [] {};  // Called often, by any thread. It may throw.
};

/// Adds to `results` as it goes, so they hold what was finished if it throws. A kernel's wrong
/// answer is noted in its run; any other throws.
void analyze(const InitialGraph& initial, const AnalysisPlan& plan, const AnalysisHooks& hooks,
             AnalysisResults& results);

}  // namespace graphbench
