// Each run is a freshly executed copy of this program. It inherits no heap and no address layout,
// so an unlucky layout slows one run, where a confidence interval can see it, and not a whole cell.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "harness/sweep/plan.hpp"
#include "harness/sweep/run.hpp"
#include "harness/system/isolation.hpp"

namespace graphbench {

/// The command by which the program is started for one run. It is not for users.
inline constexpr std::string_view run_process_command_name = "run-process";

/// The sweep's side. Under a tool such as valgrind the run is a plain fork.
class RunProcess {
 public:
  RunProcess(const Plan& plan, const Cell& cell, unsigned run, const Topology& topology);

  ChildProcess& child() { return child_; }
  const CpuClaim& claim() const { return claim_; }

  /// With turns, the run waits at its start barrier for whoever keeps its clock through this.
  RunControl& control() { return *control_; }

  /// Null without --timeline. Whoever keeps the clock takes the samples.
  Timeline* timeline() { return timeline_.get(); }

  /// What the child's end means: a valid run, or not.
  Run result_of(const JobEnd& end) const;

  /// Both processes are the same build, so values cross the socket as their bytes:
  ///
  ///   Request | the claimed CPUs, in the order that threads take them | the edges, if `has_edges`
  ///
  /// A graph file is thus parsed once for the whole sweep, and may have been a pipe.
  struct Request {
    RunSettings settings;
    Parameters parameters;
    std::array<double, op_kind_count> mix_percent{};
    KeyPolicy keys = KeyPolicy::uniform;
    unsigned threads = 0;
    unsigned index = 0;
    std::uint64_t seed = 0;
    std::uint32_t vertices = 0;
    std::uint64_t edges = 0;
    std::size_t claimed_cpus = 0;
    double capacity = 0;
    int control_file = -1;   // A descriptor, with turns.
    int timeline_file = -1;  // A descriptor, with --timeline.
    PerfControl perf;
    bool is_pinned = false;
    bool has_edges = false;
  };

 private:
  JobInput input(const GraphSource& graph) const;

  CpuClaim claim_;
  Descriptor control_file_;
  std::shared_ptr<RunControl> control_;
  Descriptor timeline_file_;
  std::shared_ptr<Timeline> timeline_;
  Request request_;
  ChildProcess child_;  // Last, since it sends the others.
};

/// The run's side. The arguments come from the command line, and all else over the socket.
[[noreturn]] void serve_run(const Implementation& implementation, int socket, int heartbeat_file);

}  // namespace graphbench
