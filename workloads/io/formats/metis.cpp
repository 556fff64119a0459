// METIS files: a line "VERTICES EDGES [FLAGS [WEIGHTS]]", then one line for each vertex, which
// lists its neighbours. A blank line is a vertex without any. Each edge is listed at both ends.
//
// The digits of FLAGS say what else a line holds:  [size] [weight...] neighbour [weight] ...
//                                                    100      010                  001
//
// In the 10th DIMACS Challenge, FLAGS of 100 instead allow loops and repeated edges.
#include <algorithm>
#include <set>

#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"
#include "workloads/memory_limit.hpp"

namespace graphbench::io {
namespace {

// Which fields of a vertex's line are neighbours.
struct NeighbourFields {
  std::size_t first = 0;
  std::size_t stride = 1;

  bool may_be_multigraph = false;  // Then the first field is a neighbour, and not a size.

  bool fit(std::size_t fields) const { return fields >= first && (fields - first) % stride == 0; }
};

std::optional<NeighbourFields> parse_flags(const Fields& header) {
  const std::size_t size = header.filled_size();
  const std::int64_t flags = size > 2 ? parse_integer(header[2]).value_or(-1) : 0;
  const std::int64_t weights = size > 3 ? parse_integer(header[3]).value_or(-1) : 1;
  if (size > 4 || flags < 0 || flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1 ||
      weights < 0) {
    return std::nullopt;
  }
  const std::int64_t vertex_weights = flags / 10 % 10 * std::max<std::int64_t>(weights, 1);
  return NeighbourFields{
      static_cast<std::size_t>(flags / 100) + static_cast<std::size_t>(vertex_weights),
      static_cast<std::size_t>(1 + flags % 10), flags == 100};
}

// Each edge is listed at both ends, a loop once or twice. A multigraph's header may count entries.
bool adds_up(std::uint64_t edges, std::uint64_t entries, std::uint64_t loops, bool is_multigraph) {
  return entries == 2 * edges || entries + loops == 2 * edges ||
         (is_multigraph && entries == edges);
}

// The first lines of a file, read as if it were METIS.
struct MetisSample {
  std::int64_t vertices = 0;
  std::int64_t edges = 0;
  std::int64_t rows = 0;  // Up to the last that is not blank.
  std::uint64_t entries = 0;
  std::uint64_t loops = 0;
  std::set<std::size_t> widths;
  std::set<std::size_t> degrees;
  std::set<std::pair<std::int64_t, std::int64_t>> arcs;  // Without loops.
  bool is_multigraph = false;

  bool is_ragged() const { return degrees.size() > 2; }
};

std::optional<MetisSample> sample_as_metis(std::span<const Line> lines, bool as_multigraph) {
  auto line = std::ranges::find_if(lines, has_content, &Line::text);
  if (line == lines.end()) return std::nullopt;
  Fields fields(line->text, Delimiter::any);
  auto neighbours = parse_flags(fields);
  MetisSample sample;
  sample.vertices = parse_integer(fields[0]).value_or(0);
  sample.edges = parse_integer(fields[1]).value_or(0);
  if (!neighbours || sample.edges < 1) return std::nullopt;
  if (as_multigraph && !neighbours->may_be_multigraph) return std::nullopt;
  sample.is_multigraph = as_multigraph;
  if (as_multigraph) neighbours->first = 0;

  std::uint64_t other_lines = line->number;  // Those that stand for no vertex.
  for (++line; line != lines.end(); ++line) {
    if (is_comment(line->text)) ++other_lines;
    if (!has_content(line->text)) continue;
    sample.rows = static_cast<std::int64_t>(line->number - other_lines);
    fields.split(line->text, Delimiter::any);
    const std::size_t width = fields.filled_size();
    if (sample.rows > sample.vertices || !neighbours->fit(width)) return std::nullopt;
    sample.widths.insert(width);
    sample.degrees.insert((width - neighbours->first) / neighbours->stride);
    for (std::size_t i = neighbours->first; i < width; i += neighbours->stride) {
      const std::int64_t id = parse_integer(fields[i]).value_or(0);
      if (id < 1 || id > sample.vertices) return std::nullopt;
      ++sample.entries;
      sample.loops += id == sample.rows ? 1 : 0;
      const bool is_simple = id != sample.rows && sample.arcs.emplace(sample.rows, id).second;
      if (!is_simple && !as_multigraph) return std::nullopt;
    }
  }
  return sample;
}

// Adds up to zero over a set of arcs that holds the reverse of each, and almost never otherwise.
std::uint64_t imbalance(Arc arc) {
  const auto hash = [](std::uint64_t from, std::uint64_t to) {
    const std::uint64_t product = (from << 32 | to) * 0x9E3779B97F4A7C15;
    return (product ^ product >> 29) * 0xBF58476D1CE4E5B9;
  };
  return hash(arc.source, arc.target) - hash(arc.target, arc.source);
}

void check_totals(const LineReader& lines, std::uint64_t header_line, std::uint64_t edges,
                  std::uint64_t rows, const InitialGraph& graph, bool is_multigraph) {
  std::uint64_t loops = 0;
  std::uint64_t balance = 0;
  for (const Arc arc : graph.edges) {
    loops += arc.source == arc.target ? 1 : 0;
    balance += imbalance(arc);
  }
  // Editors drop blank lines at the end, so missing lines alone are no sign of a cut.
  const std::uint64_t listed = graph.edges.size();
  if (!adds_up(edges, listed, loops, is_multigraph)) {
    if (rows < graph.vertices && listed < 2 * edges) {
      lines.fail(
          "the METIS file is truncated: it ends after {} of the {} vertices that line {} "
          "declares; if this is an edge list, pass --graph-format edges",
          rows, graph.vertices, header_line);
    }
    lines.fail(
        "line {} declares {} edges, so METIS would list {} neighbours, but the file lists {}",
        header_line, edges, 2 * edges, listed);
  }
  if (balance != 0) {
    lines.fail(
        "an edge is listed at only one of its ends, which METIS forbids; "
        "has a blank line been added or lost? If this is an edge list, pass --graph-format edges");
  }
}

// The first lines of a large graph need not name each other. But an edge list has short rows of one
// width, at least two, and its first row is unlikely to both bound the ids and foretell that width.
bool has_rows_of_neighbours(const MetisSample& sample, bool meets_long_line) {
  constexpr std::int64_t enough_for_a_long_line = 10'000;
  if (meets_long_line && sample.vertices > enough_for_a_long_line) return true;
  if (sample.is_ragged() || sample.widths.contains(1)) return true;
  const double mean_degree =
      2 * static_cast<double>(sample.edges) / static_cast<double>(sample.vertices);
  // A few odd vertices may lie beyond the sample. Rows of two get no such credit: any path has
  // them.
  const double slack = sample.widths.contains(2) ? 0 : 0.01;
  return !sample.degrees.empty() &&
         static_cast<double>(*sample.degrees.begin()) <= mean_degree + slack &&
         mean_degree - slack <= static_cast<double>(*sample.degrees.rbegin());
}

// Line i of an edge list is unlikely to name j whenever line j names i.
bool is_convincing(const MetisSample& sample, bool is_whole, bool meets_long_line) {
  std::size_t mutual = 0;
  for (const auto& [from, to] : sample.arcs) {
    if (to > sample.rows) continue;
    if (!sample.arcs.contains({to, from})) return false;
    ++mutual;
  }
  constexpr std::size_t beyond_chance = 16;
  if (mutual >= beyond_chance) return true;
  if (!is_whole) return has_rows_of_neighbours(sample, meets_long_line);
  if (mutual == 0) return false;
  const auto edges = static_cast<std::uint64_t>(sample.edges);
  if (mutual == sample.arcs.size() &&
      adds_up(edges, sample.entries, sample.loops, sample.is_multigraph)) {
    return sample.rows == sample.vertices || sample.widths != std::set<std::size_t>{2};
  }
  return sample.is_ragged();  // Cut or damaged, as the reader will say.
}

}  // namespace

bool is_metis(std::span<const Line> lines, bool is_whole) {
  const bool meets_long_line = !is_whole && lines.size() < look_ahead_lines;
  return std::ranges::any_of(std::array{false, true}, [&](bool as_multigraph) {
    const auto sample = sample_as_metis(lines, as_multigraph);
    return sample && is_convincing(*sample, is_whole, meets_long_line);
  });
}

StoredGraph read_metis(LineReader& lines) {
  do {
    if (!lines.next()) lines.fail("the file is truncated: it ends before the METIS header");
  } while (!has_content(lines.text()));
  Fields fields(lines.text(), Delimiter::any);
  const std::uint64_t header_line = lines.number();
  const std::uint64_t vertices = parse_count(lines, fields[0], "vertices");
  const std::uint64_t edges = parse_count(lines, fields[1], "edges");
  const auto neighbours = parse_flags(fields);
  if (!neighbours) {
    lines.fail("expected the METIS header 'VERTICES EDGES [FLAGS [WEIGHTS]]', found {}",
               excerpt(lines.text()));
  }
  check_size(lines, {vertices, vertices, 2 * edges});
  if (vertices == 0) lines.fail("the header declares no vertices");

  StoredGraph stored{.graph = {static_cast<std::uint32_t>(vertices), {}},
                     .columns = "a line of neighbours for each vertex"};
  lines.allow_longer_lines(32 * std::min(edges, memory_limit_bytes() / 1024));
  std::vector<Arc> first_fields;  // Sizes, or else the first neighbours in a multigraph.
  std::string first_field_as_edge;
  std::uint64_t row = 0;
  while (lines.next()) {
    if (is_comment(lines.text())) continue;
    fields.split(lines.text(), Delimiter::any);
    const std::size_t width = fields.filled_size();
    if (++row > vertices && width > 0) {
      lines.fail("more vertices than the {} that line {} declares", vertices, header_line);
    }
    if (width > 0 && !neighbours->fit(width)) {
      lines.fail("{} lacks a weight that line {} declares", excerpt(lines.text()), header_line);
    }
    reserve_edges(stored.graph, width);
    const auto source = static_cast<std::uint32_t>(row - 1);
    const auto describe = [&](std::size_t field) {
      return describe_edge(lines.number(), std::to_string(row), fields[field]);
    };
    const auto id = neighbours->may_be_multigraph ? parse_integer(fields[0]).value_or(0) : 0;
    if (id >= 1 && std::cmp_less_equal(id, vertices)) {
      if (first_fields.empty()) first_field_as_edge = describe(0);
      first_fields.push_back({source, static_cast<std::uint32_t>(id - 1)});
    }
    for (std::size_t i = neighbours->first; i < width; i += neighbours->stride) {
      if (stored.graph.edges.empty()) stored.first_edge = describe(i);
      stored.graph.edges.push_back({source, parse_vertex(lines, fields[i], vertices, header_line)});
    }
  }
  // With sizes among them, there are more fields than the ends of all the edges.
  const bool is_multigraph =
      !first_fields.empty() && stored.graph.edges.size() + first_fields.size() <= 2 * edges;
  if (is_multigraph) {
    stored.graph.edges.insert(stored.graph.edges.end(), first_fields.begin(), first_fields.end());
    stored.first_edge = first_field_as_edge;
  }
  check_totals(lines, header_line, edges, row, stored.graph, is_multigraph);
  return stored;
}

}  // namespace graphbench::io
