// Signs that a file's rows are not one edge each. Almost any text can be read
// as an edge list, and a benchmark of the wrong graph is worse than a question.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "workloads/io/formats/edge_list/sample.hpp"

namespace graphbench::io {

// Each of these fails, naming the option to use, if the rows look as its name says.

void refuse_sif(const LineReader& lines, Sample rows);              // ann pp bob cy
void refuse_spaced_names(const LineReader& lines, Sample rows);     // Ann Lee Bo Wu
void refuse_neighbour_lists(const LineReader& lines, Sample rows);  // 1 2 3 4

// Blank lines or comments between two rows.
struct Gap {
  std::uint64_t rows_above = 0;
  std::uint64_t line = 0;
};

// Fails if the rows above the gap are a table of the vertices: one for each, which the rows below
// then join. `graph` has an edge for each row, in their order.
void refuse_vertex_section(const LineReader& lines, const InitialGraph& graph, Gap gap);

// A first row that may give the graph's size: "VERTICES EDGES" or "ROWS COLUMNS ENTRIES". Whether
// it counts the other rows is known only at the end of the file.
class SizeLine {
 public:
  // Fails at once if the row is as wide as Matrix Market's size line, and the others are narrower.
  static std::optional<SizeLine> find(const LineReader& lines, Sample rows);

  // `vertices` includes those of the first row, and `other_rows` leaves it out.
  void refuse_if_it_counts(const LineReader& lines, std::int64_t vertices,
                           std::int64_t other_rows) const;

 private:
  [[noreturn]] void refuse(const LineReader& lines, std::string_view format) const;

  std::uint64_t line_ = 0;
  std::string text_;
  std::int64_t vertices_ = 0;
  std::int64_t entries_ = 0;
  std::int64_t metis_edges_ = 0;
  bool is_matrix_ = false;
  bool bounds_the_ids_ = false;
  bool is_a_vertex_ = false;  // Its first number is an id in another row.
};

}  // namespace graphbench::io
