// Works out from an edge list's first rows how it is laid out.
#pragma once

#include <cstddef>
#include <cstdint>

#include "workloads/io/column_labels.hpp"
#include "workloads/io/formats.hpp"

namespace graphbench::io {

struct EdgeListLayout {
  Delimiter delimiter = Delimiter::space;
  bool delimiter_is_given = false;
  bool integer_ids = false;  // In most rows.
  std::size_t columns = 2;   // In the first row of edges.
  IdColumns ids;
  std::uint64_t header_line = 0;  // 0 if there is none.
  std::uint64_t first_edge_line = 0;

  // The first row is two words, and a header unless one of them turns up again as a vertex.
  bool first_edge_in_doubt = false;
};

EdgeListLayout detect_layout(LineReader& lines, const TableOptions& options, Notes& notes);

}  // namespace graphbench::io
