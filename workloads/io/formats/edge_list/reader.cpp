// Edge lists: SNAP, KONECT, CSV and TSV. Here the text of an id becomes a vertex.
#include <cmath>

#include "workloads/io/building/graph_builder.hpp"
#include "workloads/io/formats/edge_list/column_contest.hpp"
#include "workloads/io/formats/edge_list/events.hpp"
#include "workloads/io/formats/edge_list/layout.hpp"
#include "workloads/io/formats/edge_list/rows.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// However many there are, they must not crowd the first rows out of the look-ahead.
EdgeListClaims read_leading_comments(LineReader& lines, const TableOptions& options) {
  EdgeListClaims claims;
  while (lines.next()) {
    if (is_row(lines.text(), options)) {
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
        undirected_(options.undirected),
        checks_shape_(!options.vouches_for_rows()),
        claims_(read_leading_comments(lines, options)),
        layout_(detect_layout(lines, options, claims_, notes)),
        rows_(lines, options, layout_, claims_, notes) {
    if (layout_.contested_labels) contest_.emplace(*layout_.contested_labels);
  }

  StoredGraph read() && {
    FirstRow first;
    if (next_row()) {
      if (layout_.first_edge_in_doubt) {
        rows_.settle_ids();
      } else {
        add_row();
      }
      first = {lines_.number(), std::string(lines_.text()), std::string(rows_.source()),
               std::string(rows_.target())};
    }
    while (next_row()) add_row();
    if (layout_.size_line) {
      layout_.size_line->refuse_if_it_counts(lines_, builder_.vertex_count(),
                                             static_cast<std::int64_t>(rows_.count()) - 1);
    }
    if (contest_) contest_->judge(lines_);
    if (layout_.first_edge_in_doubt) add_doubtful(first);

    std::vector<std::int64_t> integer_ids;
    InitialGraph graph = std::move(builder_).finish(&integer_ids);
    if (checks_shape_) refuse_vertex_section(lines_, graph, rows_.first_gap());
    if (claims_.bipartite || layout_.separate_id_spaces) separate_sides(graph);
    claims_.check(lines_, graph.vertices, rows_.count(), notes_);
    if (graph.edges.empty()) lines_.fail("the file holds no edges");
    if (claims_.dynamic) apply_events(graph.edges, std::move(events_), claims_.symmetric);
    add_closing_notes();
    return {std::move(graph), claims_.symmetric, layout_.description,
            describe_edge(first.line, first.source, first.target), std::move(integer_ids)};
  }

 private:
  bool next_row() {
    if (!rows_.next()) return false;
    if (contest_) contest_->see_row(lines_, rows_.cells());
    return true;
  }

  void add_row() {
    if (claims_.dynamic) add_event();
    std::int64_t source = 0;
    std::int64_t target = 0;
    if (parse_canonical_integer(rows_.source(), source) &&
        parse_canonical_integer(rows_.target(), target) && !claims_.bipartite) {
      return builder_.add_edge(source, target);
    }
    rows_.settle_ids();
    if (claims_.bipartite) {
      builder_.add_edge(parse_side(rows_.source()), parse_side(rows_.target()));
    } else {
      const VertexId from = parse_id(rows_.source());
      builder_.add_edge(from, parse_id(rows_.target()));
    }
  }

  VertexId parse_id(std::string_view id) {
    const VertexId vertex = parse_vertex_id(lines_, id);
    if (const auto* value = std::get_if<std::int64_t>(&vertex)) {
      if (!spelling_note_.added() && id != std::to_string(*value)) {
        spelling_note_.add(notes_, "line {}: the id {} taken as the integer {}", lines_.number(),
                           excerpt(id), *value);
      }
      return *value;
    }
    if (layout_.integer_ids && is_missing_value(id)) {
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
    if (value < 0) {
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
    if (claims_.bipartite || claims_.dynamic ||
        !(builder_.has_vertex(source) || builder_.has_vertex(target))) {
      fail_ambiguous_header(lines_, {row.text, row.line});
    }
    builder_.add_edge(source, target);
  }

  void add_event() {
    const auto weight = rows_.cells()[2].empty() ? 1 : parse_integer(rows_.cells()[2]).value_or(0);
    const auto time = rows_.cells()[3].empty() ? 0.0 : to_number<double>(rows_.cells()[3]);
    if ((weight != 1 && weight != -1) || !time || !std::isfinite(*time)) {
      lines_.fail("expected 'SOURCE TARGET +1 TIME' or -1 in a dynamic KONECT file, found {}",
                  excerpt(lines_.text()));
    }
    events_.push_back({*time, weight < 0});
  }

  void add_closing_notes() {
    if (layout_.separate_id_spaces) {
      notes_.emplace_back("the header gives sources and targets separate id spaces");
    }
    if (claims_.dynamic) {
      notes_.emplace_back("a weight of -1 removes its edge; the graph is what remains at the end");
    }
    if (claims_.undirected_line != 0 && !claims_.symmetric && !undirected_) {
      notes_.push_back(undirected_note(fmt::format("line {}", claims_.undirected_line)));
    }
  }

  LineReader& lines_;
  Notes& notes_;
  bool undirected_;
  bool checks_shape_;
  EdgeListClaims claims_;
  EdgeListLayout layout_;
  EdgeRows rows_;
  std::optional<ColumnContest> contest_;
  GraphBuilder builder_;
  std::vector<EdgeEvent> events_;
  NoteOnce spelling_note_, name_note_;
};

}  // namespace

StoredGraph read_edge_list(LineReader& lines, const TableOptions& options, Notes& notes) {
  return EdgeListReader(lines, options, notes).read();
}

}  // namespace graphbench::io
