#include "harness/sweep/turns.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "harness/run/turn_order.hpp"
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
  double resident_bytes = 0;
  std::optional<JobEnd> end;
};

TurnTaker::TurnTaker(const Plan& plan, const Topology& topology, Referee& referee,
                     std::function<void()> meanwhile)
    : plan_(plan),
      topology_(topology),
      referee_(referee),
      meanwhile_(std::move(meanwhile)),
      cells_(plan.cells()),
      largest_group_(most_rivals) {}

std::vector<FinishedJob> TurnTaker::run_group(std::span<const Job> jobs) {
  const std::uint64_t available = available_memory_bytes();
  Group group = load(jobs.first(std::min(jobs.size(), largest_group_)), available);
  if (take_turns(group, available)) return finish(group);

  largest_group_ = group.size() / 2;
  say("{} rivals outgrew the memory, and start again in groups of {}.\n", group.size(),
      largest_group_);
  // A crash is a finding, and must not be lost by trying again.
  group.remove_if([](const Rival& rival) { return !rival.end || rival.end->lacked_memory(); });
  return finish(group);
}

// One at a time, so that each has its `load_seconds`, and so that the next can be left out.
TurnTaker::Group TurnTaker::load(std::span<const Job> jobs, std::uint64_t available_bytes) {
  Group group;
  double held = 0;
  double largest = 0;
  for (const Job job : jobs) {
    if (held + largest > share_to_load * static_cast<double>(available_bytes)) break;
    Rival& rival = group.emplace_back(plan_, cells_[job.cell], job, topology_);
    ChildProcess& child = rival.process.child();
    while (!rival.end && rival.process.control().ready.load() < rival.threads) {
      meanwhile_();
      rival.end = child.watch(2);
    }
    if (rival.end) {
      // The others may have had the memory or the threads that it needed. It will be the first of
      // the next group, where a failure is its own.
      if (group.size() > 1) group.pop_back();
      break;
    }
    child.freeze();
    rival.resident_bytes = static_cast<double>(child.resident_bytes());
    held += rival.resident_bytes;
    largest = std::max(largest, rival.resident_bytes);
  }
  return group;
}

// False if the rivals outgrow the memory.
bool TurnTaker::take_turns(Group& group, std::uint64_t available_bytes) {
  // A suspension so far has done no harm, but `fg` has thawed everyone.
  suspension_.reset();
  was_suspended_ = false;
  std::vector<Rival*> rivals;
  for (Rival& rival : group) {
    if (rival.end) continue;
    rival.process.child().freeze();
    rivals.push_back(&rival);
  }

  const std::uint64_t seed = plan_.seed + group.front().job.run;
  while (!was_suspended_) {
    std::vector<TurnAccount> accounts;
    double held = 0;
    for (Rival* rival : rivals) {
      accounts.push_back({rival->slice, rival->process.control().timing.seconds});
      held += rival->resident_bytes;
    }
    if (group.size() > 1 && held > share_to_hold * static_cast<double>(available_bytes)) {
      return false;
    }
    referee_.give_way();
    const auto turn = next_turn(accounts, plan_.settings.duration, seed);
    if (!turn) break;

    Rival& rival = *rivals[turn->rival];
    give_turn(rival, turn->seconds);
    if (rival.end && rival.end->lacked_memory() && group.size() > 1) return false;
    if (rival.end) std::erase(rivals, &rival);
    meanwhile_();
  }
  return true;
}

void TurnTaker::give_turn(Rival& rival, double seconds) {
  using Clock = SuspensionWatch::Clock;
  using enum ChildProcess::State;
  ChildProcess& child = rival.process.child();
  RunControl& control = rival.process.control();
  const std::vector<unsigned>& cpus = rival.process.claim().cpus;

  // Whoever else stops or continues a run has changed its time behind the clock's back.
  was_suspended_ |= child.state() == running;
  const CpuTimes before = cpu_times(cpus);
  control.go.store(true);
  const auto start = Clock::now();
  const auto end =
      start + std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(seconds));
  child.thaw();
  do {
    suspension_.sleep_until(std::min(end, Clock::now() + SuspensionWatch::longest_sleep));
    throw_if_interrupted();
  } while (Clock::now() < end && child.state() == running);
  was_suspended_ |= child.state() == frozen;
  const std::chrono::duration<double> length = child.freeze() - start;

  control.timing.add(length.count(), before, cpu_times(cpus));
  was_suspended_ |= suspension_.was_suspended();
  ++rival.turns;
  rival.resident_bytes = static_cast<double>(child.resident_bytes());
  if (child.state() == ended || control.stop.load()) {  // It has crashed, or a worker has failed.
    child.thaw();
    rival.end = child.wait(meanwhile_);
  }
}

// Only now is any run checked, so that no check disturbs a turn.
std::vector<FinishedJob> TurnTaker::finish(Group& group) {
  for (Rival& rival : group) {
    if (rival.end) continue;
    was_suspended_ |= rival.process.child().state() == ChildProcess::State::running;
    rival.process.child().freeze();
  }
  for (Rival& rival : group) {
    rival.process.control().timing.was_suspended = was_suspended_;
    rival.process.control().stop.store(true);
  }
  std::vector<FinishedJob> finished;
  for (Rival& rival : group) {
    if (!rival.end) {
      rival.process.child().thaw();
      rival.end = rival.process.child().wait(meanwhile_);
    }
    Run run = rival.process.result_of(*rival.end);
    if (run.measured) run.measured->turns = {TurnCounts{rival.turns, group.size()}};
    finished.push_back({rival.job, std::move(run)});
  }
  return finished;
}

}  // namespace graphbench
