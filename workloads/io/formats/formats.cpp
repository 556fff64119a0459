#include "workloads/io/formats/formats.hpp"

#include <algorithm>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

std::string title_note(std::uint64_t line) { return fmt::format("line {} taken as a title", line); }

std::string undirected_note(std::string_view place) {
  return fmt::format(
      "{} calls the graph undirected, but each row is read as one direction; "
      "--undirected adds the other",
      place);
}

std::string describe_edge(std::uint64_t line, std::string_view source, std::string_view target) {
  return fmt::format("'{}' -> '{}', on line {}", printable(source), printable(target), line);
}

VertexId parse_vertex_id(const LineReader& lines, std::string_view id) {
  if (const auto value = parse_integer(id)) return *value;
  if (is_rounded(id)) {
    lines.fail("the id {} has been rounded, which merges vertices; export the ids as text",
               excerpt(id));
  }
  if (id.empty() || starts_with_cell_error(id)) {
    lines.fail("expected an id, found the missing value {}", excerpt(id));
  }
  return id;
}

std::vector<Line> content_ahead(LineReader& lines) {
  std::vector<Line> rows = lines.look_ahead();
  std::erase_if(rows, [](const Line& line) { return !has_content(line.text); });
  return rows;
}

Delimiter list_delimiter(std::span<const Line> rows) {
  const auto holds_only_integers = [](const Line& row) {
    return skip_any(row.text, "0123456789-: \t,;|").empty();
  };
  if (std::ranges::all_of(rows, holds_only_integers)) return Delimiter::any;

  // Names may hold spaces, so any other delimiter wins if it splits most rows that can be split.
  const auto rows_split_by = [&](Delimiter delimiter) {
    return std::ranges::count_if(
        rows, [&](const Line& row) { return Fields(row.text, delimiter).size() > 1; });
  };
  const auto divisible = rows_split_by(Delimiter::any);
  for (const Delimiter delimiter : table_delimiters) {
    if (2 * rows_split_by(delimiter) > divisible) return delimiter;
  }
  return Delimiter::any;
}

std::vector<SampleRow> split_rows(std::span<const Line> rows, Delimiter delimiter) {
  std::vector<SampleRow> sample;
  Fields fields;
  for (const Line& line : rows) {
    fields.split(line.text, delimiter);
    std::vector<std::string> cells(fields.filled_size());
    for (std::size_t column = 0; column < cells.size(); ++column) cells[column] = fields[column];
    sample.push_back({line, std::move(cells)});
  }
  return sample;
}

}  // namespace graphbench::io
