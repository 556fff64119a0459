// The three graph formats: how to tell them apart, and a reader for each.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "workloads/initial_graph.hpp"
#include "workloads/io/text/fields.hpp"
#include "workloads/io/text/line_reader.hpp"

namespace graphbench::io {

enum class Format : std::uint8_t { edges, mtx, dimacs };

using Notes = std::vector<std::string>;

// A graph as its file stores it: the edges are in any order, and may repeat.
struct StoredGraph {
  InitialGraph graph;
  bool symmetric = false;  // Each entry stands for both directions.
};

// What the user has said about an edge list. The rest is worked out from its first lines.
struct TableOptions {
  std::optional<bool> header;
  std::optional<Delimiter> delimiter;
};

// Looks ahead without consuming anything, and refuses formats that would pass for a list of names.
Format detect_format(LineReader& lines);

bool is_matrix_market_banner(std::string_view line);
bool is_dimacs_problem(const Fields& fields);

// Each reads to the end of the file.
StoredGraph read_edge_list(LineReader& lines, const TableOptions& options, Notes& notes);
StoredGraph read_matrix_market(LineReader& lines, Notes& notes);
StoredGraph read_dimacs(LineReader& lines, Notes& notes);

// How many lines of title may stand above a header.
inline constexpr std::size_t max_title_lines = 20;

inline std::string title_note(std::uint64_t line) {
  return fmt::format("line {} taken as a title", line);
}

}  // namespace graphbench::io
