// The compressed rows of Ligra and PBBS, a number to a line: after the banner come the numbers of
// vertices and edges, the index of each vertex's first edge, each edge's target, and in a
// WeightedAdjacencyGraph each edge's weight. Vertices are numbered from 0.
#include "workloads/io/formats/declared_graph.hpp"
#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {
namespace {

// The file's words, however they are spread over its lines.
class WordReader {
 public:
  explicit WordReader(LineReader& lines) : lines_(lines) {}

  bool at_end() {
    while (taken_ >= fields_.filled_size()) {
      if (!lines_.next()) return true;
      fields_.split(has_content(lines_.text()) ? lines_.text() : "", Delimiter::any);
      taken_ = 0;
    }
    return false;
  }

  std::string_view next(std::string_view what) {
    if (at_end()) lines_.fail("the file is truncated: it ends before {}", what);
    return fields_[taken_++];
  }

  std::uint64_t next_between(std::uint64_t lowest, std::uint64_t highest, std::string_view what) {
    const std::string_view word = next(what);
    const auto value = static_cast<std::uint64_t>(parse_integer(word).value_or(-1));
    if (value >= lowest && value <= highest) return value;
    lines_.fail("expected {}, from {} to {}, found {}", what, lowest, highest, excerpt(word));
  }

 private:
  LineReader& lines_;
  Fields fields_;
  std::size_t taken_ = 0;
};

}  // namespace

bool is_ligra_banner(const Fields& fields) {
  return is_any_word(fields[0], {"adjacencygraph", "weightedadjacencygraph"});
}

StoredGraph read_ligra(LineReader& lines) {
  WordReader words(lines);
  const std::string_view banner = words.next("its banner");
  if (!is_ligra_banner({banner, Delimiter::any})) {
    lines.fail("expected AdjacencyGraph or WeightedAdjacencyGraph, found {}", excerpt(banner));
  }
  const bool has_weights = !is_word(banner, "adjacencygraph");
  const std::uint64_t vertices = parse_count(lines, words.next("its counts"), "vertices");
  const std::uint64_t edges = parse_count(lines, words.next("its counts"), "edges");
  check_size(lines, {vertices, vertices, edges});
  if (vertices == 0) lines.fail("the header declares no vertices");

  std::vector<std::uint64_t> offsets = {words.next_between(0, 0, "a vertex's offset")};
  while (offsets.size() < vertices) {
    offsets.push_back(words.next_between(offsets.back(), edges, "a vertex's offset"));
  }
  offsets.push_back(edges);

  StoredGraph stored{.graph = {static_cast<std::uint32_t>(vertices), {}},
                     .columns = "an offset for each vertex, then a target for each edge"};
  for (std::uint32_t source = 0; source < vertices; ++source) {
    while (stored.graph.edges.size() < offsets[source + 1]) {
      const std::uint64_t target = words.next_between(0, vertices - 1, "an edge's target");
      if (stored.graph.edges.empty()) {
        stored.first_edge =
            describe_edge(lines.number(), std::to_string(source), std::to_string(target));
      }
      reserve_edges(stored.graph, 1);
      stored.graph.edges.push_back({source, static_cast<std::uint32_t>(target)});
    }
  }
  for (std::uint64_t edge = 0; has_weights && edge < edges; ++edge) words.next("an edge's weight");
  if (!words.at_end()) {
    lines.fail("more numbers than {} vertices and {} edges need", vertices, edges);
  }
  return stored;
}

}  // namespace graphbench::io
