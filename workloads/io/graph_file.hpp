// Reads edge lists, Matrix Market and DIMACS files. docs/graph-files.md gives the rules.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "workloads/initial_graph.hpp"

namespace graphbench {

struct GraphFileOptions {
  bool undirected = false;         // --undirected
  std::string format = "auto";     // --graph-format: auto, edges, mtx or dimacs
  std::string header = "auto";     // --graph-header: auto, yes or no
  std::string delimiter = "auto";  // --graph-delimiter: auto, comma, semicolon, tab or space
};

struct GraphFile {
  InitialGraph graph;              // Numbered in the order of the file's ids, not of its lines.
  std::string format;              // "edges", "mtx" or "dimacs".
  std::uint64_t repeats = 0;       // Entries that added no new edge.
  std::string checksum;            // "crc32:xxxxxxxx", of the bytes as stored.
  std::vector<std::string> notes;  // What the reader assumed or doubts, for the user to see.
};

// Reads the file once, front to back, so it may be a pipe; "-" is standard input.
// Returns the whole graph, or throws InputError with "FILE:LINE: cause".
GraphFile read_graph_file(const std::string& path, const GraphFileOptions& options = {});

}  // namespace graphbench
