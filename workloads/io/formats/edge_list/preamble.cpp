// The evidence, from the strongest: labels such as "source" and "target"; words above integers;
// a name that comes back as a vertex, which no label does.
#include "workloads/io/formats/edge_list/layout.hpp"

#include <algorithm>

#include "workloads/io/formats/edge_list/columns.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

using Rows = std::span<const Line>;

constexpr std::size_t widest_checked = 16;

bool is_quantity(std::string_view cell) { return is_number(cell) || is_fraction_or_date(cell); }

bool is_label(std::string_view cell) {
  return !cell.empty() && !is_quantity(cell) && !is_missing_value(cell);
}

std::optional<IdColumns> find_endpoint_labels(const Fields& row) {
  if (const auto columns = find_labelled_columns(row)) return columns;
  const std::vector<IdColumns> pairs = find_paired_columns(row);
  return pairs.empty() ? std::nullopt : std::optional(pairs.front());
}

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
    const auto columns = find_endpoint_labels(fields);
    if (!columns || row + 1 == rows_.size()) return columns.has_value();
    const Fields below = split(row + 1);
    if (std::max(columns->source, columns->target) >= below.size()) return false;
    if (find_endpoint_labels(below)) return false;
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
    const bool is_surely_header = are_twin_labels(header[0], header[1]);
    for (std::size_t row = 0; row < first_edge; ++row) {
      const Fields fields = split(row);
      const bool is_lone_id = fields.filled_size() == 1 && is_number(fields[0]);
      const bool fits_table = fields.filled_size() == columns;
      // A title may start with a number, but hardly with two, or above another that does.
      const bool is_data = is_number(fields[0]) &&
                           (is_number(fields[1]) || (row < last && is_number(split(row + 1)[0])));
      if (is_lone_id || is_data || (fits_table && shares_an_id(row))) return std::nullopt;
      const bool has_number = is_number(fields[0]) || is_number(fields[1]);
      if (row == last && has_number && (fields[0].empty() || fields[1].empty())) return Preamble{};
      const bool may_be_edge = fits_table && !is_surely_header && (row < last || has_number);
      if (may_be_edge) fail_ambiguous_header(lines_, rows_[row]);
    }
    const bool has_header = header.filled_size() > 1 &&
                            (header.filled_size() <= columns || delimiter_ != Delimiter::space);
    return Preamble{has_header ? last : first_edge, has_header};
  }

  // A row of one cell is a title. But a single word may be an edge that lacks its second id, unless
  // a header follows.
  Preamble above_names() const {
    std::size_t titles = 0;
    bool has_lone_word = false;
    for (; titles + 1 < rows_.size() && titles < max_title_lines; ++titles) {
      const Fields fields = split(titles);
      if (fields.filled_size() != 1) break;
      has_lone_word |= !contains(fields[0], ' ');
    }
    const Preamble preamble = below_titles(titles);
    return has_lone_word && !preamble.has_header ? Preamble{} : preamble;
  }

  Preamble below_titles(std::size_t row) const {
    if (promised_) return {row, true};
    if (row + 1 == rows_.size() || shares_an_id(row)) return {row};

    // A column of numbers or dates decides: its first cell is either one of them or their label.
    const Fields first = split(row);
    const Fields second = split(row + 1);
    bool has_label = false;
    for (std::size_t column = 0; column < std::min(first.size(), widest_checked); ++column) {
      if (!has_numbers_below(row, column)) continue;
      if (is_quantity(first[column])) return {row};
      // With a word in the second row too, that row could be the header.
      has_label |= (column == 0 || is_label(first[column])) && !is_label(second[column]);
    }
    // In "New York Boston 5" a name with a space has pushed the number to the right.
    if (has_label && first.size() > second.size() && is_number(first[first.size() - 1]))
      return {row};
    return {.titles = row, .has_header = has_label, .first_edge_in_doubt = !has_label};
  }

  bool has_numbers_below(std::size_t row, std::size_t column) const {
    const Rows below = rows_.subspan(row + 1);
    const auto numbers = std::ranges::count_if(below, [&](const Line& other) {
      return is_quantity(Fields(other.text, delimiter_)[column]);
    });
    return 2 * numbers > std::ssize(below);
  }

  const LineReader& lines_;
  Rows rows_;
  Delimiter delimiter_;
  bool promised_;
};

}  // namespace

Preamble find_preamble(const LineReader& lines, Rows rows, Delimiter delimiter,
                       bool header_is_promised) {
  return PreambleFinder(lines, rows, delimiter, header_is_promised).find();
}

void fail_ambiguous_header(const LineReader& lines, const Line& row) {
  lines.fail_at(row.number,
                "cannot tell whether {} is a heading or an edge, as no other row shares a name "
                "with it; pass --graph-header yes or --graph-header no",
                excerpt(row.text));
}

}  // namespace graphbench::io
