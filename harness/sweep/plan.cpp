#include "harness/sweep/plan.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/system/machine.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

/// A turn starts on cold caches, and should last many times as long as refilling them takes.
double cache_refill_slice_ms(const Cell& cell, const GraphSource& graph) {
  constexpr double ms_per_megabyte = 15;
  constexpr double cache_megabytes = 20;  // A graph beyond that is never warm.
  // A graph that grows by millions of vertices a second soon fills any cache. A list cannot.
  if (cell.keys == KeyPolicy::grow && cell.implementation->family != Family::paper) {
    return ms_per_megabyte * cache_megabytes;
  }
  // Under the other policies, removed vertices soon take the edges with them.
  const double edges = cell.keys == KeyPolicy::steady ? static_cast<double>(graph.edges) : 0;
  return ms_per_megabyte * std::min((64.0 * graph.vertices + 32 * edges) / 1e6, cache_megabytes);
}

/// A cell for each set of rivals, which has only what they share.
std::vector<Cell> workloads_of(const Plan& plan) {
  std::vector<Cell> workloads;
  for (std::size_t graph = 0; graph < plan.graphs.size(); ++graph) {
    for (const KeyPolicy keys : plan.keys) {
      for (const double exponent : plan.zipf_exponents) {
        for (const Mix& mix : plan.mixes) {
          workloads.push_back({.mix = mix,
                               .keys = keys,
                               .parameters = {.zipf_exponent = exponent},
                               .graph = graph});
        }
        if (keys != KeyPolicy::zipf) break;
      }
    }
  }
  return workloads;
}

std::string variation_of(const Cell& cell, const Plan& plan) {
  const auto [reclaim, max_fail, exponent] = cell.parameters;
  std::vector<std::string> parts;
  if (plan.graphs.size() > 1) {
    const GraphSource& graph = plan.graph_of(cell);
    parts.push_back(graph.rmat ? graph.name : fmt::format("{} vertices", graph.vertices));
  }
  if (plan.zipf_exponents.size() > 1 && cell.keys == KeyPolicy::zipf) {
    parts.push_back(fmt::format("exponent {}", exponent));
  }
  if (plan.reclaims.size() > 1) parts.push_back(fmt::format("reclaim {}", name_of(reclaim)));
  if (plan.max_fails.size() > 1) parts.push_back(fmt::format("max-fail {}", max_fail));
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// Without the controls.
std::vector<Cell> rivals_in(Cell cell, const Plan& plan) {
  std::vector<Cell> rivals;
  for (const unsigned threads : plan.threads) {
    for (const wfgraph::Reclaim reclaim : plan.reclaims) {
      for (const unsigned max_fail : plan.max_fails) {
        cell.parameters.reclaim = reclaim;
        cell.parameters.max_fail = max_fail;
        cell.variation = variation_of(cell, plan);
        for (const Implementation* implementation : plan.implementations) {
          if (implementation->is_sequential && threads != plan.threads.front()) continue;
          cell.implementation = implementation;
          cell.threads = implementation->is_sequential ? 1 : threads;
          rivals.push_back(cell);
        }
      }
    }
  }
  return rivals;
}

}  // namespace

std::string describe(const Cell& cell) {
  return fmt::format("{}, {} thread{}, {}, {}{}{}{}", cell.implementation->name, cell.threads,
                     cell.threads == 1 ? "" : "s", cell.mix.name, name_of(cell.keys),
                     cell.variation.empty() ? "" : ", ", cell.variation,
                     cell.is_control ? ", control" : "");
}

std::vector<Cell> Plan::cells() const {
  std::vector<Cell> own;
  std::size_t seen = 0;
  const auto is_own = [&] { return seen++ % shard.count + 1 == shard.index; };
  for (const Cell& workload : workloads_of(*this)) {
    if (turns && !is_own()) continue;
    for (const Cell& cell : rivals_in(workload, *this)) {
      if (!turns && !is_own()) continue;
      own.push_back(cell);
      if (cell.implementation == control) own.emplace_back(cell).is_control = true;
    }
  }
  return own;
}

std::vector<Job> Plan::jobs() const {
  // A block is a series of cells that are rivals, and have one thread count.
  const std::vector<Cell> all = cells();
  const auto share_block = [](const Cell& a, const Cell& b) {
    return are_rivals(a, b) && a.threads == b.threads;
  };
  std::vector<std::vector<std::size_t>> blocks;
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    if (cell == 0 || !share_block(all[cell - 1], all[cell])) blocks.emplace_back();
    blocks.back().push_back(cell);
  }

  std::vector<Job> order;
  Random random(seed, ~std::uint64_t{3});  // A stream that no run draws from.
  for (unsigned run = 0; run < runs; ++run) {
    random.shuffle(blocks);
    for (auto& block : blocks) {
      random.shuffle(block);
      for (const std::size_t cell : block) order.push_back({cell, run});
    }
  }
  return order;
}

CpuClaim Plan::claim(const Cell& cell, const Topology& topology) const {
  const std::vector<Cpu>& allowed = topology.allowed_cpus();
  const unsigned busy = std::min(cell.threads, static_cast<unsigned>(allowed.size()));
  CpuClaim claim{assign_cpus(allowed, pin, busy),
                 std::min<double>(busy, cpu_quota().value_or(busy))};
  if (claim.cpus.empty()) {
    for (const Cpu cpu : allowed) claim.cpus.push_back(cpu.id);
  }
  return claim;
}

double Plan::slice_ms(const Cell& cell, const Topology& topology) const {
  if (turns.mode != Turns::Mode::automatic) return turns.slice_ms;
  const auto cpus = static_cast<double>(topology.allowed_cpus().size());
  const bool has_binding_quota =
      cpu_quota().value_or(cpus) < std::min<double>(cpus, std::ranges::max(threads));
  // Shorter slices cancel more drift, so this is the shortest that does not change a rate.
  return std::ceil(std::max({
      cell.threads == 1 ? 10.0 : 20.0,  // Beside this, stopping and continuing cost little.
      0.5 * cell.threads,               // The kernel wakes threads one by one.
      4 * cell.threads / cpus,          // Threads that share a CPU each get a time slice on it.
      cache_refill_slice_ms(cell, graph_of(cell)),
      // A quota is dealt out ten times a second, and one rival must not spend another's.
      has_binding_quota ? 1000.0 : 0,
  }));
}

}  // namespace graphbench
