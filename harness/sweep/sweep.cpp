#include "harness/sweep/sweep.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <utility>

#include "harness/results/document.hpp"
#include "harness/results/progress_display.hpp"
#include "harness/sweep/dry_run.hpp"
#include "harness/sweep/records.hpp"
#include "harness/sweep/run_process.hpp"
#include "harness/sweep/sweep_results.hpp"
#include "harness/sweep/turns.hpp"
#include "harness/system/console.hpp"

namespace graphbench {
namespace {

// A run that is suspended this often in a row is given up, or a tool that throttles by stopping
// and continuing would keep the sweep going for ever.
constexpr unsigned most_suspensions = 3;

/// `first`, and its rivals in the same round.
std::vector<Job> rivals_of(Job first, const std::vector<Job>& jobs, SweepResults& results) {
  std::vector<Job> rivals;
  for (const Job job : jobs) {
    if (job.run != first.run) break;
    if (are_rivals(results.cells()[job.cell].cell, results.cells()[first.cell].cell)) {
      rivals.push_back(job);
    }
  }
  return rivals;
}

std::string outcome_of(const Run& run) {
  if (run.error) return *run.error;
  const std::string rate = format_rate(run.measured->ops_per_second) + " ops/s";
  return run.measured->disturbed ? rate + ", disturbed: " + *run.measured->disturbed : rate;
}

void run_jobs(const Sweep& sweep, const Topology& topology, std::vector<Job> jobs,
              SweepResults& results, const std::function<void()>& checkpoint) {
  const Plan& plan = sweep.plan;
  const auto label_of = [&](Job job) {
    return fmt::format("{}, run {}", describe(results.cells()[job.cell].cell), job.run + 1);
  };
  ProgressDisplay display(jobs.size(), plan.settings.duration);
  std::string label;
  Stopwatch since_shown;
  const auto show = [&] {
    if (since_shown.seconds() < 0.15) return;
    display.show(label);
    since_shown = {};
  };

  std::map<std::size_t, unsigned> suspensions;  // By cell, of its present run.
  const auto keep = [&](Job job, Run run) {
    CellResult& result = results.cells()[job.cell];
    // A failure is a finding, and must not be lost by trying again. But the printed graphs are
    // expected to fail, and are run for their rate.
    if (run.was_suspended() && (run.is_valid() || result.cell.implementation->is_printed)) {
      if (++suspensions[job.cell] < most_suspensions) {
        display.clear();
        return say("{}: suspended, and done again.\n", label_of(job));
      }
      run.error = fmt::format("suspended {} times", most_suspensions);
    }
    suspensions.erase(job.cell);
    jobs.erase(std::ranges::find(jobs, job));
    result.runs.emplace(job.run, run);
    if (!plan.turns || !run.is_valid()) checkpoint();
    display.end_step(label_of(job), run.is_valid(), outcome_of(run));
  };

  Referee referee(sweep.referee);
  std::optional<TurnTaker> turn_taker;
  if (plan.turns) turn_taker.emplace(plan, topology, referee, keep, show);
  while (!jobs.empty()) {
    const Job job = jobs.front();
    label = label_of(job);
    if (turn_taker) {
      label += ", in turns";
      turn_taker->run_group(rivals_of(job, jobs, results));
      checkpoint();
    } else {
      RunProcess process(plan, results.cells()[job.cell].cell, job.run, topology);
      Run run = process.result_of(process.child().wait(show));
      // A crash has left perf counting. If it is perf that has gone, this ends the sweep, and the
      // graph does not get the blame.
      if (!run.measured) plan.perf.set_enabled(false);
      keep(job, std::move(run));
    }
  }
}

}  // namespace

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
  for (const Implementation* implementation : plan.implementations) {
    if (implementation->is_optimised) continue;
    head["context"]["flags"].get_ref<std::string&>() +=
        fmt::format("; {} without optimisation", implementation->name);
  }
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
    run_jobs(sweep, topology, std::move(jobs), results, checkpoint);
  });
}

}  // namespace graphbench
