// Options that choose the initial graph. Each group declares its options as it is constructed, and
// is asked once the line has been parsed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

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

/// A graph file, or else a random graph.
class InitialGraphGroup {
 public:
  explicit InitialGraphGroup(CommandLine& line);

  /// Throws InputError if the graph does not suit the plan's keys.
  GraphSource choose(const Plan& plan) const;

 private:
  GraphSource random_source() const;

  const CommandLine& line_;
  std::uint32_t vertices_ = 1000;
  std::uint64_t edges_ = 0;
  GraphFileGroup file_;
};

}  // namespace graphbench
