#include "harness/simulate/projection.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <span>
#include <stdexcept>

#include <fmt/format.h>

#include "harness/system/isolation.hpp"
#include "workloads/operation_stream.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr double variation_timeout_seconds = 600;

/// A thread's handle and its operations.
class Client {
 public:
  Client(OperationStream stream, std::unique_ptr<AnyHandle> handle)
      : stream_(std::move(stream)), handle_(std::move(handle)) {}

  /// Lookups change nothing, so settling passes over them.
  void perform_next_update() {
    Operation operation = next();
    while (is_lookup(operation.kind)) operation = next();
    handle_->apply(operation);
  }

  Simulator::Detours perform_next() {
    const wfgraph::Counters before = handle_->counters();
    handle_->apply(next());
    const wfgraph::Counters after = handle_->counters();
    return {after.failed_cas - before.failed_cas, after.helped - before.helped};
  }

 private:
  Operation next() {
    if (batch_.empty()) batch_ = stream_.next_batch();
    const Operation operation = batch_.front();
    batch_ = batch_.subspan(1);
    return operation;
  }

  OperationStream stream_;
  std::span<const Operation> batch_;
  std::unique_ptr<AnyHandle> handle_;
};

// Under uniform keys the initial edges are gone after some 30 updates a vertex, and each thread
// needs a share of updates before its nodes come from its own pools. A growing graph never settles.
std::uint64_t updates_to_settle(const Cell& cell, const InitialGraph& initial) {
  const bool has_updates = !std::ranges::all_of(cell.mix.kinds_in_proportion(), is_lookup);
  if (!has_updates || cell.keys == KeyPolicy::grow) return 0;
  return std::max(std::uint64_t{40} * initial.vertices, std::uint64_t{1500} * cell.threads);
}

// In rounds, for as long as misses to memory matter and are still getting rarer.
void warm_caches(Simulator& simulator, Simulator::Length length,
                 const std::function<void()>& on_progress) {
  double last_share = std::numeric_limits<double>::max();
  for (;;) {
    const Interval round = simulator.run(length, on_progress);
    const double share = round.charged[Constant::memory] / round.thread_ns();
    if (share < 0.02 || share > 0.95 * last_share) return;
    last_share = share;
  }
}

// In a copy of the process, so that every variation starts from the same warm machine.
double rate_with(Simulator& simulator, const Constants& constants, std::uint64_t operations,
                 const std::function<void()>& on_progress) {
  const JobEnd end = run_isolated(
      [&](Heartbeat& heartbeat) {
        const auto beat = [&] {
          heartbeat.beat();
          on_progress();
        };
        simulator.set_constants(constants);
        simulator.run({.operations = operations / 8}, beat);  // For the queues to adjust.
        return fmt::format("{}", simulator.run({.operations = operations}, beat).ops_per_second());
      },
      variation_timeout_seconds);
  const auto rate = to_number<double>(end.text);
  if (end.kind != JobEnd::Kind::returned || !rate) throw std::runtime_error(end.text);
  return *rate;
}

// Even if all of a constant's time were on the critical path, less than a hundredth of the interval
// could not matter. A smaller TLB may miss where this one does not.
bool may_matter(Constant constant, const Interval& interval) {
  return constant == Constant::tlb_entries || interval.charged[constant] >= interval.ns / 100;
}

// The variations are short. So each is compared with an unchanged run that is as short, and has the
// same operations, and the ratio is applied to the long run's rate.
std::vector<Sensitivity> vary_constants(Simulator& simulator, const SimulationSettings& settings,
                                        const Interval& measured, std::uint64_t least_operations,
                                        const std::function<void()>& on_progress) {
  const std::uint64_t operations = std::max(measured.operations / 16, least_operations);
  const auto rate_if = [&](Constant constant, double factor) {
    Constants constants = settings.machine.constants;
    constants[constant] *= factor;
    return rate_with(simulator, constants, operations, on_progress);
  };
  const double scale = measured.ops_per_second() / rate_if(Constant::l1, 1);
  std::vector<Sensitivity> found;
  for (std::size_t index = 0; index < constant_names.size(); ++index) {
    const auto constant = static_cast<Constant>(index);
    if (!may_matter(constant, measured)) continue;
    found.push_back({constant, scale * rate_if(constant, 0.5), scale * rate_if(constant, 2)});
  }
  return found;
}

}  // namespace

Projection project(const Cell& cell, const SimulationSettings& settings,
                   const InitialGraph& initial, const std::function<void()>& on_progress) {
  using Arena = SimulatedHeap::Arena;
  using Use = SimulatedHeap::Use;
  Projection projection;
  const std::vector<Cpu> cpus = settings.machine.cpus();
  // Left to itself, the system gives each thread a core while there are any.
  const PinPolicy pin = settings.pin == PinPolicy::none ? PinPolicy::cores : settings.pin;
  projection.cpus = assign_cpus(cpus, pin, cell.threads);
  const KeySpace keys(cell.keys, initial, cell.parameters.zipf_exponent, settings.seed);
  const std::vector<Key> order = keys.loading_order(settings.seed);

  SimulatedHeap heap;
  std::unique_ptr<AnyGraph> graph;
  {
    Arena arena{{Region::graph, 0}};
    const Use use(heap, arena);
    graph =
        cell.implementation->make_simulated(cell.parameters.options(cell.threads, settings.seed));
    arena = {{Region::nodes, 0}};
    load(*graph, initial, keys, order, on_progress);
  }

  std::vector<Client> clients;
  std::vector<Arena> arenas;
  clients.reserve(cell.threads);
  for (unsigned thread = 0; thread < cell.threads; ++thread) {
    const auto socket = static_cast<std::uint8_t>(cpus[projection.cpus[thread]].package);
    arenas.push_back({{Region::nodes, socket}});
    OperationStream stream(keys, cell.mix, settings.seed, thread, cell.threads);
    Arena arena{{Region::thread, socket}};
    const Use use(heap, arena);
    clients.emplace_back(std::move(stream), graph->attach());
  }

  // The threads take turns, an update each, with no model behind them.
  projection.settling_updates = updates_to_settle(cell, initial);
  for (std::uint64_t update = 0; update < projection.settling_updates; ++update) {
    const Use use(heap, arenas[update % cell.threads]);
    clients[update % cell.threads].perform_next_update();
    on_progress();
  }

  Simulator simulator(settings.machine, heap, projection.cpus,
                      [&](unsigned thread) { return clients[thread].perform_next(); });
  warm_caches(simulator, {settings.steps / 4, cell.threads}, on_progress);
  forget_contention(simulator.memory());
  projection.interval =
      simulator.run({settings.steps, std::uint64_t{4} * cell.threads}, on_progress);
  projection.contended = most_contended(simulator.memory(), heap);
  if (settings.finds_range) {
    projection.sensitivities =
        vary_constants(simulator, settings, projection.interval, cell.threads, on_progress);
  }

  simulator.finish();
  clients.clear();
  projection.end = take_census(*graph, on_progress);
  return projection;
}

}  // namespace graphbench
