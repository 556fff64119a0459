// Matrix Market coordinate files: a banner, a line "ROWS COLUMNS ENTRIES", then the entries.
#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

constexpr std::string_view banner_word = "matrixmarket";

struct Banner {
  std::size_t values = 0;  // In each entry, after its ids.
  bool symmetric = false;
};

std::string_view without_marks(std::string_view line) { return skip_any(line, " \t\"%"); }

Banner parse_banner(const LineReader& lines) {
  std::string text(lines.text());
  std::erase(text, '"');
  const Fields words(without_marks(text), Delimiter::any);
  const auto expect = [&](std::size_t index, std::initializer_list<std::string_view> choices,
                          std::string_view expected) {
    if (is_any_word(words[index], choices)) return;
    lines.fail("expected {} in the banner, found {}", expected, excerpt(words[index]));
  };
  if (is_word(words[2], "array")) {
    lines.fail("this is a dense Matrix Market array; only coordinate files describe a graph");
  }
  expect(1, {"matrix"}, "matrix");
  expect(2, {"coordinate"}, "coordinate");
  expect(3, {"pattern", "integer", "unsigned-integer", "real", "double", "complex"},
         "pattern, integer, real or complex");
  expect(4, {"general", "symmetric", "skew-symmetric", "hermitian"},
         "general, symmetric, skew-symmetric or hermitian");
  return {.values = is_word(words[3], "pattern")   ? 0U
                    : is_word(words[3], "complex") ? 2U
                                                   : 1U,
          .symmetric = !is_word(words[4], "general")};
}

// Leaves the reader on the size line.
Banner read_preamble(LineReader& lines, Notes& notes) {
  std::optional<Banner> banner;
  while (lines.next()) {
    if (!banner && is_matrix_market_banner(lines.text())) {
      banner = parse_banner(lines);
    } else if (has_content(lines.text())) {
      if (banner) return *banner;
      if (is_number(Fields(lines.text(), Delimiter::any)[0]) || notes.size() == max_title_lines) {
        notes.emplace_back("no Matrix Market banner, so taken as a general matrix");
        return {};
      }
      notes.push_back(title_note(lines.number()));
    }
  }
  lines.fail("the file is truncated: it ends before the Matrix Market size line");
}

}  // namespace

// Some collections write the banner with one percent sign, where it must not be mistaken for a
// comment that mentions the format.
bool is_matrix_market_banner(std::string_view line) {
  const std::string_view words = without_marks(line);
  if (!is_word(words.substr(0, banner_word.size()), banner_word)) return false;
  return line.find("%%") != std::string_view::npos ||
         is_word(Fields(words, Delimiter::any)[1], "matrix");
}

StoredGraph read_matrix_market(LineReader& lines, Notes& notes) {
  const Banner banner = read_preamble(lines, notes);
  Fields fields(lines.text(), Delimiter::any);
  const DeclaredSize size{parse_count(lines, fields[0], "rows"),
                          parse_count(lines, fields[1], "columns"),
                          parse_count(lines, fields[2], "entries")};
  if (size.sources != size.targets) {
    const std::string shape = fmt::format("{} by {}", size.sources, size.targets);
    if (banner.symmetric) lines.fail("a symmetric matrix must be square, not {}", shape);
    notes.push_back(fmt::format("the matrix is {}; row i and column i taken as one vertex", shape));
  }

  DeclaredGraph graph(lines, size, 0, banner.values);
  while (lines.next()) {
    if (!has_content(lines.text())) continue;
    fields.split(lines.text(), Delimiter::any);
    graph.add_entry(fields);
  }
  return std::move(graph).finish(banner.symmetric);
}

}  // namespace graphbench::io
