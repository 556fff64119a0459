#include "harness/sweep/sweep.hpp"

#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/document.hpp"
#include "harness/sweep/display.hpp"
#include "harness/sweep/forecast.hpp"
#include "harness/sweep/records.hpp"
#include "harness/sweep/run_process.hpp"
#include "harness/sweep/sweep_results.hpp"
#include "harness/system/files.hpp"
#include "harness/system/interrupts.hpp"

namespace graphbench {
namespace {

SweepResults empty_results(const Sweep& sweep, const std::vector<Cell>& cells,
                           const Topology& topology) {
  Json head = new_document("benchmark", sweep.command, topology);
  head.update({{"plan", plan_record(sweep.plan)}, {"complete", false}});
  SweepResults results(head);
  for (const Cell& cell : cells) {
    results.add_cell(cell_record(cell, sweep.plan, topology, head.at("context")), cell.is_control);
  }
  return results;
}

std::string describe_plan(const Plan& plan, const std::vector<Cell>& cells,
                          const Forecast& forecast) {
  std::string text;
  for (const Cell& cell : cells) text += describe(cell) + '\n';
  return text + fmt::format("{} cells, {} runs of {:g} s to do: about {}, loading included\n",
                            cells.size(), forecast.runs_left(), plan.settings.duration,
                            format_duration(forecast.seconds_left()));
}

}  // namespace

int run_sweep(const Sweep& sweep, const Topology& topology) {
  const Plan& plan = sweep.plan;
  const Destination& destination = sweep.destination;
  const std::vector<Cell> cells = plan.cells();
  SweepResults results = empty_results(sweep, cells, topology);
  read_earlier_runs(destination, results);
  std::vector<Job> jobs = plan.jobs();
  std::erase_if(jobs, [&](Job job) { return job.run < results.run_count(job.cell); });

  const OverheadModel model(plan);
  double overhead = 0;
  for (const Job job : jobs) overhead += model.overhead_seconds(cells[job.cell]);
  const Forecast forecast(jobs.size(), plan.settings.duration, overhead);
  if (sweep.is_dry_run) {
    print_output(describe_plan(plan, cells, forecast));
    return 0;
  }

  catch_interrupts();
  results.set_complete(jobs.empty());
  reserve(destination, results);
  ProgressDisplay display(forecast);
  const auto keep_going = [&] {
    display.refresh();
    return interrupt_signal() == 0;
  };
  std::size_t done = 0;
  try {
    for (const Job job : jobs) {
      const Cell& cell = cells[job.cell];
      display.begin_run(fmt::format("{}, run {}", describe(cell), job.run + 1),
                        model.overhead_seconds(cell));
      const auto cpus = assign_cpus(topology.allowed_cpus(), plan.pin, cell.threads);
      std::optional<Json> run = run_in_new_process(plan, cell, job.run, cpus, keep_going);
      if (!run) break;
      display.end_run(*run);
      results.add_run(job.cell, std::move(*run));
      results.set_complete(++done == jobs.size());
      checkpoint(destination, results);
    }
    display.clear();
    deliver(destination, results);
  } catch (const std::system_error& error) {
    display.clear();
    print_output(results.text());
    throw std::runtime_error(
        fmt::format("{}; the results so far are on standard output", error.what()));
  }

  fmt::print(stderr, "\n{}", summary_table(Json::parse(results.text())));
  if (done < jobs.size()) {
    fmt::print(stderr, "Interrupted. The finished runs are kept{}.\n",
               destination.path.empty() ? "" : "; add --resume to go on");
    return 128 + interrupt_signal();
  }
  return results.are_all_valid() ? 0 : 1;
}

}  // namespace graphbench
