#include "workloads/io/edge_list_layout.hpp"

#include <algorithm>

#include "workloads/io/integers.hpp"
#include "workloads/io/text.hpp"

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

// The rows above the edges: `titles` of them, then perhaps a header.
struct Preamble {
  std::size_t titles = 0;
  bool has_header = false;
  bool first_edge_in_doubt = false;

  std::size_t size() const { return titles + (has_header ? 1 : 0); }
};

class PreambleFinder {
 public:
  PreambleFinder(const LineReader& lines, Rows rows, Delimiter delimiter, bool header_is_promised)
      : lines_(lines), rows_(rows), delimiter_(delimiter), promised_(header_is_promised) {}

  Preamble find() const {
    for (std::size_t row = 0; row < rows_.size() && row <= max_title_lines; ++row) {
      if (integer_pair_delimiter(rows_[row].text)) {
        if (const auto preamble = above_integers(row)) return *preamble;
        break;
      }
      if (is_labelled_header(row)) return {row, true};
    }
    return above_names();
  }

 private:
  Fields split(std::size_t row) const { return {rows_[row].text, delimiter_}; }

  // "Edges from Ann to Bob" has the words, but is wider than the table or precedes its header.
  bool is_labelled_header(std::size_t row) const {
    const Fields fields = split(row);
    const auto columns = find_labelled_columns(fields);
    if (!columns || row + 1 == rows_.size()) return columns.has_value();
    const Fields below = split(row + 1);
    if (std::max(columns->source, columns->target) >= below.size()) return false;
    if (find_labelled_columns(below)) return false;
    return promised_ || !shares_an_id(row);
  }

  // A header's words do not come back as vertices, unless the whole header does.
  bool shares_an_id(std::size_t row) const {
    const Fields words = split(row);
    const auto is_shared = [&](std::string_view id) {
      return !id.empty() && !is_number(id) && (id == words[0] || id == words[1]);
    };
    return std::ranges::any_of(rows_.subspan(row + 1), [&](const Line& other) {
      const Fields ids(other.text, delimiter_);
      return other.text != rows_[row].text && (is_shared(ids[0]) || is_shared(ids[1]));
    });
  }

  // Words above integers are a title and a header, unless they could just as well be edges.
  std::optional<Preamble> above_integers(std::size_t first_edge) const {
    if (first_edge == 0) return Preamble{0, promised_};
    const std::size_t last = first_edge - 1;
    const Fields header = split(last);
    if (promised_) return Preamble{last, true};

    const std::size_t columns = split(first_edge).filled_size();
    for (std::size_t row = 0; row < first_edge; ++row) {
      const Fields fields = split(row);
      const bool is_lone_id = fields.filled_size() == 1 && is_number(fields[0]);
      const bool fits_table = fields.filled_size() == columns;
      if (is_lone_id || (fits_table && shares_an_id(row))) return std::nullopt;
      const bool has_number = is_number(fields[0]) || is_number(fields[1]);
      if (row == last && has_number && (fields[0].empty() || fields[1].empty())) return Preamble{};
      if (fits_table && (row < last || has_number)) fail_ambiguous_header(lines_, rows_[row]);
    }
    const bool has_header = header.filled_size() > 1 &&
                            (header.filled_size() <= columns || delimiter_ != Delimiter::space);
    return Preamble{has_header ? last : first_edge, has_header};
  }

  Preamble above_names() const {
    std::size_t row = 0;
    while (row + 1 < rows_.size() && row < max_title_lines && is_lone_phrase(row)) ++row;
    if (promised_) return {row, true};
    if (row + 1 == rows_.size() || shares_an_id(row)) return {row};

    const Fields first = split(row);
    for (std::size_t column = 0; column < first.size(); ++column) {
      if (is_number(first[column])) return {row};
    }
    for (std::size_t column = 0; column < first.size(); ++column) {
      if (heads_numbers(row, column, first[column])) return {row, true};
    }
    return {row, false, true};
  }

  // One cell of several words. One word could be a row that lacks its second id.
  bool is_lone_phrase(std::size_t row) const {
    const Fields fields = split(row);
    return fields.filled_size() == 1 && (promised_ || contains(fields[0], ' '));
  }

  bool heads_numbers(std::size_t row, std::size_t column, std::string_view label) const {
    constexpr std::size_t widest_checked = 16;
    if (column >= widest_checked || (label.empty() && column > 0)) return false;
    return std::ranges::all_of(rows_.subspan(row + 1), [&](const Line& below) {
      return is_number(Fields(below.text, delimiter_)[column]);
    });
  }

  const LineReader& lines_;
  Rows rows_;
  Delimiter delimiter_;
  bool promised_;
};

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

void fail_ambiguous_header(const LineReader& lines, const Line& row) {
  lines.fail_at(row.number,
                "cannot tell whether {} is a heading or an edge, as no other row shares a name "
                "with it; pass --graph-header yes or --graph-header no",
                excerpt(row.text));
}

EdgeListLayout detect_layout(LineReader& lines, const TableOptions& options, Notes& notes) {
  const std::vector<Line> rows = sample_rows(lines);
  EdgeListLayout layout;
  if (rows.empty()) return layout;
  layout.delimiter = options.delimiter ? *options.delimiter : detect_delimiter(lines, rows, notes);
  layout.delimiter_is_given = options.delimiter.has_value();

  Preamble preamble;
  if (options.header.value_or(true)) {
    preamble = PreambleFinder(lines, rows, layout.delimiter, options.header.has_value()).find();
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
