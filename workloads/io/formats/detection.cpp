#include <algorithm>
#include <span>

#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// "p asn 6 4" and the like, above tagged lines. PACE's "p tw 6 4" is above plain edges, and is a
// title to them.
bool is_other_dimacs_problem(std::span<const Line> rows) {
  bool has_problem = false;
  for (const Line& row : rows) {
    const Fields fields(row.text, Delimiter::any);
    if (is_word(fields[0], "c")) continue;
    if (has_problem) return is_any_word(fields[0], {"a", "e", "n"}) && is_integer(fields[1]);
    has_problem = is_word(fields[0], "p") && !is_number(fields[1]) && is_integer(fields[2]) &&
                  is_integer(fields[3]);
    if (!has_problem) break;
  }
  return false;
}

// DIMACS that has lost its problem line, or was cut before it, would otherwise pass for edges that
// all leave the vertices "a" and "c".
bool is_dimacs_fragment(std::span<const Line> rows) {
  bool unlike_edges = false;
  for (const Line& row : rows) {
    const Fields fields(row.text, Delimiter::space);
    const bool is_arc = is_any_word(fields[0], {"a", "e"}) && is_integer(fields[1]) &&
                        (is_integer(fields[2]) || &row == &rows.back());
    if (!is_arc && !is_any_word(fields[0], {"c", "p"})) return false;
    unlike_edges |= fields.size() > 3 || (fields.size() == 3 && !is_number(fields[2]));
  }
  return unlike_edges;
}

// Starts with KONECT's "% sym", "% asym" or "% bip".
bool has_konect_banner(std::span<const Line> lines) {
  const std::string_view first = lines.front().text;
  return first.starts_with('%') &&
         is_any_word(Fields(skip_any(first, "% "), Delimiter::any)[0], {"sym", "asym", "bip"});
}

}  // namespace

Format detect_format(LineReader& lines, const TableOptions& options) {
  const std::vector<Line> ahead = lines.look_ahead();
  std::vector<Line> rows;
  std::size_t titles = 0;
  for (const Line& line : ahead) {
    const bool may_be_header = titles <= max_title_lines;
    if (may_be_header && is_matrix_market_banner(line.text)) return Format::mtx;
    if (!has_content(line.text)) continue;
    rows.push_back(line);
    const Fields fields(line.text, Delimiter::any);
    if (may_be_header && is_dimacs_problem(fields) && fields.size() > 2) return Format::dimacs;
    if (!is_word(fields[0], "c")) ++titles;
  }
  if (rows.empty()) return Format::edges;
  if (is_ligra_banner({rows.front().text, Delimiter::any})) return Format::ligra;
  refuse_foreign_banner(lines, rows);

  // The other formats have no banner, so the user's word about the table outweighs their looks.
  if (options.columns) return Format::edges;
  if (has_konect_banner(ahead)) return Format::edges;
  if (is_other_dimacs_problem(rows) || is_dimacs_fragment(rows)) return Format::dimacs;
  if (is_tagged(rows)) return Format::tagged;
  const bool is_whole = lines.saw_the_end();
  if (!options.header && is_metis(ahead, is_whole)) return Format::metis;
  refuse_foreign_shape(lines, ahead, rows);
  if (!options.header && is_adjacency_list(rows, is_whole)) return Format::adjacency;
  if (may_be_dense_matrix(rows, is_whole)) {
    lines.fail_at(rows.front().number,
                  "this looks like a dense matrix; pass --graph-format dense to read it as one, or "
                  "--graph-format edges if each row is an edge");
  }
  return Format::edges;
}

}  // namespace graphbench::io
