// What the comments above a SNAP or KONECT edge list say about it.
//
//   # Nodes: 7115 Edges: 103689        % sym positive
//                                      % 17298 410 410
#pragma once

#include <cstdint>
#include <string>

#include "workloads/io/formats/formats.hpp"

namespace graphbench::io {

struct EdgeListClaims {
  bool symmetric = false;
  bool bipartite = false;             // Sources and targets are numbered apart, each from 1.
  bool dynamic = false;               // A row of weight -1 removes its edge.
  std::uint64_t konect_line = 0;      // 0 if the file is not KONECT's.
  std::uint64_t undirected_line = 0;  // Of a comment that calls the graph undirected, or 0.
  std::uint64_t counts_line = 0;      // 0 if the file gives no counts.
  std::uint64_t vertices = 0;
  std::uint64_t entries = 0;
  std::string last_comment;  // It may label the columns.
  std::uint64_t last_comment_line = 0;

  // Takes in the current line, a comment.
  void read_comment(const LineReader& lines);

  // Too few entries mean truncation. Other differences only earn a note: an edge list's counts are
  // comments, and need not count repeats, reverse edges or isolated vertices the way we do.
  void check(const LineReader& lines, std::uint64_t found_vertices, std::uint64_t found_entries,
             Notes& notes) const;
};

}  // namespace graphbench::io
