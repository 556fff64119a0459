#include "workloads/io/formats/members.hpp"

#include <algorithm>

#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench::io {
namespace {

// Takes the folder off the path.
std::string_view base_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

// SuiteSparse stores NAME/NAME.mtx, and its other matrices and tables as NAME/NAME_*. Graphalytics
// stores NAME.e, and the answers to its problems as NAME-BFS and the like.
bool is_companion(std::string_view path, std::string_view graph) {
  const std::string_view stem = graph.substr(0, graph.rfind('.'));
  if (graph.ends_with(".e") && path.starts_with(stem)) {
    return is_any_word(path.substr(stem.size()), {"-bfs", "-cdlp", "-lcc", "-pr", "-sssp", "-wcc"});
  }
  if (!graph.ends_with(".mtx")) return false;
  if (!path.starts_with(stem) || !path.substr(stem.size()).starts_with('_')) return false;
  const std::string_view name = base_name(stem);
  return is_member_named(stem, fmt::format("{0}/{0}", name)) ||
         is_any_word(path.substr(stem.size()), {"_b.mtx", "_x.mtx"});
}

}  // namespace

bool is_auxiliary_member(std::string_view path) {
  const std::string_view name = base_name(path);
  if (name.starts_with('.') || path.starts_with("__MACOSX/")) return true;
  std::vector<std::string_view> parts = split(name, '.');
  if (parts.size() > 1 && is_any_word(parts.back(), {"gz", "bz2", "xz", "zst"})) parts.pop_back();
  if (is_word(parts.front(), "out")) return false;  // KONECT: what follows is the graph's name.

  const std::string_view extension = parts.size() > 1 ? parts.back() : "";
  if (is_any_word(extension, {"mtx", "edges", "graph", "gr", "col"})) return false;
  const std::string stem = lowercase(parts.front());
  const std::string_view last_word = std::string_view(stem).substr(stem.find_last_of("_-") + 1);
  return stem.starts_with("readme") || last_word == "readme" ||
         is_any_word(stem,
                     {"license",     "licence",  "copying", "copyright", "citation",  "authors",
                      "changelog",   "changes",  "notes",   "notice",    "about",     "info",
                      "description", "manifest", "meta",    "metadata",  "ent",       "rel",
                      "nodes",       "vertices", "labels",  "md5sums",   "sha256sums"}) ||
         is_any_word(last_word, {"nodename", "nodelist"}) ||
         is_any_word(
             extension,
             {"md",          "rst",        "html",      "htm",         "pdf",         "png",
              "jpg",         "svg",        "bib",       "tex",         "json",        "xml",
              "yaml",        "yml",        "py",        "m",           "sh",          "md5",
              "sha256",      "co",         "xyz",       "nodes",       "node_labels", "node_attrs",
              "link_labels", "link_attrs", "graph_idx", "graph_labels"});
}

bool holds_no_graph(LineReader& lines) {
  bool is_matrix = false;
  bool has_pair = false;
  bool is_first = true;
  for (const Line& line : lines.look_ahead()) {
    const Fields fields(line.text, Delimiter::any);
    if (is_first && is_matrix_market_banner(line.text)) {
      if (is_word(fields[2], "array")) return true;
      is_matrix = true;
    }
    if (!has_content(line.text)) continue;
    if (is_first && is_matrix) return (fields[0] == "1") != (fields[1] == "1");
    if (is_first && (fields[0].starts_with("<!") || fields[0].starts_with("<?"))) return true;
    if (is_first && is_ligra_banner(fields)) return false;
    is_first = false;
    has_pair |= fields.filled_size() > 1;
  }
  // Comments may fill the sample of a long file.
  return !has_pair && !is_matrix && (!is_first || lines.saw_the_end());
}

bool is_member_named(std::string_view path, std::string_view name) {
  return path == name || (path.ends_with(name) && path[path.size() - name.size() - 1] == '/');
}

std::vector<std::string> without_companions(const std::vector<std::string>& paths) {
  std::vector<std::string> kept = paths;
  std::erase_if(kept, [&](const std::string& path) {
    return std::ranges::any_of(paths, [&](const auto& other) { return is_companion(path, other); });
  });
  return kept;
}

std::string list_members(const std::vector<std::string>& paths) {
  constexpr std::size_t most_shown = 20;
  std::string list;
  for (std::size_t i = 0; i < std::min(paths.size(), most_shown); ++i) {
    list.append(i > 0 ? ", " : "").append(printable(paths[i]));
  }
  if (paths.size() > most_shown) list += fmt::format(" and {} more", paths.size() - most_shown);
  return paths.empty() ? "nothing" : list;
}

}  // namespace graphbench::io
