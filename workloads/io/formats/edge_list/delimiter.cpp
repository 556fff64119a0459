// Integer ids give their delimiter away. Names may contain any of the others, so each delimiter is
// tried on all the rows, and where two make equal sense the user is asked.
#include "workloads/io/formats/edge_list/layout.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// What comes of splitting the rows at one delimiter.
struct Trial {
  Delimiter delimiter;
  std::size_t rows_split = 0;
  Line first_split;
  std::string ids;  // All of them, run together.

  Trial(std::span<const Line> rows, Delimiter candidate) : delimiter(candidate) {
    for (const Line& row : rows) {
      const Fields fields(row.text, delimiter);
      // In "a, b" the blank pads another delimiter.
      const bool is_padded = std::ranges::any_of(std::string_view(",;|"), [&](char c) {
        return fields[0].ends_with(c) || fields[1].starts_with(c);
      });
      if (fields.size() < 2 || is_padded) continue;
      if (rows_split++ == 0) first_split = row;
      ids.append(fields[0]).append(fields[1]);
    }
  }

  bool ids_contain(const Trial& other) const {
    return contains(ids, character_of(other.delimiter));
  }
};

std::optional<Delimiter> detect_among_integers(std::span<const Line> rows) {
  std::array<std::size_t, table_delimiters.size()> votes{};
  std::size_t voters = 0;
  for (const Line& row : rows) {
    if (const auto delimiter = integer_pair_delimiter(row.text)) {
      ++votes[static_cast<std::size_t>(*delimiter)];
      ++voters;
    }
  }
  if (2 * voters < rows.size()) return std::nullopt;
  return static_cast<Delimiter>(std::ranges::max_element(votes) - votes.begin());
}

[[noreturn]] void fail_ambiguous(const LineReader& lines, const Trial& one, const Trial& other) {
  lines.fail_at(one.first_split.number,
                "cannot tell whether {0}s or {1}s separate the ids in {2}; "
                "pass --graph-delimiter {0} or --graph-delimiter {1}",
                name_of(one.delimiter), name_of(other.delimiter), excerpt(one.first_split.text));
}

// In "a;b;0,5" only the semicolon yields ids that are free of the other.
const Trial& better_punctuation(const LineReader& lines, const Trial& semicolon,
                                const Trial& comma) {
  if (semicolon.rows_split != comma.rows_split) {
    return semicolon.rows_split > comma.rows_split ? semicolon : comma;
  }
  if (semicolon.rows_split == 0) return comma;
  if (semicolon.ids_contain(comma) == comma.ids_contain(semicolon)) {
    fail_ambiguous(lines, semicolon, comma);
  }
  return comma.ids_contain(semicolon) ? semicolon : comma;
}

// Pipes are also common inside names, such as gi|129295|sp, so they must beat the best other
// choice.
bool pipes_separate(const LineReader& lines, std::span<const Line> rows, const Trial& rival) {
  const Trial pipe(rows, Delimiter::pipe);
  if (2 * pipe.rows_split < rows.size() || pipe.rows_split < rival.rows_split) return false;
  if (pipe.rows_split > rival.rows_split) return true;
  const Fields cells(rival.first_split.text, rival.delimiter);
  if (std::ranges::count(cells[0], '|') == std::ranges::count(cells[1], '|')) return false;
  if (!pipe.ids_contain(rival)) return true;
  if (rival.delimiter == Delimiter::space && cells.size() > 2 && !is_number(cells[2])) return true;
  fail_ambiguous(lines, pipe, rival);
}

Delimiter detect_among_names(const LineReader& lines, std::span<const Line> rows, Notes& notes) {
  const auto splits_most = [&](const Trial& trial) { return 2 * trial.rows_split >= rows.size(); };
  const Trial tab(rows, Delimiter::tab);
  const Trial semicolon(rows, Delimiter::semicolon);
  const Trial comma(rows, Delimiter::comma);
  const Trial space(rows, Delimiter::space);

  if (splits_most(tab)) {
    const bool mixes_blanks = space.rows_split > tab.rows_split && !tab.ids_contain(space);
    return mixes_blanks ? Delimiter::space : Delimiter::tab;
  }
  const Trial& commoner = semicolon.rows_split > comma.rows_split ? semicolon : comma;
  if (pipes_separate(lines, rows, splits_most(commoner) ? commoner : space)) return Delimiter::pipe;
  if (!splits_most(commoner)) return Delimiter::space;

  const Trial& punctuation = better_punctuation(lines, semicolon, comma);
  if (space.rows_split >= punctuation.rows_split && punctuation.ids_contain(space)) {
    if (!space.ids_contain(punctuation)) fail_ambiguous(lines, punctuation, space);
    notes.push_back(
        fmt::format("{}s taken to separate the ids, and spaces as part of them; "
                    "--graph-delimiter overrides this",
                    name_of(punctuation.delimiter)));
  }
  return punctuation.delimiter;
}

}  // namespace

std::optional<Delimiter> integer_pair_delimiter(std::string_view row) {
  for (const Delimiter delimiter : table_delimiters) {
    const Fields fields(row.substr(0, row.find('#')), delimiter);
    if (is_integer(fields[0]) && is_integer(fields[1])) return delimiter;
  }
  return std::nullopt;
}

Delimiter detect_delimiter(const LineReader& lines, std::span<const Line> rows, Notes& notes) {
  std::vector<Line> divisible;  // A lone word or id says nothing about the delimiter.
  std::ranges::copy_if(rows, std::back_inserter(divisible), [](const Line& row) {
    return trim(row.text).find_first_of(" \t,;|") != std::string_view::npos;
  });
  if (divisible.empty()) return Delimiter::space;

  // In a short file, a title would outvote the edges. So the later rows have the first say.
  const auto later = std::span(divisible).subspan(std::min(divisible.size() / 2, max_title_lines));
  if (const auto delimiter = detect_among_integers(later)) return *delimiter;
  return detect_among_names(lines, divisible, notes);
}

}  // namespace graphbench::io
