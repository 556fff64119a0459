#include "workloads/io/formats/edge_list/layout.hpp"

#include <algorithm>

#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

using Rows = std::span<const Line>;

// The coming lines with content. The later lines of a quoted cell are left out.
std::vector<Line> sample_rows(LineReader& lines) {
  std::vector<Line> rows;
  bool in_quote = false;
  for (const Line& line : lines.look_ahead()) {
    const bool has_odd_quotes = std::ranges::count(line.text, '"') % 2 == 1;
    if (in_quote) {
      in_quote = !has_odd_quotes;
    } else if (has_content(line.text)) {
      rows.push_back(line);
      in_quote = has_odd_quotes && Fields(line.text, Delimiter::any).has_open_quote();
    }
  }
  return rows;
}

// pandas and R put row numbers first, under an empty label or under none.
IdColumns find_id_columns(const Line& header_row, Rows edges, Delimiter delimiter) {
  const Fields header(header_row.text, delimiter);
  const Fields first(edges.front().text, delimiter);
  const bool has_unlabelled_row_names =
      first.size() == header.size() + 1 && edges[0].text.starts_with("\"1\"") && edges.size() > 1 &&
      edges[1].text.starts_with("\"2\"") && header_row.text.starts_with('"');
  const IdColumns unlabelled =
      header[0].empty() && first.size() > 2 ? IdColumns{1, 2} : IdColumns{};
  const IdColumns columns = find_labelled_columns(header).value_or(unlabelled);
  return has_unlabelled_row_names ? IdColumns{columns.source + 1, columns.target + 1} : columns;
}

bool has_mostly_integer_ids(Rows edges, const EdgeListLayout& layout) {
  const auto count = std::ranges::count_if(edges, [&](const Line& row) {
    if (layout.ids == IdColumns{}) return integer_pair_delimiter(row.text).has_value();
    const Fields fields(row.text, layout.delimiter);
    return is_integer(fields[layout.ids.source]) && is_integer(fields[layout.ids.target]);
  });
  return 2 * count >= std::ssize(edges);
}

}  // namespace

EdgeListLayout detect_layout(LineReader& lines, const TableOptions& options, Notes& notes) {
  const std::vector<Line> rows = sample_rows(lines);
  EdgeListLayout layout;
  if (rows.empty()) return layout;
  layout.delimiter = options.delimiter ? *options.delimiter : detect_delimiter(lines, rows, notes);
  layout.delimiter_is_given = options.delimiter.has_value();

  Preamble preamble;
  if (options.header.value_or(true)) {
    preamble = find_preamble(lines, rows, layout.delimiter, options.header.has_value());
  }
  for (const Line& title : Rows(rows).first(preamble.titles)) {
    notes.push_back(title_note(title.number));
  }
  if (preamble.size() > 0) layout.first_edge_line = rows[preamble.size() - 1].number + 1;
  layout.first_edge_in_doubt = preamble.first_edge_in_doubt;

  const Rows edges = Rows(rows).subspan(preamble.size());
  if (edges.empty()) return layout;
  if (preamble.has_header) {
    const Line& header = rows[preamble.titles];
    layout.header_line = header.number;
    layout.ids = find_id_columns(header, edges, layout.delimiter);
    notes.push_back(fmt::format("line {} taken as a header", header.number));
    if (layout.ids != IdColumns{}) {
      notes.back() += fmt::format(", with sources in column {} and targets in column {}",
                                  layout.ids.source + 1, layout.ids.target + 1);
    }
  }
  layout.integer_ids = has_mostly_integer_ids(edges, layout);
  const std::string_view first = edges.front().text;
  layout.columns =
      Fields(first, integer_pair_delimiter(first).value_or(layout.delimiter)).filled_size();
  return layout;
}

}  // namespace graphbench::io
