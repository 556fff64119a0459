// The half of the simulator that runs between threads: whose turn it is, and who has each CPU.
#include "harness/simulate/model/simulator.hpp"

#include <algorithm>
#include <stdexcept>

#include "workloads/random.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t steps_per_switch = 10;
constexpr double longest_turn_ns = 2000;

}  // namespace

Simulator::Simulator(const Machine& machine, SimulatedHeap& heap, const std::vector<unsigned>& cpus,
                     Operation operation)
    : heap_(heap),
      memory_(machine, heap),
      constants_(machine.constants),
      operation_(std::move(operation)),
      run_queues_(machine.cpus().size()),
      busy_cpus_(machine.sockets * machine.cores_per_socket) {
  const std::vector<Cpu> all_cpus = machine.cpus();
  for (const unsigned id : cpus) {
    const Cpu cpu = all_cpus.at(id);
    threads_.push_back({.id = static_cast<ThreadId>(threads_.size()),
                        .cpu = cpu,
                        .arena = {{Region::nodes, static_cast<std::uint8_t>(cpu.package)}}});
  }
  // So that it never grows inside a thread, where it would take from the simulated heap.
  parked_.reserve(threads_.size());
  Random random(0);
  for (Thread& thread : threads_) {
    fibers_.spawn([this, &thread] { repeat_operations(thread); });
    make_ready(thread, 0);
    RunQueue& queue = run_queues_[thread.cpu.id];
    if (queue.running != nullptr) continue;
    give_cpu(thread);
    // A simulation is often shorter than a time slice. Starting each CPU somewhere within its slice
    // gives it its share of preemptions all the same.
    queue.slice_start =
        -constants_[Constant::time_slice] * static_cast<double>(random.below(1000)) / 1000;
  }
}

Interval Simulator::run(Length length, const std::function<void()>& on_progress) {
  const double start = ready_.top().first;
  interval_ = {};
  steps_ = 0;
  while (steps_ < length.steps || interval_.operations < length.operations ||
         ready_.top().first == start) {
    const std::uint64_t operations = interval_.operations;
    run_earliest();
    if (interval_.operations != operations) on_progress();
    if (ready_.empty()) throw std::runtime_error("deadlock: every thread is parked");
  }
  for (Thread& thread : threads_) book(thread, {});
  interval_.ns = ready_.top().first - start;
  return interval_;
}

void Simulator::finish() {
  is_stopping_ = true;
  while (!ready_.empty()) run_earliest();
  if (!parked_.empty()) throw std::runtime_error("deadlock: a thread is parked for good");
}

void Simulator::set_constants(const Constants& constants) {
  // Each CPU stays as far through its slice as it was.
  const double now = ready_.top().first;
  const double stretch = constants[Constant::time_slice] / constants_[Constant::time_slice];
  for (RunQueue& queue : run_queues_) queue.slice_start = now - (now - queue.slice_start) * stretch;
  constants_ = constants;
  memory_.set_constants(constants);
}

void Simulator::run_earliest() {
  Thread& thread = threads_[ready_.top().second];
  ready_.pop();
  RunQueue& queue = run_queues_[thread.cpu.id];
  if (queue.running == nullptr) give_cpu(thread);
  if (queue.running != &thread) return queue.waiting.push_back(&thread);

  const double start = thread.clock;
  resume(thread, ready_.empty() ? start + longest_turn_ns
                                : std::min(start + longest_turn_ns, ready_.top().first));

  if (fibers_.is_finished(thread.id) || thread.pause == Pause::parks) return pass_cpu_on(thread);
  if (!queue.waiting.empty()) {
    interval_.charged[Constant::time_slice] += thread.clock - start;
    if (thread.pause == Pause::yields ||
        thread.clock >= queue.slice_start + constants_[Constant::time_slice]) {
      queue.waiting.push_back(&thread);
      return pass_cpu_on(thread);
    }
  }
  ready_.emplace(thread.clock, thread.id);
}

void Simulator::resume(Thread& thread, double horizon) {
  steps_ += steps_per_switch;
  current_ = &thread;
  horizon_ = horizon;
  limit_ = horizon + constants_[Constant::core_transfer];
  sibling_slowdown_ = (busy_cpus_[thread.cpu.core] - 1) * constants_[Constant::sibling_slowdown];
  recent_ = {};
  {
    const SimulatedHeap::Use use(heap_, thread.arena);
    installed = this;
    fibers_.run(thread.id);
    installed = nullptr;
  }
  if (!fibers_.fault().empty()) throw std::runtime_error(fibers_.fault());
}

void Simulator::give_cpu(Thread& thread) {
  RunQueue& queue = run_queues_[thread.cpu.id];
  queue.running = &thread;
  queue.slice_start = thread.clock;
  ++busy_cpus_[thread.cpu.core];
}

void Simulator::pass_cpu_on(Thread& thread) {
  RunQueue& queue = run_queues_[thread.cpu.id];
  queue.running = nullptr;
  --busy_cpus_[thread.cpu.core];
  if (queue.waiting.empty()) return;
  Thread& next = *queue.waiting.front();
  queue.waiting.pop_front();
  interval_.charged[Constant::system_call] += constants_[Constant::system_call];
  make_ready(next, thread.clock + constants_[Constant::system_call]);
  give_cpu(next);
}

void Simulator::make_ready(Thread& thread, double time) {
  thread.unbooked[Activity::waiting] += std::max(0.0, time - thread.clock);
  thread.clock = std::max(thread.clock, time);
  ready_.emplace(thread.clock, thread.id);
}

}  // namespace graphbench
