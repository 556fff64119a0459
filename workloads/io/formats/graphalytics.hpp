// Graphalytics keeps a graph in several files. NAME.e is an edge list, NAME.v lists the vertices,
// with or without edges, and NAME.properties says whether the edges are directed.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "workloads/io/formats/formats.hpp"

namespace graphbench::io {

// What the files beside one NAME.e say of its graph. They may be read before it or after.
class Sidecars {
 public:
  static constexpr std::array extensions = {".v", ".properties"};

  // `name` stands for the file in messages, and ends in one of the extensions.
  void read(InputFile& file, const std::string& name);

  // Adds the vertices without edges to NAME.e's graph, whose vertices have the given ids, and
  // returns whether there are any. Throws InputError.
  bool complete(InitialGraph& graph, std::span<const std::int64_t> ids, bool undirected,
                Notes& notes) const;

 private:
  void read_vertices(LineReader& lines);

  std::string vertex_file_;
  std::vector<std::int64_t> vertices_;
  std::string error_;          // In an archive, it counts only if NAME.e turns out to be the graph.
  std::string undirected_by_;  // The file that says so.
};

}  // namespace graphbench::io
