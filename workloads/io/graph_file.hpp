// Reads graph files of every format. docs/graph-files.md gives the rules.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "workloads/initial_graph.hpp"

namespace graphbench {

struct GraphFileOptions {
  bool undirected = false;               // --undirected
  std::string format = "auto";           // --graph-format
  std::string header = "auto";           // --graph-header
  std::string delimiter = "auto";        // --graph-delimiter
  std::string comments = "auto";         // --graph-comments
  std::optional<std::string> columns{};  // --graph-columns
  std::optional<std::string> member{};   // --graph-member
};

struct GraphFile {
  InitialGraph graph;              // Numbered in the order of the file's ids, not of its lines.
  std::string format;              // As --graph-format names it.
  std::string member;              // Its path in the archive, if the file is one.
  std::string reading;             // The columns and the first edge, in the file's own words.
  std::uint64_t repeats = 0;       // Entries that added no new edge.
  std::string checksum;            // "crc32:xxxxxxxx", of the bytes as stored.
  std::vector<std::string> notes;  // What the reader assumed or doubts, for the user to see.
};

// Reads the file once, front to back, so it may be a pipe; "-" is standard input. With a NAME.e it
// reads Graphalytics' other files, if they are there.
// Returns the whole graph, or throws InputError with "FILE:LINE: cause". In an archive the place
// is "FILE:MEMBER:LINE", or "FILE" alone.
GraphFile read_graph_file(const std::string& path, const GraphFileOptions& options = {});

}  // namespace graphbench
