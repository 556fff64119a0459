// Edge lists: SNAP, KONECT, CSV and TSV. Here the text of an id becomes a vertex.
#include "workloads/io/building/graph_builder.hpp"
#include "workloads/io/formats/edge_list/layout.hpp"
#include "workloads/io/formats/edge_list/rows.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// Puts the right side of a bipartite graph after the left.
constexpr std::int64_t right_side_offset = std::int64_t{1} << 62;

// However many there are, they must not crowd the first rows out of the look-ahead.
EdgeListClaims read_leading_comments(LineReader& lines) {
  EdgeListClaims claims;
  while (lines.next()) {
    if (has_content(lines.text())) {
      lines.unread();
      break;
    }
    claims.read_comment(lines);
  }
  return claims;
}

struct FirstRow {
  std::uint64_t line = 0;
  std::string text;
  std::string source;
  std::string target;
};

class EdgeListReader {
 public:
  EdgeListReader(LineReader& lines, const TableOptions& options, Notes& notes)
      : lines_(lines),
        notes_(notes),
        header_is_given_(options.header.has_value()),
        claims_(read_leading_comments(lines)),
        layout_(detect_layout(lines, options, notes)),
        rows_(lines, layout_, claims_, notes) {}

  StoredGraph read() && {
    FirstRow first;
    if (rows_.next()) {
      if (layout_.first_edge_in_doubt) {
        rows_.settle_ids();
      } else {
        add_row();
      }
      first = {lines_.number(), std::string(lines_.text()), std::string(rows_.source()),
               std::string(rows_.target())};
    }
    while (rows_.next()) add_row();
    if (layout_.first_edge_in_doubt) add_doubtful(first);

    InitialGraph graph = std::move(builder_).finish();
    claims_.check(lines_, graph.vertices, rows_.count(), notes_);
    if (graph.edges.empty()) lines_.fail("the file holds no edges");
    note_if_counts(first, graph.vertices);
    return {std::move(graph), claims_.symmetric};
  }

 private:
  void add_row() {
    std::int64_t source = 0;
    std::int64_t target = 0;
    if (parse_canonical_integer(rows_.source(), source) &&
        parse_canonical_integer(rows_.target(), target) && !claims_.bipartite) {
      return builder_.add_edge(source, target);
    }
    rows_.settle_ids();
    if (claims_.bipartite) {
      builder_.add_edge(parse_side(rows_.source()), parse_side(rows_.target()) + right_side_offset);
    } else {
      const VertexId from = parse_id(rows_.source());
      builder_.add_edge(from, parse_id(rows_.target()));
    }
  }

  VertexId parse_id(std::string_view id) {
    if (const auto value = parse_integer(id)) {
      if (!spelling_note_.added() && id != std::to_string(*value)) {
        spelling_note_.add(notes_, "line {}: the id {} taken as the integer {}", lines_.number(),
                           excerpt(id), *value);
      }
      return *value;
    }
    if (is_rounded(id)) {
      lines_.fail("the id {} has been rounded, which merges vertices; export the ids as text",
                  excerpt(id));
    }
    if (starts_with_cell_error(id) || (layout_.integer_ids && is_missing_value(id))) {
      lines_.fail("expected two ids, found the missing value {}", excerpt(id));
    }
    if (layout_.integer_ids && !is_integer(id)) {
      name_note_.add(notes_, "line {}: {} taken as a name, though most ids are integers",
                     lines_.number(), excerpt(id));
    }
    return id;
  }

  std::int64_t parse_side(std::string_view id) const {
    const std::int64_t value = parse_integer(id).value_or(-1);
    if (value < 0 || value >= right_side_offset) {
      lines_.fail("a bipartite KONECT file numbers its vertices from 1, found {}", excerpt(id));
    }
    return value;
  }

  void add_doubtful(const FirstRow& row) {
    const auto to_id = [](std::string_view text) {
      const auto value = parse_integer(text);
      return value ? VertexId(*value) : VertexId(text);
    };
    const VertexId source = to_id(row.source);
    const VertexId target = to_id(row.target);
    if (claims_.bipartite || !(builder_.has_vertex(source) || builder_.has_vertex(target))) {
      fail_ambiguous_header(lines_, {row.text, row.line});
    }
    builder_.add_edge(source, target);
  }

  // "VERTICES EDGES" above the edges, or the size line of Matrix Market without its banner.
  void note_if_counts(const FirstRow& row, std::int64_t vertices) {
    if (header_is_given_ || layout_.header_line != 0 || rows_.count() < 4) return;
    const Fields fields(row.text, Delimiter::any);
    const auto entries = parse_integer(fields[row.source == row.target ? 2 : 1]);
    if (entries == static_cast<std::int64_t>(rows_.count()) - 1 &&
        parse_integer(row.source).value_or(0) >= vertices - 2) {
      notes_.push_back(fmt::format(
          "line {} taken as an edge, though it may give the graph's size; --graph-header yes "
          "skips it",
          row.line));
    }
  }

  LineReader& lines_;
  Notes& notes_;
  bool header_is_given_;
  EdgeListClaims claims_;
  EdgeListLayout layout_;
  EdgeRows rows_;
  GraphBuilder builder_;
  NoteOnce spelling_note_, name_note_;
};

}  // namespace

StoredGraph read_edge_list(LineReader& lines, const TableOptions& options, Notes& notes) {
  return EdgeListReader(lines, options, notes).read();
}

}  // namespace graphbench::io
