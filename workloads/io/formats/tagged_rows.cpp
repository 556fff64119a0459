// The format of subgraph matching and graph mining: "t VERTICES EDGES" or "t # NUMBER", then rows
// "v ID LABEL..." and "e SOURCE TARGET LABEL...".
#include <algorithm>

#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

bool is_tagged(std::span<const Line> rows) {
  bool has_vertex = false;
  for (const Line& row : rows) {
    const Fields fields(row.text, Delimiter::any);
    const bool is_vertex = is_word(fields[0], "v") && is_integer(fields[1]);
    const bool is_edge = is_word(fields[0], "e") && is_integer(fields[1]) && has_vertex;
    if (!is_vertex && !is_edge && !is_word(fields[0], "t")) return false;
    has_vertex |= is_vertex;
  }
  // Rows that are all tagged v could be a star around a vertex of that name.
  return has_vertex && std::ranges::any_of(rows, [](const Line& row) {
           return !is_word(Fields(row.text, Delimiter::any)[0], "v");
         });
}

StoredGraph read_tagged(LineReader& lines, const TableOptions& options, Notes& notes) {
  GraphBuilder builder;
  StoredGraph stored{.graph = {}, .columns = "columns 2 and 3 of the rows tagged e"};
  std::uint64_t vertex_rows = 0;
  std::uint64_t counts_line = 0;
  DeclaredSize declared;
  bool has_ended = false;  // gSpan closes its last graph with one more row tagged t.
  for (Fields fields; lines.next();) {
    if (!has_content(lines.text())) continue;
    fields.split(lines.text(), Delimiter::any);
    if (is_word(fields[0], "t")) {
      has_ended = vertex_rows > 0 || !stored.first_edge.empty();
      if (has_ended || !is_integer(fields[1]) || !is_integer(fields[2])) continue;
      counts_line = lines.number();
      declared.sources = parse_count(lines, fields[1], "vertices");
      declared.entries = parse_count(lines, fields[2], "edges");
      check_size(lines, declared);
    } else if (has_ended) {
      lines.fail("a second graph starts here; a file must hold one");
    } else if (is_word(fields[0], "v")) {
      builder.add_vertex(parse_vertex_id(lines, fields[1]));
      ++vertex_rows;
    } else if (is_word(fields[0], "e")) {
      const VertexId source = parse_vertex_id(lines, fields[1]);
      builder.add_edge(source, parse_vertex_id(lines, fields[2]));
      if (stored.first_edge.empty())
        stored.first_edge = describe_edge(lines.number(), fields[1], fields[2]);
    } else {
      lines.fail("expected a row tagged t, v or e, found {}", excerpt(lines.text()));
    }
  }
  stored.graph = std::move(builder).finish();
  if (stored.graph.vertices == 0) lines.fail("the file holds no vertices");
  // In another dialect the two numbers are the graph's own and its vertices, as in "t 0 3".
  const bool gives_no_edge_count =
      declared.sources < vertex_rows && declared.entries == vertex_rows;
  if (stored.graph.edges.size() < declared.entries && !gives_no_edge_count) {
    fail_truncated(lines, counts_line, declared.entries, stored.graph.edges.size());
  }
  if (!options.undirected) {
    notes.emplace_back("each row tagged e taken as one direction; --undirected adds the other");
  }
  return stored;
}

}  // namespace graphbench::io
