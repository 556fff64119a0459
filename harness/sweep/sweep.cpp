#include "harness/sweep/sweep.hpp"

#include <algorithm>
#include <functional>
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

/// The first of the jobs, and with turns its rivals in the same round.
std::vector<Job> next_jobs(const Plan& plan, const std::vector<Job>& jobs, SweepResults& results) {
  const Job first = jobs.front();
  if (!plan.turns) return {first};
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
  Referee referee(sweep.referee);
  std::optional<TurnTaker> turn_taker;
  if (plan.turns) turn_taker.emplace(plan, topology, referee, show);
  const auto run_some = [&](const std::vector<Job>& some) -> std::vector<FinishedJob> {
    if (turn_taker) return turn_taker->run_group(some);
    RunProcess process(plan, results.cells()[some[0].cell].cell, some[0].run, topology);
    return {{some[0], process.result_of(process.child().wait(show))}};
  };

  for (unsigned suspensions = 0; !jobs.empty();) {
    const std::vector<Job> next = next_jobs(plan, jobs, results);
    label = label_of(next[0]);
    if (next.size() > 1) label += fmt::format(", and {} more in turns", next.size() - 1);
    std::vector<FinishedJob> finished = run_some(next);

    const auto is_spoiled = [](const FinishedJob& one) {
      return one.run.is_valid() && one.run.was_suspended();
    };
    if (std::ranges::any_of(finished, is_spoiled) && ++suspensions < most_suspensions) {
      display.clear();
      say("{}: suspended, and done again.\n", label);
      std::erase_if(finished, is_spoiled);
    } else {
      suspensions = 0;
    }
    for (FinishedJob& one : finished) {
      if (is_spoiled(one)) one.run.error = fmt::format("suspended {} times", most_suspensions);
      results.cells()[one.job.cell].runs.emplace(one.job.run, one.run);
      jobs.erase(std::ranges::find(jobs, one.job));
    }
    checkpoint();
    for (const auto& [job, run] : finished) {
      display.end_step(label_of(job), run.is_valid(), outcome_of(run));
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
