// Chooses the two columns of ids: those that the user names, else those that the header names,
// else the first two, which must then win a ColumnContest.
#include <algorithm>

#include "workloads/io/formats/edge_list/layout.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// Letter case matters only between labels that differ in nothing else.
std::vector<std::size_t> columns_labelled(const Fields& header, std::string_view name) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (header[column] == name) exact.push_back(column);
    if (is_word(header[column], lowercase(name))) alike.push_back(column);
  }
  return exact.empty() ? alike : exact;
}

class ColumnChooser {
 public:
  ColumnChooser(const LineReader& lines, const TableOptions& options, const TableStart& table)
      : lines_(lines),
        options_(options),
        table_(table),
        header_(table.header.text, table.delimiter) {}

  ColumnChoice choose() const {
    const std::optional<IdColumns> named =
        options_.columns ? as_given(*options_.columns) : as_labelled();
    if (!options_.columns) check_shape(named.has_value());
    const IdColumns ids = named.value_or(IdColumns{});
    const auto describe = [&](std::size_t column) {
      return label(column).empty() ? std::to_string(column + 1)
                                   : fmt::format("{} ('{}')", column + 1, printable(label(column)));
    };
    return {ids, have_separate_id_spaces(label(ids.source), label(ids.target)),
            fmt::format("{}-separated columns {} and {}", name_of(table_.delimiter),
                        describe(ids.source), describe(ids.target)),
            !named && checks_shape() && widest(table_.rows).size() > 2};
  }

 private:
  bool has_header() const { return table_.header.number != 0; }

  // R writes row names in a first column that the header leaves out.
  std::size_t unlabelled_columns() const {
    const Sample rows = table_.rows;
    return rows.size() > 1 && rows[0].size() == header_.size() + 1 &&
                   table_.header.text.starts_with('"') && rows[0].line.text.starts_with("\"1\"") &&
                   rows[1].line.text.starts_with("\"2\"")
               ? 1
               : 0;
  }

  std::string_view label(std::size_t column) const {
    return column < unlabelled_columns() ? "" : header_[column - unlabelled_columns()];
  }

  IdColumns as_given(const std::array<std::string, 2>& names) const {
    const IdColumns ids{find_given(names[0]), find_given(names[1])};
    if (ids.source == ids.target)
      lines_.fail("--graph-columns names column {} twice", ids.source + 1);
    return ids;
  }

  std::size_t find_given(const std::string& name) const {
    if (const auto number = to_number<std::int64_t>(name)) {
      std::size_t width = header_.size();
      for (const SampleRow& row : table_.rows) width = std::max(width, row.size());
      if (*number >= 1 && static_cast<std::size_t>(*number) <= width)
        return static_cast<std::size_t>(*number - 1);
      lines_.fail("--graph-columns names column {}, but the columns are numbered 1 to {}", *number,
                  width);
    }
    if (!has_header())
      lines_.fail("--graph-columns names {}, but the file has no header; give numbers",
                  excerpt(name));
    const auto columns = columns_labelled(header_, name);
    if (columns.size() == 1) return columns[0] + unlabelled_columns();
    lines_.fail_at(table_.header.number, "--graph-columns names {}, which is {} in the header '{}'",
                   excerpt(name), columns.empty() ? "not" : "more than once",
                   printable(table_.header.text));
  }

  std::optional<IdColumns> as_labelled() const {
    std::optional<IdColumns> ids = find_labelled_columns(header_);
    if (!ids && are_twin_labels(header_[0], header_[1]) &&
        !are_twin_labels(header_[0], header_[2]) && !is_property_label(header_[0])) {
      ids = IdColumns{};
    }
    if (!ids) ids = by_paired_labels();
    if (const std::size_t shift = unlabelled_columns()) {
      const IdColumns labelled = ids.value_or(IdColumns{});
      return IdColumns{labelled.source + shift, labelled.target + shift};
    }
    if (ids || table_.rows.empty() || table_.is_konect) return ids;
    if (!has_header()) return as_commented();
    // pandas writes row numbers under an empty label.
    if (header_[0].empty() && header_.size() > 2) return IdColumns{1, 2};
    refuse_row_id_label();
    return std::nullopt;
  }

  std::optional<IdColumns> by_paired_labels() const {
    const std::vector<IdColumns> pairs = find_paired_columns(header_);
    if (pairs.empty()) return std::nullopt;
    const IdColumns first = pairs.front();
    const std::size_t leftmost = std::min(first.source, first.target);
    // Further right, "src_ip" and "dst_ip" may be properties of an edge between the first columns.
    const bool is_settled =
        leftmost < 2 || is_id_label(header_[first.source]) || is_row_id_label(header_[0]);
    if (leftmost == 0 || (pairs.size() == 1 && is_settled)) return first;
    lines_.fail_at(
        table_.header.number,
        "cannot tell which columns of '{}' hold the ends of an edge; pass --graph-columns "
        "A,B, such as --graph-columns {},{}",
        printable(table_.header.text), first.source + 1, first.target + 1);
  }

  bool checks_shape() const {
    return !options_.format && !table_.is_konect && !table_.rows.empty();
  }

  void check_shape(bool has_labelled_ends) const {
    if (!checks_shape() || unlabelled_columns() > 0) return;
    if (!has_header()) refuse_sif(lines_, table_.rows);
    const bool outgrows_header = widest(table_.rows).size() > header_.size();
    if (table_.delimiter == Delimiter::space && !options_.delimiter &&
        (!has_labelled_ends || outgrows_header)) {
      refuse_spaced_names(lines_, table_.rows);
    }
    if (outgrows_header) refuse_neighbour_lists(lines_, table_.rows);
  }

  void refuse_row_id_label() const {
    for (std::size_t column = 0; column < 2 && header_.filled_size() > 2; ++column) {
      if (!is_row_id_label(header_[column]) ||
          values_in(table_.rows, column).size() < table_.rows.size()) {
        continue;
      }
      lines_.fail_at(table_.header.number,
                     "the column {} looks like a row or edge id, not a vertex; name the ends of an "
                     "edge in '{}' with --graph-columns A,B",
                     excerpt(header_[column]), printable(table_.header.text));
    }
  }

  // The comment above the rows may label them. It may also be prose, so it can confirm the first
  // two columns, but for others it is only a reason to ask.
  std::optional<IdColumns> as_commented() const {
    const Fields labels(skip_any(table_.comment.text, "#% \t"), table_.delimiter);
    const auto ids = find_labelled_columns(labels);
    if (!ids || labels.filled_size() != table_.rows[0].size()) return std::nullopt;
    if (std::max(ids->source, ids->target) < 2) return IdColumns{};
    lines_.fail_at(table_.comment.number,
                   "the comment {} puts the ends of an edge in columns {} and {}; pass "
                   "--graph-columns {},{} to follow it, or the two that you mean",
                   excerpt(table_.comment.text), ids->source + 1, ids->target + 1, ids->source + 1,
                   ids->target + 1);
  }

  const LineReader& lines_;
  const TableOptions& options_;
  const TableStart& table_;
  Fields header_;
};

}  // namespace

ColumnChoice choose_columns(const LineReader& lines, const TableOptions& options,
                            const TableStart& table) {
  return ColumnChooser(lines, options, table).choose();
}

std::optional<std::size_t> find_named_header(std::span<const Line> rows, Delimiter delimiter,
                                             const std::array<std::string, 2>& columns) {
  const auto name = std::ranges::find_if(
      columns, [](const auto& column) { return !to_number<std::int64_t>(column); });
  if (name == columns.end()) return std::nullopt;
  for (std::size_t row = 0; row < rows.size() && row <= max_title_lines; ++row) {
    if (!columns_labelled(Fields(rows[row].text, delimiter), *name).empty()) return row;
  }
  return 0;
}

}  // namespace graphbench::io
