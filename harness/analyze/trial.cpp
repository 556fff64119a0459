#include "harness/analyze/trial.hpp"

#include "harness/analyze/algorithms.hpp"

namespace graphbench {

KernelRun Trial::run(const Kernel& kernel, const Testbed& testbed) {
  Trial trial(testbed);
  KernelRun& result = trial.result_;
  if (kernel.reads != Kernel::Reads::live_graph) {
    const Stopwatch taking;
    trial.snapshot_.emplace(testbed.graph.snapshot());
    result.take_seconds = taking.seconds();
  }
  if (kernel.reads == Kernel::Reads::index) {
    const Stopwatch indexing;
    trial.snapshot_->dense();
    result.index_seconds = indexing.seconds();
  }
  try {
    kernel.run(trial);
  } catch (const WrongAnswer& wrong) {
    result.error = wrong.what();
  }
  if (trial.snapshot_) {
    const Stopwatch releasing;
    trial.snapshot_.reset();
    result.release_seconds = releasing.seconds();
  }
  return result;
}

const ReferenceCsr& Trial::csr() {
  if (testbed_.csr != nullptr) return *testbed_.csr;
  if (!own_csr_) own_csr_.emplace(snapshot(), testbed_.key_limit);
  return *own_csr_;
}

// The kernel has just pushed the CSR out of the caches, where a program with no other graph would
// have as much of it as fits.
void Trial::warm_csr() { keep(scan(csr())); }

}  // namespace graphbench
