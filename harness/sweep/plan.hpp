// What a sweep is to do: cells, each run several times.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/run/timed_run.hpp"
#include "harness/system/topology.hpp"
#include "workloads/io/graph_file.hpp"

namespace graphbench {

struct GraphSource {
  std::string name = "random";
  std::uint32_t vertices = 0;
  std::uint64_t edges = 0;
  bool undirected = false;
  std::optional<GraphFile> file;  // Otherwise each run draws a graph from its seed.
};

struct Shard {
  unsigned index = 1;
  unsigned count = 1;
};

/// As in "owf-woh, 2 threads, equal, uniform".
std::string describe(const Cell& cell);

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

/// Cells that may be compared: they differ only in implementation and thread count.
inline bool are_rivals(const Cell& a, const Cell& b) { return a.keys == b.keys && a.mix == b.mix; }

struct Plan {
  std::vector<const Implementation*> implementations;
  const Implementation* control = nullptr;  // One of those, whose cells are each timed twice.
  std::vector<unsigned> threads;
  std::vector<Mix> mixes;
  std::vector<KeyPolicy> keys;
  GraphSource graph;
  RunSettings settings;
  PinPolicy pin = PinPolicy::cores;
  std::optional<MemoryPolicy> memory;  // Otherwise, whichever the program was started with.
  unsigned runs = 5;
  std::uint64_t seed = 1;
  Shard shard;
  Turns turns;
  double timeout = 30;  // Seconds without progress, beyond the duration, that make a hang.

  /// This shard's cells. Rivals come next to each other, and with turns no shard parts them.
  std::vector<Cell> cells() const;

  /// Every run, in order. Each cell has its first run before any has its second, and each such
  /// round is shuffled anew by the seed. Cells that are compared stay together in the shuffle, so
  /// that a drift in the machine's speed hits them alike.
  std::vector<Job> jobs() const;

  CpuClaim claim(const Cell& cell, const Topology& topology) const;

  /// The length of the cell's turns. Zero without turns.
  double slice_ms(const Cell& cell, const Topology& topology) const;
};

}  // namespace graphbench
