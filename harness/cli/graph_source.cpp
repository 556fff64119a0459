#include "harness/cli/graph_source.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "workloads/input_error.hpp"
#include "workloads/memory_limit.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

// The least that any implementation needs for a vertex or an edge, with the initial graph's copy.
constexpr std::uint64_t least_bytes_per_node = 40;

void forbid(const Arguments& arguments, std::initializer_list<const char*> options,
            std::string_view reason) {
  for (const char* option : options) {
    if (arguments.has(option)) throw InputError(fmt::format("--{} {}", option, reason));
  }
}

GraphSource random_source(const Arguments& arguments) {
  forbid(arguments,
         {"undirected", "graph-format", "graph-header", "graph-delimiter", "graph-columns",
          "graph-comments", "graph-member"},
         "needs --graph FILE");
  GraphSource graph;
  graph.vertices =
      static_cast<std::uint32_t>(arguments.integer("vertices", 1000, 1, max_initial_vertices));
  graph.edges =
      arguments.integer("edges", default_edge_count(graph.vertices), 0, pair_count(graph.vertices));
  const std::uint64_t most_nodes = memory_limit_bytes() / least_bytes_per_node;
  if (graph.vertices + graph.edges > most_nodes) {
    throw InputError(fmt::format(
        "--vertices and --edges: {} and {} do not fit in memory, which holds at most {} together",
        graph.vertices, graph.edges, most_nodes));
  }
  return graph;
}

GraphSource file_source(const Arguments& arguments) {
  forbid(arguments, {"vertices", "edges"}, "is for a random graph, and does not go with --graph");
  const std::string path = arguments.text("graph");
  const auto given = [&](const char* option) {
    return arguments.has(option) ? std::optional(arguments.text(option)) : std::nullopt;
  };
  GraphFile file = read_graph_file(path, {.undirected = arguments.has("undirected"),
                                          .format = arguments.text("graph-format", "auto"),
                                          .header = arguments.text("graph-header", "auto"),
                                          .delimiter = arguments.text("graph-delimiter", "auto"),
                                          .comments = arguments.text("graph-comments", "auto"),
                                          .columns = given("graph-columns"),
                                          .member = given("graph-member")});
  fmt::print(stderr, "Read {}: format {}, {} vertices, {} edges, {} repeats\n", path, file.format,
             file.graph.vertices, file.graph.edges.size(), file.repeats);
  fmt::print(stderr, "  {}\n", file.reading);
  for (const std::string& note : file.notes) fmt::print(stderr, "  {}\n", note);
  if (file.graph.vertices == 0) throw InputError(path + ": the graph has no vertices");
  // One file may hold several graphs, which results and --resume must tell apart.
  std::string name = std::filesystem::path(path).filename();
  if (!file.member.empty()) name += ':' + file.member;
  if (const auto columns = given("graph-columns")) name += '[' + *columns + ']';
  return {name, file.graph.vertices, file.graph.edges.size(), arguments.has("undirected"),
          std::move(file)};
}

}  // namespace

GraphSource choose_graph(const Arguments& arguments) {
  return arguments.has("graph") ? file_source(arguments) : random_source(arguments);
}

void require_steady_pairs(const GraphSource& graph) {
  const std::uint64_t absent =
      graph.file ? absent_pair_count(graph.file->graph) : pair_count(graph.vertices) - graph.edges;
  if (graph.edges > 0 && absent >= graph.edges) return;
  throw InputError(fmt::format(
      "--keys steady needs a graph with edges, and as many absent pairs; this one has {} and {}",
      graph.edges, absent));
}

}  // namespace graphbench
