#include "harness/sweep/sweep.hpp"

#include <optional>
#include <utility>

#include "harness/results/document.hpp"
#include "harness/results/progress_display.hpp"
#include "harness/sweep/dry_run.hpp"
#include "harness/sweep/records.hpp"
#include "harness/sweep/run_process.hpp"
#include "harness/sweep/sweep_results.hpp"
#include "harness/system/console.hpp"

namespace graphbench {

int run_sweep(Sweep sweep, const Topology& topology) {
  const Plan& plan = sweep.plan;
  const Destination& destination = sweep.destination;
  std::optional<ResultsFile> file;
  if (sweep.is_dry_run) {
    require_permission(destination);
  } else {
    file.emplace(destination);
  }

  Json head = new_document("benchmark", sweep.command, topology);
  head["plan"] = plan_record(plan);
  SweepResults results(plan, topology);
  if (destination.resume && holds_data(destination.path)) {
    results.resume_from(destination.path, head);
  }
  std::vector<Job> jobs = plan.jobs();
  std::erase_if(jobs, [&](Job job) { return results.cells()[job.cell].runs.contains(job.run); });
  if (sweep.is_dry_run) {
    print_output(dry_run(std::move(sweep.plan), jobs, topology, sweep.prints_json));
    return 0;
  }

  return file->record(head, results, [&](const auto& checkpoint) {
    ProgressDisplay display(jobs.size(), plan.settings.duration);
    for (const Job job : jobs) {
      CellResult& result = results.cells()[job.cell];
      const std::string label = fmt::format("{}, run {}", describe(result.cell), job.run + 1);
      RunProcess process(plan, result.cell, job.run, topology);
      const Run run = process.result_of(process.child().wait([&] { display.show(label); }));
      result.runs.emplace(job.run, run);
      checkpoint();
      display.end_step(
          label, run.is_valid(),
          run.error ? *run.error : format_rate(run.measured->ops_per_second) + " ops/s");
    }
  });
}

}  // namespace graphbench
