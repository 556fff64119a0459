#include "harness/simulate/calibration.hpp"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <future>
#include <numeric>
#include <thread>
#include <vector>

#include "baselines/thread_sync.hpp"
#include "harness/system/huge_pages.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

constexpr unsigned calibration_samples = 31;

double now_ns() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double, std::nano>(now).count();
}

/// To a hundredth of a nanosecond.
double median_ns(std::vector<double> samples) {
  std::ranges::sort(samples);
  return std::max(0.01, std::round(100 * samples[samples.size() / 2]) / 100);
}

template <class Action>
double time_of(unsigned repeats, Action action) {
  std::vector<double> samples(calibration_samples);
  for (double& sample : samples) {
    const double start = now_ns();
    for (unsigned done = 0; done < repeats; ++done) action();
    sample = (now_ns() - start) / repeats;
  }
  return median_ns(std::move(samples));
}

/// A load in a walk over `bytes`, in an order that no prefetcher can guess. Huge pages, where the
/// system grants them, keep the TLB out of it.
double load_latency(std::uint64_t bytes) {
  struct alignas(line_bytes) Node {
    const Node* volatile next;
  };
  HugePageVector<Node> nodes(bytes / line_bytes);
  std::vector<std::uint32_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  Random(1).shuffle(order);
  for (std::size_t at = 0; at < order.size(); ++at) {
    nodes[order[at]].next = &nodes[order[(at + 1) % order.size()]];
  }
  const Node* node = &nodes[order.front()];
  return time_of(50'000, [&] { node = node->next; });
}

/// Runs `action` on `cpu`. The caller's own affinity stays as it is.
template <class Action>
auto on_cpu(const Topology& topology, unsigned cpu, Action action) {
  return std::async(std::launch::async, [&topology, cpu, action] {
    topology.pin_this_thread(cpu);
    return action();
  });
}

/// Two CPUs take turns to change a word by CAS; a round trip is two transfers.
double transfer_latency(const Topology& topology, unsigned other_cpu) {
  alignas(2 * line_bytes) std::atomic<unsigned> turn{0};
  enum : unsigned { ours = 0, theirs = 1, done = 2 };
  const auto pass = [&](unsigned from, unsigned to) {
    for (unsigned found = from; !turn.compare_exchange_strong(found, to); found = from) {
      if (found == done) return false;
    }
    return true;
  };
  std::promise<void> pinned;
  const std::jthread other([&] {
    try {
      topology.pin_this_thread(other_cpu);
    } catch (...) {
      return pinned.set_exception(std::current_exception());
    }
    pinned.set_value();
    while (pass(theirs, ours)) {
    }
  });
  pinned.get_future().get();
  const double round_trip = time_of(5000, [&] { pass(ours, theirs); });
  turn.store(done);
  return round_trip / 2;
}

void futex(std::atomic<unsigned>& word, int operation, unsigned value) {
  syscall(SYS_futex, &word, operation, value, nullptr, nullptr, 0);
}

void time_waking(Constants& constants, const Topology& topology, unsigned other_cpu) {
  constexpr unsigned rounds = 201;
  constexpr double time_to_fall_asleep_ns = 20'000;
  std::atomic<unsigned> called{0};
  std::atomic<unsigned> answered{0};
  std::vector<double> called_at(rounds), calls(rounds), wake_ups(rounds);
  auto sleeper = on_cpu(topology, other_cpu, [&] {
    for (unsigned round = 0; round < rounds; answered.store(++round)) {
      while (called.load() == round) futex(called, FUTEX_WAIT_PRIVATE, round);
      wake_ups[round] = now_ns() - called_at[round];
    }
  });
  const auto has_ended = [&] {
    return sleeper.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  };
  for (unsigned round = 0; round < rounds; ++round) {
    for (const double start = now_ns(); now_ns() < start + time_to_fall_asleep_ns;) {
    }
    called_at[round] = now_ns();
    called.store(round + 1);
    futex(called, FUTEX_WAKE_PRIVATE, 1);
    calls[round] = now_ns() - called_at[round];
    while (answered.load() == round && !has_ended()) {
    }
  }
  sleeper.get();
  constants[Constant::wake_call] = median_ns(calls);
  constants[Constant::wake_up] = median_ns(wake_ups);
}

}  // namespace

void calibrate(Machine& machine, const Topology& topology, const CalibrationCpus& cpus) {
  using enum Constant;
  Constants& constants = machine.constants;
  on_cpu(topology, cpus.first, [&] {
    constants[l1] = load_latency(machine.l1_bytes / 2);
    constants[l2] = load_latency(machine.l2_bytes / 2);
    constants[l3] = load_latency(std::min(4 * machine.l2_bytes, machine.l3_bytes));
    constants[memory] = load_latency(std::min<std::uint64_t>(8 * machine.l3_bytes, 512 << 20));

    std::atomic<unsigned> word{0};
    constants[fence] = time_of(20'000, [&] { word.exchange(0); });
    constants[pause] = time_of(5000, [] { ThreadSync::wait(0); });
    constants[system_call] = time_of(500, [&] { futex(word, FUTEX_WAKE_PRIVATE, 1); });

    // Where hwloc describes another machine, threads cannot be put on its CPUs.
    if (!topology.is_this_machine()) return;
    if (cpus.sibling) constants[sibling_transfer] = transfer_latency(topology, *cpus.sibling);
    if (cpus.same_socket) constants[core_transfer] = transfer_latency(topology, *cpus.same_socket);
    if (cpus.other_socket) {
      constants[socket_transfer] = transfer_latency(topology, *cpus.other_socket);
    }
    // With a core to a socket, that is the only distance there is.
    if (cpus.other_socket && !cpus.same_socket)
      constants[core_transfer] = constants[socket_transfer];
    if (const auto other = cpus.same_socket ? cpus.same_socket : cpus.other_socket) {
      time_waking(constants, topology, *other);
    }
  }).get();
}

}  // namespace graphbench
