#include "harness/sweep/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/document.hpp"
#include "harness/sweep/display.hpp"
#include "harness/sweep/records.hpp"
#include "harness/system/files.hpp"
#include "harness/system/isolation.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

struct Job {
  Cell cell;
  unsigned run;
};

Json* find_record(Json& document, const Cell& cell) {
  for (Json& record : document.at("results")) {
    if (is_record_of(record, cell)) return &record;
  }
  return nullptr;
}

// Every cell's first run, then every cell's second, so that drift hits all alike.
std::vector<Job> jobs_left(const Plan& plan, Json& document) {
  std::vector<Job> jobs;
  for (const Cell& cell : plan.cells()) {
    const Json* record = find_record(document, cell);
    const auto done = static_cast<unsigned>(record != nullptr ? record->at("runs").size() : 0);
    for (unsigned run = done; run < plan.runs; ++run) jobs.push_back({cell, run});
  }
  std::ranges::stable_sort(jobs, {}, &Job::run);
  return jobs;
}

double estimated_seconds(const Plan& plan, const std::vector<Job>& jobs) {
  double seconds = 0;
  for (const Job& job : jobs) seconds += plan.run_seconds(job.cell);
  return seconds;
}

std::string describe_plan(const Plan& plan, const std::vector<Job>& jobs) {
  std::string text;
  const std::vector<Cell> cells = plan.cells();
  for (const Cell& cell : cells) text += describe(cell) + '\n';
  return text + fmt::format("{} cells, {} runs of {:g} s to do: about {}, loading included\n",
                            cells.size(), jobs.size(), plan.settings.duration,
                            format_duration(estimated_seconds(plan, jobs)));
}

// In the run's own process.
std::string perform(const Job& job, const Plan& plan, const RunHooks& hooks) {
  const std::uint64_t seed = plan.seed + job.run;
  const GraphSource& source = plan.graph;
  const InitialGraph drawn =
      source.file ? InitialGraph{} : random_graph(source.vertices, source.edges, seed);
  const InitialGraph& initial = source.file ? source.file->graph : drawn;
  return to_text(
      run_record(job.run, plan, timed_run(job.cell, plan.settings, initial, seed, hooks)));
}

/// Returns false if it was interrupted.
bool run_job(const Job& job, const Plan& plan, const Topology& topology, ProgressDisplay& display,
             Json& document) {
  const auto cpus = assign_cpus(topology.allowed_cpus(), plan.pin, job.cell.threads);
  const auto pin_thread = [&](unsigned thread) {
    if (!cpus.empty()) topology.pin_this_thread(cpus[thread]);
  };
  display.begin_run(fmt::format("{}, run {}", describe(job.cell), job.run + 1),
                    plan.run_seconds(job.cell));
  // Drawing and auditing a graph give no sign of progress, and take a while if it is large.
  const double silent_seconds = static_cast<double>(plan.graph.vertices + plan.graph.edges) * 2e-6;
  const JobEnd end = run_isolated(
      [&](Heartbeat& heartbeat) {
        return perform(job, plan, {pin_thread, [&] { heartbeat.beat(); }});
      },
      plan.settings.duration + plan.timeout + std::floor(silent_seconds),
      [&] {
        display.refresh();
        return interrupt_signal() == 0;
      });
  if (end.kind == JobEnd::Kind::cancelled) return false;

  Json run = end.kind == JobEnd::Kind::returned ? Json::parse(end.text)
                                                : failed_run_record(job.run, plan, end.text);
  display.end_run(run);
  if (find_record(document, job.cell) == nullptr) {
    document["results"].push_back(cell_record(job.cell, plan, cpus, document["context"]));
  }
  add_run(*find_record(document, job.cell), std::move(run));
  return true;
}

bool are_all_valid(const Json& document) {
  for (const Json& cell : document.at("results")) {
    for (const Json& run : cell.at("runs")) {
      if (run.at("valid") != true) return false;
    }
  }
  return true;
}

}  // namespace

int run_sweep(const Sweep& sweep, const Topology& topology) {
  const auto& [plan, destination, command, is_dry_run] = sweep;
  Json fresh = new_document("benchmark", command, topology);
  fresh.update({{"plan", plan_record(plan)}, {"complete", false}, {"results", Json::array()}});
  Json document = starting_document(destination, std::move(fresh));
  const std::vector<Job> jobs = jobs_left(plan, document);
  if (is_dry_run) {
    print_output(describe_plan(plan, jobs));
    return 0;
  }

  catch_interrupts();
  reserve(destination, document);
  ProgressDisplay display(jobs.size(), estimated_seconds(plan, jobs));
  try {
    std::size_t done = 0;
    for (; done < jobs.size() && run_job(jobs[done], plan, topology, display, document); ++done) {
      checkpoint(destination, document);
    }
    document["complete"] = done == jobs.size();
    display.clear();
    deliver(destination, document);
  } catch (const std::system_error& error) {
    display.clear();
    print_output(to_text(document));
    throw std::runtime_error(
        fmt::format("{}; the results so far are on standard output", error.what()));
  }

  fmt::print(stderr, "\n{}", summary_table(document));
  if (document["complete"] == false) {
    fmt::print(stderr, "Interrupted. The finished runs are kept{}.\n",
               destination.path.empty() ? "" : "; add --resume to go on");
    return 128 + interrupt_signal();
  }
  return are_all_valid(document) ? 0 : 1;
}

}  // namespace graphbench
