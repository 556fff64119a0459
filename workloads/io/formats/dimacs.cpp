// DIMACS files: "c" comments, one line "p sp VERTICES ARCS", then lines "a SOURCE TARGET WEIGHT".
// The undirected dialect has "p edge" and "e U V". Other problems have other words after the "p".
#include <algorithm>

#include "workloads/io/building/graph_builder.hpp"
#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// Moves to the next line that is not a comment, and splits it.
bool next_record(LineReader& lines, Fields& fields) {
  while (lines.next()) {
    if (!has_content(lines.text()) || to_lower(skip_any(lines.text(), " \t\"")[0]) == 'c') continue;
    fields.split(lines.text(), Delimiter::any);
    return true;
  }
  return false;
}

void find_problem_line(LineReader& lines, Fields& fields, Notes& notes) {
  while (next_record(lines, fields)) {
    if (is_dimacs_problem(fields) || (is_word(fields[0], "p") && is_integer(fields[3]))) return;
    const bool is_entry = is_any_word(fields[0], {"a", "e"}) && is_integer(fields[1]);
    if (is_entry || is_word(fields[0], "p") || notes.size() == max_title_lines) {
      lines.fail(
          "expected the DIMACS problem line 'p sp VERTICES ARCS', found {}; "
          "if this is an edge list, pass --graph-format edges",
          excerpt(lines.text()));
    }
    notes.push_back(title_note(lines.number()));
  }
  lines.fail(
      "the file ends before the DIMACS problem line, so it is truncated; "
      "if this is an edge list, pass --graph-format edges");
}

// Some colouring files count each edge in both directions and list it once. A file cut exactly in
// the middle has the same counts, so this looks for other traces of a cut.
bool looks_like_a_first_half(const InitialGraph& graph) {
  if (graph.edges.empty()) return false;

  // An edge that is listed twice shows that the header counts lines after all.
  std::vector<Arc> edges = graph.edges;
  if (make_edge_set(edges, true) > 0) return true;

  // The vertices without edges are exactly the last ones.
  const auto repeats = std::ranges::unique(edges, {}, &Arc::source);
  edges.erase(repeats.begin(), repeats.end());
  if (edges.size() < graph.vertices && edges.back().source + 1 == edges.size()) return true;

  // The lines are in order, and stop where the graph's density promises many more.
  if (!std::ranges::is_sorted(graph.edges, {}, &Arc::source)) return false;
  const double share_left = 1 - (graph.edges.back().source + 1.0) / graph.vertices;
  constexpr double many = 8;
  return share_left > 0.2 &&
         share_left * share_left * static_cast<double>(graph.edges.size()) > many;
}

}  // namespace

bool is_dimacs_problem(const Fields& fields) {
  return is_word(fields[0], "p") &&
         is_any_word(fields[1], {"sp", "max", "min", "asn", "edge", "edges", "col"});
}

StoredGraph read_dimacs(LineReader& lines, Notes& notes) {
  Fields fields;
  find_problem_line(lines, fields, notes);
  // For a problem that we do not know, the first entry's tag says whether it is directed.
  std::string entry_tag;
  if (is_dimacs_problem(fields)) {
    entry_tag = is_any_word(fields[1], {"edge", "edges", "col"}) ? "e" : "a";
  }
  const std::uint64_t vertices = parse_count(lines, fields[2], "vertices");
  const std::uint64_t entries = parse_count(lines, fields[3], "edges");

  DeclaredGraph graph(lines, {vertices, vertices, entries}, 1, entry_tag == "a" ? 1 : 0);
  while (next_record(lines, fields)) {
    // A vertex's weight or role in a flow, its coordinates, and a generator's parameters.
    if (is_any_word(fields[0], {"n", "d", "v", "x"})) continue;
    if (entry_tag.empty()) entry_tag = is_word(fields[0], "e") ? "e" : "a";
    if (!is_word(fields[0], entry_tag)) {
      lines.fail("expected a line '{} SOURCE TARGET', found {}", entry_tag, excerpt(lines.text()));
    }
    graph.add_entry(fields);
  }
  const bool symmetric = entry_tag == "e";
  if (symmetric && 2 * graph.so_far().edges.size() == entries &&
      !looks_like_a_first_half(graph.so_far())) {
    graph.expect_entries(entries / 2);
    notes.push_back(
        fmt::format("the header declares {} edges and the file lists half as many; "
                    "taken to count both directions",
                    entries));
  }
  return std::move(graph).finish(symmetric);
}

}  // namespace graphbench::io
