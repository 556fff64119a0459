#include "workloads/io/formats/declared_graph.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// Low estimates, so that only hopeless files are refused: a vertex node with its list heads in a
// running graph, and an edge while it is sorted.
constexpr double bytes_per_vertex = 64;
constexpr double bytes_per_entry = 2 * sizeof(Arc);

// The least of the machine's memory, the process's limit and the container's.
double memory_limit() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  if (double container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container) {
    bytes = std::min(bytes, container);
  }
  return bytes;
}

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

void check_size(const LineReader& lines, const DeclaredSize& size) {
  const std::uint64_t vertices = std::max(size.sources, size.targets);
  const double needed = static_cast<double>(vertices) * bytes_per_vertex +
                        static_cast<double>(size.entries) * bytes_per_entry;
  if (const double limit = memory_limit(); needed > limit) {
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
  graph_.edges.push_back({parse_vertex(fields[first_id_], size_.sources),
                          parse_vertex(fields[first_id_ + 1], size_.targets)});
}

std::uint32_t DeclaredGraph::parse_vertex(std::string_view id, std::uint64_t last) const {
  const std::int64_t value = parse_integer(id).value_or(0);
  if (value >= 1 && static_cast<std::uint64_t>(value) <= last) {
    return static_cast<std::uint32_t>(value - 1);
  }
  if (!is_integer(id)) lines_.fail("expected an integer id, found {}", excerpt(id));
  lines_.fail("the id {} is outside the range 1 to {} that line {} declares", excerpt(id), last,
              header_line_);
}

InitialGraph DeclaredGraph::finish() && {
  if (graph_.edges.size() < size_.entries) {
    fail_truncated(lines_, header_line_, size_.entries, graph_.edges.size());
  }
  return std::move(graph_);
}

}  // namespace graphbench::io
