// Options that choose the initial graph. Each group declares its options as it is constructed, and
// is asked once the line has been parsed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/cli/command_line.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

/// --graph, and how to read it.
class GraphFileGroup {
 public:
  explicit GraphFileGroup(CommandLine& line);

  /// Reads the file, and describes it on standard error. Nothing without --graph.
  std::optional<GraphSource> read() const;

 private:
  const CommandLine& line_;
  std::string path_;
  GraphFileOptions options_;
};

inline constexpr unsigned default_edge_factor = 16;
inline constexpr unsigned max_edge_factor = 4096;

/// Draws the graph, and describes it on standard error.
GraphSource rmat_source(unsigned scale, unsigned edge_factor, std::uint64_t seed);

/// A graph file, R-MAT graphs, or else random graphs.
class InitialGraphGroup {
 public:
  explicit InitialGraphGroup(CommandLine& line);

  /// Throws InputError if a graph does not suit the plan's keys.
  std::vector<GraphSource> choose(const Plan& plan) const;

 private:
  std::vector<GraphSource> rmat_sources(std::uint64_t seed) const;
  GraphSource random_source(std::uint32_t vertices) const;

  const CommandLine& line_;
  std::vector<std::uint32_t> vertices_;
  std::uint64_t edges_ = 0;
  std::vector<unsigned> scales_;
  unsigned edge_factor_ = default_edge_factor;
  GraphFileGroup file_;
};

}  // namespace graphbench
