#include "workloads/io/formats/declared_graph.hpp"

#include <algorithm>

#include "workloads/io/building/graph_builder.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"
#include "workloads/memory_limit.hpp"

namespace graphbench::io {
namespace {

// A vertex node with its list heads. A low estimate, so that only hopeless files are refused.
constexpr double bytes_per_vertex = 64;

}  // namespace

std::uint64_t parse_count(const LineReader& lines, std::string_view field, std::string_view what) {
  const auto count = parse_integer(field);
  if (count && *count >= 0) return static_cast<std::uint64_t>(*count);
  if (field.empty()) lines.fail("the header lacks the number of {}", what);
  if (is_integer(field) && !field.starts_with('-')) {
    lines.fail("the header declares {} {}, more than memory can hold", excerpt(field), what);
  }
  lines.fail("expected the number of {}, found {}", what, excerpt(field));
}

std::uint32_t parse_vertex(const LineReader& lines, std::string_view id, std::uint64_t last,
                           std::uint64_t header_line) {
  const std::int64_t value = parse_integer(id).value_or(0);
  if (value >= 1 && static_cast<std::uint64_t>(value) <= last) {
    return static_cast<std::uint32_t>(value - 1);
  }
  if (!is_integer(id)) lines.fail("expected an integer id, found {}", excerpt(id));
  lines.fail("the id {} is outside the range 1 to {} that line {} declares", excerpt(id), last,
             header_line);
}

void check_size(const LineReader& lines, const DeclaredSize& size) {
  const std::uint64_t vertices = std::max(size.sources, size.targets);
  const double needed = static_cast<double>(vertices) * bytes_per_vertex +
                        static_cast<double>(size.entries) * bytes_per_sorted_edge;
  if (const auto limit = static_cast<double>(memory_limit_bytes()); needed > limit) {
    lines.fail(
        "the header declares {} vertices and {} edges, more than memory can hold "
        "({:.1f} GB needed, {:.1f} GB here)",
        vertices, size.entries, needed / 1e9, limit / 1e9);
  }
  if (vertices > max_initial_vertices) {
    lines.fail("the header declares {} vertices; the limit is {}", vertices, max_initial_vertices);
  }
}

void fail_truncated(const LineReader& lines, std::uint64_t header_line, std::uint64_t declared,
                    std::uint64_t found) {
  lines.fail("the file is truncated: it ends after {} of the {} edges that line {} declares", found,
             declared, header_line);
}

DeclaredGraph::DeclaredGraph(const LineReader& lines, DeclaredSize size, std::size_t first_id,
                             std::size_t values)
    : lines_(lines),
      size_(size),
      header_line_(lines.number()),
      first_id_(first_id),
      values_(values) {
  check_size(lines, size);
  graph_.vertices = static_cast<std::uint32_t>(std::max(size.sources, size.targets));
  if (graph_.vertices == 0) lines.fail("the header declares no vertices");
}

void DeclaredGraph::add_entry(const Fields& fields) {
  if (graph_.edges.size() == size_.entries) {
    lines_.fail("more edges than the {} that line {} declares", size_.entries, header_line_);
  }
  const std::size_t found = fields.filled_size();
  if (found < first_id_ + 2) lines_.fail("expected two ids, found {}", excerpt(lines_.text()));
  if (found < first_id_ + 2 + values_) {
    // Some writers leave out every value. Where only some are missing, so may an id be.
    if (!graph_.edges.empty() || !lines_.has_line_end()) {
      lines_.fail("the entry {} lacks a field; is the file truncated?", excerpt(lines_.text()));
    }
    values_ = 0;
  }
  if (graph_.edges.empty())
    first_edge_ = describe_edge(lines_.number(), fields[first_id_], fields[first_id_ + 1]);
  graph_.edges.push_back(
      {parse_vertex(lines_, fields[first_id_], size_.sources, header_line_),
       parse_vertex(lines_, fields[first_id_ + 1], size_.targets, header_line_)});
}

StoredGraph DeclaredGraph::finish(bool symmetric) && {
  if (graph_.edges.size() < size_.entries) {
    fail_truncated(lines_, header_line_, size_.entries, graph_.edges.size());
  }
  return {.graph = std::move(graph_),
          .symmetric = symmetric,
          .columns = fmt::format("columns {} and {}", first_id_ + 1, first_id_ + 2),
          .first_edge = first_edge_};
}

}  // namespace graphbench::io
