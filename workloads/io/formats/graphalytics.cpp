#include "workloads/io/formats/graphalytics.hpp"

#include <algorithm>

#include "workloads/input_error.hpp"
#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

void Sidecars::read(InputFile& file, const std::string& name) try {
  LineReader lines(file, name);
  if (name.ends_with(".v")) {
    vertex_file_ = name;
    return read_vertices(lines);
  }
  while (lines.next()) {  // graph.NAME.directed = false
    const std::vector<std::string_view> sides = split(lines.text(), '=');
    if (sides.front().ends_with(".directed") && sides.back() == "false") undirected_by_ = name;
  }
} catch (const InputError& error) {
  // A file that does not even start with an id is of some other kind.
  if (name == vertex_file_ && !vertices_.empty()) error_ = error.what();
}

void Sidecars::read_vertices(LineReader& lines) {
  for (Fields fields; lines.next();) {
    if (!has_content(lines.text())) continue;
    fields.split(lines.text(), Delimiter::any);
    const auto id = parse_integer(fields[0]);
    if (!id) lines.fail("expected an integer id, found {}", excerpt(fields[0]));
    if (vertices_.size() == vertices_.capacity()) check_size(lines, {vertices_.size()});
    vertices_.push_back(*id);
  }
  std::ranges::sort(vertices_);
  vertices_.erase(std::ranges::unique(vertices_).begin(), vertices_.end());
}

bool Sidecars::complete(InitialGraph& graph, std::span<const std::int64_t> ids, bool undirected,
                        Notes& notes) const {
  if (!error_.empty()) throw InputError(error_);
  if (!undirected_by_.empty() && !undirected) notes.push_back(undirected_note(undirected_by_));
  if (vertices_.empty() || ids.size() != graph.vertices) return false;

  std::vector<std::uint32_t> numbers;
  auto listed = vertices_.begin();
  for (const std::int64_t id : ids) {
    listed = std::find(listed, vertices_.end(), id);
    if (listed == vertices_.end()) {
      throw InputError(
          fmt::format("{}: the vertex {} has an edge, but is not listed; is the file truncated?",
                      vertex_file_, id));
    }
    numbers.push_back(static_cast<std::uint32_t>(listed - vertices_.begin()));
  }
  for (Arc& arc : graph.edges) arc = {numbers[arc.source], numbers[arc.target]};
  graph.vertices = static_cast<std::uint32_t>(vertices_.size());
  notes.push_back(fmt::format("{} adds {} vertices without edges", vertex_file_,
                              vertices_.size() - ids.size()));
  return vertices_.size() > ids.size();
}

}  // namespace graphbench::io
