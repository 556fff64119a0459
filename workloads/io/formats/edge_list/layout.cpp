#include "workloads/io/formats/edge_list/layout.hpp"

#include <algorithm>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

using Rows = std::span<const Line>;

// The coming lines with content. The later lines of a quoted cell are left out.
std::vector<Line> sample_rows(LineReader& lines, const TableOptions& options) {
  std::vector<Line> rows;
  bool in_quote = false;
  for (const Line& line : lines.look_ahead()) {
    const bool has_odd_quotes = std::ranges::count(line.text, '"') % 2 == 1;
    if (in_quote) {
      in_quote = !has_odd_quotes;
    } else if (is_row(line.text, options)) {
      rows.push_back(line);
      in_quote = has_odd_quotes && Fields(line.text, Delimiter::any).has_open_quote();
    }
  }
  return rows;
}

bool has_mostly_integer_ids(Rows edges, const EdgeListLayout& layout) {
  const auto count = std::ranges::count_if(edges, [&](const Line& row) {
    if (layout.ids == IdColumns{}) return integer_pair_delimiter(row.text).has_value();
    const Fields fields(row.text, layout.delimiter);
    return is_integer(fields[layout.ids.source]) && is_integer(fields[layout.ids.target]);
  });
  return 2 * count >= std::ssize(edges);
}

Preamble read_preamble(const LineReader& lines, Rows rows, Delimiter delimiter,
                       const TableOptions& options) {
  if (options.header == false) return {};
  if (options.columns) {
    if (const auto row = find_named_header(rows, delimiter, *options.columns)) return {*row, true};
  }
  return find_preamble(lines, rows, delimiter, options.header.has_value());
}

// OpenKE and many programming contests put the number of rows on a line of its own.
void refuse_lone_count(const LineReader& lines, Rows rows) {
  const Fields first(rows[0].text, Delimiter::any);
  if (rows.size() < 2 || first.filled_size() > 1 || !is_integer(first[0]) ||
      Fields(rows[1].text, Delimiter::any).filled_size() < 2) {
    return;
  }
  lines.fail_at(rows[0].number,
                "expected two ids, found one in {}; if it is a count, pass --graph-header yes",
                excerpt(rows[0].text));
}

// Sets comments_in_doubt, and looks at the last comment above the table, which is behind us.
void doubt_comments(const LineReader& lines, const TableStart& table, EdgeListLayout& layout) {
  const Fields comment(table.comment.text, layout.delimiter);
  bool shares_a_name = false;
  layout.comments_in_doubt = table.header.number != 0;
  for (const SampleRow& row : table.rows) {
    layout.comments_in_doubt |= starts_with_marked_name(row[layout.ids.target]);
    shares_a_name |= row[0] == comment[1] || row[1] == comment[1] || row[1] == comment[0];
  }
  if (shares_a_name && table.header.number == 0)
    refuse_comment_like_an_edge(lines, layout, table.comment);
}

}  // namespace

EdgeListLayout detect_layout(LineReader& lines, const TableOptions& options,
                             const EdgeListClaims& claims, Notes& notes) {
  const std::vector<Line> rows = sample_rows(lines, options);
  EdgeListLayout layout;
  if (rows.empty()) return layout;
  layout.delimiter = options.delimiter ? *options.delimiter : detect_delimiter(lines, rows, notes);
  layout.delimiter_is_given = options.delimiter.has_value();

  if (!options.header) refuse_lone_count(lines, rows);
  const Preamble preamble = read_preamble(lines, rows, layout.delimiter, options);
  for (const Line& title : Rows(rows).first(preamble.titles)) {
    notes.push_back(title_note(title.number));
  }
  if (preamble.size() > 0) layout.first_edge_line = rows[preamble.size() - 1].number + 1;
  layout.first_edge_in_doubt = preamble.first_edge_in_doubt;
  const Line header = preamble.has_header ? rows[preamble.titles] : Line{};
  layout.header_line = header.number;
  if (preamble.has_header) notes.push_back(fmt::format("line {} taken as a header", header.number));

  const Rows edges = Rows(rows).subspan(preamble.size());
  std::vector<SampleRow> sample = split_rows(edges, layout.delimiter);
  std::erase_if(sample, [&](const SampleRow& row) {
    // EdgeRows has a better error for a row with an empty cell.
    const bool hides_a_cell = layout.delimiter == Delimiter::space &&
                              Fields(row.line.text, Delimiter::tab).filled_size() > row.size();
    return row.size() < 2 || hides_a_cell;
  });
  const TableStart table{layout.delimiter,
                         {claims.last_comment, claims.last_comment_line},
                         header,
                         sample,
                         claims.konect_line != 0};
  if (!options.vouches_for_rows() && !options.header && !preamble.has_header && !table.is_konect &&
      claims.counts_line == 0) {
    layout.size_line = SizeLine::find(lines, sample);
  }
  ColumnChoice choice = choose_columns(lines, options, table);
  layout.ids = choice.ids;
  layout.separate_id_spaces = choice.separate_id_spaces;
  layout.description = std::move(choice.description);
  if (choice.is_contested) {
    layout.contested_labels = split_rows({&header, 1}, layout.delimiter)[0].cells;
  }

  if (!edges.empty()) {
    layout.integer_ids = has_mostly_integer_ids(edges, layout);
    const std::string_view first = edges.front().text;
    layout.columns =
        Fields(first, integer_pair_delimiter(first).value_or(layout.delimiter)).filled_size();
  }
  if (!options.comments) doubt_comments(lines, table, layout);
  return layout;
}

void refuse_comment_like_an_edge(const LineReader& lines, const EdgeListLayout& layout,
                                 const Line& comment) {
  if (!starts_with_marked_name(comment.text)) return;
  const Fields cells(comment.text, layout.delimiter);
  if (cells.filled_size() != layout.columns &&
      (layout.delimiter == Delimiter::space || cells.size() < layout.columns))
    return;
  if (layout.integer_ids &&
      !(is_integer(cells[layout.ids.source]) && is_integer(cells[layout.ids.target])))
    return;
  lines.fail_at(comment.number,
                "cannot tell whether {} is a comment or an edge with a name that starts with {}; "
                "pass --graph-comments yes or --graph-comments no",
                excerpt(comment.text), comment.text.front());
}

}  // namespace graphbench::io
