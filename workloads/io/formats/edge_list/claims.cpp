#include "workloads/io/formats/edge_list/claims.hpp"

#include <algorithm>

#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

void EdgeListClaims::read_comment(const LineReader& lines) {
  std::string text(lines.text());
  std::erase(text, '"');
  const bool has_percent_mark = trim(text).starts_with('%');
  const Fields words(skip_any(text, " \t,;#%"), Delimiter::any);

  if (!trim(text).empty()) {
    last_comment = lines.text();
    last_comment_line = lines.number();
  }
  if (undirected_line == 0 && lowercase(text).find("undirected") != std::string::npos) {
    undirected_line = lines.number();
  }
  if (counts_line != 0) return;

  if (has_percent_mark && konect_line == 0 && is_any_word(words[0], {"sym", "asym", "bip"})) {
    konect_line = lines.number();
    symmetric = is_word(words[0], "sym");
    bipartite = is_word(words[0], "bip");
    dynamic = is_word(words[1], "dynamic");
    return;
  }
  if (konect_line != 0 && words.filled_size() == 3 && is_integer(words[0])) {
    entries = parse_count(lines, words[0], "edges");
    const std::uint64_t sources = parse_count(lines, words[1], "vertices");
    const std::uint64_t targets = parse_count(lines, words[2], "vertices");
    vertices = bipartite ? sources + targets : std::max(sources, targets);
  } else if (is_word(words[0], "nodes:") && is_integer(words[1]) && is_word(words[2], "edges:") &&
             is_integer(words[3])) {
    vertices = parse_count(lines, words[1], "vertices");
    entries = parse_count(lines, words[3], "edges");
  } else {
    return;
  }
  counts_line = lines.number();
  check_size(lines, {vertices, vertices, entries});
}

void EdgeListClaims::check(const LineReader& lines, std::uint64_t found_vertices,
                           std::uint64_t found_entries, Notes& notes) const {
  if (counts_line == 0) return;
  if (found_entries < entries) fail_truncated(lines, counts_line, entries, found_entries);
  if (found_entries != entries || found_vertices != vertices) {
    notes.push_back(
        fmt::format("line {} declares {} vertices and {} edges; the file lists {} and {}",
                    counts_line, vertices, entries, found_vertices, found_entries));
  }
}

}  // namespace graphbench::io
