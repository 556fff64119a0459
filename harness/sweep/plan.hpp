// What a sweep is to do: cells, each run several times.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/run/timed_run.hpp"
#include "harness/system/perf_control.hpp"
#include "harness/system/topology.hpp"
#include "workloads/io/graph_file.hpp"

namespace graphbench {

struct RmatGraph {
  unsigned scale = 0;
  unsigned edge_factor = 0;
  InitialGraph graph;
};

struct GraphSource {
  std::string name = "random";
  std::uint32_t vertices = 0;
  std::uint64_t edges = 0;
  bool undirected = false;
  std::optional<GraphFile> file = {};
  std::optional<RmatGraph> rmat = {};

  /// The graph that every run starts from. Null if each draws a random one from its seed.
  const InitialGraph* fixed() const { return file ? &file->graph : rmat ? &rmat->graph : nullptr; }
};

struct Shard {
  unsigned index = 1;
  unsigned count = 1;
};

/// As in "owf-woh, 2 threads, equal, uniform, 500 vertices".
std::string describe(const Cell& cell);

/// Ends the cell's row in a table, which has no column for its variation.
inline std::string row_ending(const Cell& cell) {
  return cell.variation.empty() ? "" : "  (" + cell.variation + ')';
}

/// One run of one cell.
struct Job {
  std::size_t cell = 0;  // An index into Plan::cells().
  unsigned run = 0;

  bool operator==(const Job&) const = default;
};

/// --turns.
struct Turns {
  enum class Mode : std::uint8_t { off, automatic, fixed };

  Mode mode = Mode::off;
  double slice_ms = 0;  // If `fixed`.

  explicit operator bool() const { return mode != Mode::off; }
};

/// Cells that may be compared, since they have one workload. They differ only in implementation,
/// thread count, --reclaim and --max-fail.
inline bool are_rivals(const Cell& a, const Cell& b) {
  return a.graph == b.graph && a.keys == b.keys && a.mix == b.mix &&
         a.parameters.zipf_exponent == b.parameters.zipf_exponent;
}

struct Plan {
  std::vector<const Implementation*> implementations;
  const Implementation* control = nullptr;  // One of those, whose cells are each timed twice.
  std::vector<unsigned> threads;
  std::vector<Mix> mixes;
  std::vector<KeyPolicy> keys;
  std::vector<double> zipf_exponents;
  std::vector<wfgraph::Reclaim> reclaims;
  std::vector<unsigned> max_fails;
  std::vector<GraphSource> graphs;
  RunSettings settings;
  PinPolicy pin = PinPolicy::cores;
  std::optional<MemoryPolicy> memory;  // Otherwise, whichever the program was started with.
  unsigned runs = 5;
  std::uint64_t seed = 1;
  Shard shard;
  Turns turns;
  PerfControl perf;
  double timeout = 30;  // Seconds without progress, beyond the duration, that make a hang.

  /// This shard's cells. Rivals come next to each other, and with turns no shard parts them.
  std::vector<Cell> cells() const;

  /// Every run, in order. Each cell has its first run before any has its second, and each such
  /// round is shuffled anew by the seed. Cells that are compared stay together in the shuffle, so
  /// that a drift in the machine's speed hits them alike.
  std::vector<Job> jobs() const;

  const GraphSource& graph_of(const Cell& cell) const { return graphs[cell.graph]; }

  CpuClaim claim(const Cell& cell, const Topology& topology) const;

  /// The length of the cell's turns. Zero without turns.
  double slice_ms(const Cell& cell, const Topology& topology) const;
};

}  // namespace graphbench
