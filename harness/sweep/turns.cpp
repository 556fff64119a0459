#include "harness/sweep/turns.hpp"

#include <algorithm>
#include <chrono>
#include <iterator>
#include <utility>

#include "harness/run/turn_order.hpp"
#include "harness/run/workers.hpp"
#include "harness/system/console.hpp"
#include "harness/system/interrupts.hpp"
#include "harness/system/machine.hpp"

namespace graphbench {
namespace {

// Shares of the available memory. The gap between them is room for the graphs to grow.
constexpr double share_to_load = 0.75;
constexpr double share_to_hold = 0.9;

// Each rival takes a descriptor, and a process often has only 1024.
constexpr std::size_t most_rivals = 256;

/// Whether the run may have failed only because its rivals had what it needed.
bool lacked_room(const JobEnd& end) {
  return end.lacked_memory() || end.text.starts_with(thread_shortage);
}

}  // namespace

struct TurnTaker::Rival {
  Rival(const Plan& plan, const Cell& cell, Job its_job, const Topology& topology)
      : job(its_job),
        threads(cell.threads),
        slice(plan.slice_ms(cell, topology) / 1000),
        process(plan, cell, job.run, topology) {}

  Job job;
  unsigned threads;
  double slice;
  RunProcess process;
  std::uint64_t turns = 0;
  bool is_kept_whole = false;
  double resident_bytes = 0;
};

TurnTaker::TurnTaker(const Plan& plan, const Topology& topology, Referee& referee, Deliver deliver,
                     std::function<void()> meanwhile)
    : plan_(plan),
      topology_(topology),
      referee_(referee),
      deliver_(std::move(deliver)),
      meanwhile_(std::move(meanwhile)),
      cells_(plan.cells()),
      largest_group_(cells_.size(), most_rivals) {}

void TurnTaker::run_group(std::span<const Job> jobs) {
  const auto available = static_cast<double>(available_memory_bytes());
  Group group = load(jobs.first(std::min(jobs.size(), largest_group_[jobs[0].cell])), available);
  if (group.empty()) return;
  plan_.perf.set_enabled(true);
  const bool has_fitted = take_turns(group, available);
  plan_.perf.set_enabled(false);
  if (has_fitted) return finish(group);

  const std::size_t half = group.size() / 2;
  say("{} rivals outgrew the memory, and start again in groups of {}.\n", group.size(), half);
  for (const Job job : jobs) largest_group_[job.cell] = half;
}

// One at a time, so that each has its `load_seconds`, and so that the next can be left out.
TurnTaker::Group TurnTaker::load(std::span<const Job> jobs, double available_bytes) {
  Group group;
  double held = 0;
  double largest = 0;
  for (const Job job : jobs) {
    if (held + largest > share_to_load * available_bytes) break;
    Rival& rival = group.emplace_back(plan_, cells_[job.cell], job, topology_);
    ChildProcess& child = rival.process.child();
    std::optional<JobEnd> end;
    while (!end && rival.process.control().ready.load() < rival.threads) {
      meanwhile_();
      end = child.watch(2);
    }
    if (end) {
      plan_.perf.set_enabled(false);  // If it is perf that has gone, the graph is not blamed.
      // It then waits for the next group, and is first in that.
      const bool is_crowded_out = lacked_room(*end) && group.size() > 1;
      if (!is_crowded_out) deliver_(job, rival.process.result_of(*end));
      group.pop_back();
      if (is_crowded_out) break;
      continue;
    }
    child.freeze();
    rival.resident_bytes = static_cast<double>(child.resident_bytes());
    held += rival.resident_bytes;
    largest = std::max(largest, rival.resident_bytes);
  }
  return group;
}

// False if the rivals outgrow the memory. One that fails leaves the group.
bool TurnTaker::take_turns(Group& group, double available_bytes) {
  // A suspension so far has done no harm, but `fg` has thawed everyone.
  suspension_.reset();
  was_suspended_ = false;
  for (Rival& rival : group) rival.process.child().freeze();

  const std::uint64_t seed = plan_.seed + group.front().job.run;
  while (!was_suspended_) {
    std::vector<TurnAccount> accounts;
    double held = 0;
    for (Rival& rival : group) {
      accounts.push_back({rival.slice, rival.process.control().timing.seconds});
      held += rival.resident_bytes;
    }
    referee_.give_way();
    const auto turn = next_turn(accounts, plan_.settings.duration, seed);
    if (!turn) break;
    if (group.size() > 1 && held > share_to_hold * available_bytes) return false;

    const auto rival = std::next(group.begin(), static_cast<std::ptrdiff_t>(turn->rival));
    if (const auto end = give_turn(*rival, turn->seconds)) {
      if (lacked_room(*end) && group.size() > 1) return false;
      deliver_(rival->job, rival->process.result_of(*end));
      group.erase(rival);
    }
    meanwhile_();
  }
  return true;
}

// Returns the run's end, if it has failed.
std::optional<JobEnd> TurnTaker::give_turn(Rival& rival, double seconds) {
  using enum ChildProcess::State;
  ChildProcess& child = rival.process.child();
  RunControl& control = rival.process.control();
  const std::vector<unsigned>& cpus = rival.process.claim().cpus;

  // Whoever else stops or continues a run has changed its time behind the clock's back.
  was_suspended_ |= child.state() == running;
  const CpuTimes before = cpu_times(cpus);
  control.go.store(true);
  const auto start = Clock::now();
  child.thaw();
  sleep_through_turn(rival, start, seconds);
  if (has_queue(rival)) {
    rival.is_kept_whole = true;
    sleep_through_turn(rival, start, plan_.settings.duration - control.timing.seconds);
  }
  was_suspended_ |= child.state() == frozen;
  const std::chrono::duration<double> length = child.freeze() - start;

  control.timing.add(length.count(), before, cpu_times(cpus));
  was_suspended_ |= suspension_.was_suspended();
  ++rival.turns;
  rival.resident_bytes = static_cast<double>(child.resident_bytes());
  if (child.state() != ended && !control.stop.load()) return std::nullopt;
  child.thaw();
  return child.wait(meanwhile_);
}

void TurnTaker::sleep_through_turn(Rival& rival, Clock::time_point start, double seconds) {
  const auto end = start + from_seconds(seconds);
  const auto zero = start - from_seconds(rival.process.control().timing.seconds);
  do {
    const auto waking = std::min(end, Clock::now() + SuspensionWatch::longest_sleep);
    keeper_sleep(suspension_, rival.process.timeline(), zero, waking);
    throw_if_interrupted();
  } while (Clock::now() < end && rival.process.child().state() == ChildProcess::State::running);
}

// Threads that sleep on a mutex settle into an order that suits their CPUs, over a second or so.
// Freezing empties the queue, which costs `coarse` a quarter of its rate on 56 threads. Between two
// builds of one graph that cost cancels, and the turns are worth more.
bool TurnTaker::has_queue(Rival& rival) const {
  constexpr std::uint64_t turns_watched = 4;  // Looking takes time from the workers.
  return rival.threads > 2 && rival.turns < turns_watched && !referee_.is_present() &&
         rival.process.child().sleeping_threads() >= 2;
}

// Only now is any run checked, so that no check disturbs a turn.
void TurnTaker::finish(Group& group) {
  if (group.empty()) return;
  for (Rival& rival : group) {
    was_suspended_ |= rival.process.child().state() == ChildProcess::State::running;
    rival.process.child().freeze();
  }
  for (Rival& rival : group) {
    if (Timeline* timeline = rival.process.timeline()) timeline->note_final_size();
    rival.process.control().timing.was_suspended = was_suspended_;
    rival.process.control().stop.store(true);
  }
  const auto rivals = static_cast<std::uint64_t>(std::ranges::count_if(
      cells_, [&](const Cell& cell) { return are_rivals(cell, cells_[group.front().job.cell]); }));
  std::vector<std::pair<Job, Run>> valid;
  for (Rival& rival : group) {
    rival.process.child().thaw();
    Run run = rival.process.result_of(rival.process.child().wait(meanwhile_));
    if (run.measured) {
      run.measured->turns = {TurnCounts{rival.turns, group.size(), rivals, rival.is_kept_whole}};
    }
    if (run.is_valid()) {
      valid.emplace_back(rival.job, std::move(run));
    } else {
      deliver_(rival.job, std::move(run));
    }
  }
  for (auto& [job, run] : valid) deliver_(job, std::move(run));
}

}  // namespace graphbench
