// One run of one kernel, on a snapshot of its own, so that no kernel gains from another's work.
//
//   take -> index -> kernel -> read the CSR -> kernel on the CSR -> compare -> release
//   timed   timed    timed                     timed                           timed
#pragma once

#include <cstdint>
#include <optional>

#include <wfgraph/wfgraph.hpp>

#include "harness/analyze/kernels.hpp"
#include "harness/analyze/reference_csr.hpp"
#include "harness/system/stopwatch.hpp"
#include "workloads/initial_graph.hpp"

namespace graphbench {

/// Makes the compiler work `value` out, and by this point.
template <class Value>
void keep(const Value& value) {
  asm volatile("" : : "r"(&value) : "memory");
}

/// What a trial runs on.
struct Testbed {
  wfgraph::WfHash::Handle& graph;
  const InitialGraph& initial;
  Index key_limit;          // Every key that the graph can have is below it.
  const ReferenceCsr* csr;  // Of the graph, if nobody is changing it.
  std::uint64_t seed;
};

class Trial {
 public:
  static KernelRun run(const Kernel& kernel, const Testbed& testbed);

  const Testbed& testbed() const { return testbed_; }
  const wfgraph::Snapshot& snapshot() const { return *snapshot_; }

  /// The CSR of the snapshot. Ask only once the kernel is timed: reading it takes a while, and the
  /// writers would leave the snapshot ever further behind.
  const ReferenceCsr& csr();

  /// These two return what `work` returns.
  template <class Work>
  auto time(Work work) {
    return timed(work, result_.seconds);
  }

  template <class Work>
  auto time_on_csr(Work work) {
    warm_csr();
    return timed([&] { return work(csr()); }, result_.csr_seconds.emplace());
  }

  void count_edges(std::uint64_t edges) { result_.edges = edges; }

 private:
  explicit Trial(const Testbed& testbed) : testbed_(testbed) {}

  // Not inlined, so that each piece of work is compiled on its own.
  template <class Work>
  [[gnu::noinline]] static auto timed(Work work, double& seconds) {
    const Stopwatch stopwatch;
    auto answer = work();
    keep(answer);
    seconds = stopwatch.seconds();
    return answer;
  }

  void warm_csr();

  const Testbed& testbed_;
  std::optional<wfgraph::Snapshot> snapshot_;
  std::optional<ReferenceCsr> own_csr_;
  KernelRun result_;
};

}  // namespace graphbench
