#include "harness/cli/graph_options.hpp"

#include <filesystem>

#include "harness/system/console.hpp"
#include "workloads/input_error.hpp"
#include "workloads/memory_limit.hpp"
#include "workloads/random_graph.hpp"

namespace graphbench {
namespace {

// The least that any implementation needs for a vertex or an edge, with the initial graph's copy.
constexpr std::uint64_t least_bytes_per_node = 40;

void require_steady_pairs(const GraphSource& graph) {
  const std::uint64_t absent =
      graph.file ? absent_pair_count(graph.file->graph) : pair_count(graph.vertices) - graph.edges;
  if (graph.edges > 0 && absent >= graph.edges) return;
  throw InputError(fmt::format(
      "--keys steady needs a graph with edges, and as many absent pairs; this one has {} and {}",
      graph.edges, absent));
}

}  // namespace

GraphFileGroup::GraphFileGroup(CommandLine& line) : line_(line) {
  line.text({"graph", "FILE", "start from a graph file, which may be compressed or in an archive"},
            path_);
  line.flag("undirected", "add the reverse of each of the file's edges", options_.undirected);
  line.text({"graph-format", "NAME",
             "auto, edges, mtx, dimacs, metis, adjacency, sif, dense, tagged or ligra"},
            options_.format);
  line.text({"graph-header", "NAME", "whether the first row is a header: auto, yes or no"},
            options_.header);
  line.text({"graph-delimiter", "NAME", "auto, comma, semicolon, tab, pipe or space"},
            options_.delimiter);
  line.add({"graph-columns", "A,B",
            "the columns of sources and targets, by label or by number from 1",
            [this](const std::string& columns) { options_.columns = columns; }});
  line.text(
      {"graph-comments", "NAME", "whether a row such as '#a,b' is a comment: auto, yes or no"},
      options_.comments);
  line.add({"graph-member", "NAME", "the graph's file within a tar or zip archive",
            [this](const std::string& member) { options_.member = member; }});
}

std::optional<GraphSource> GraphFileGroup::read() const {
  if (path_.empty()) {
    line_.forbid({"undirected", "graph-format", "graph-header", "graph-delimiter", "graph-columns",
                  "graph-comments", "graph-member"},
                 "needs --graph FILE");
    return std::nullopt;
  }
  GraphFile file = read_graph_file(path_, options_);
  say("Read {}: format {}, {} vertices, {} edges, {} repeats\n  {}\n", path_, file.format,
      file.graph.vertices, file.graph.edges.size(), file.repeats, file.reading);
  for (const std::string& note : file.notes) say("  {}\n", note);
  if (file.graph.vertices == 0) throw InputError(path_ + ": the graph has no vertices");
  // One file may hold several graphs, which results and --resume must tell apart.
  std::string name = std::filesystem::path(path_).filename();
  if (!file.member.empty()) name += ':' + file.member;
  if (options_.columns) name += '[' + *options_.columns + ']';
  return GraphSource{name, file.graph.vertices, file.graph.edges.size(), options_.undirected,
                     std::move(file)};
}

InitialGraphGroup::InitialGraphGroup(CommandLine& line) : line_(line), file_(line) {
  line.number({"vertices", "N", "of the random initial graph"}, vertices_, 1, max_initial_vertices);
  line.number({"edges", "N", "of that graph"}, edges_, 0, pair_count(max_initial_vertices))
      .shown_default = "124.875 a vertex, at most an eighth of the pairs";
}

GraphSource InitialGraphGroup::choose(const Plan& plan) const {
  if (line_.has("graph")) {
    line_.forbid({"vertices", "edges"}, "is for a random graph, and does not go with --graph");
  }
  std::optional<GraphSource> read = file_.read();
  GraphSource graph = read ? std::move(*read) : random_source();
  if (std::ranges::count(plan.keys, KeyPolicy::steady) != 0) require_steady_pairs(graph);
  return graph;
}

GraphSource InitialGraphGroup::random_source() const {
  const std::uint64_t edges = line_.has("edges") ? edges_ : default_edge_count(vertices_);
  if (edges > pair_count(vertices_)) {
    reject_value("edges", fmt::format("a whole number from 0 to {}", pair_count(vertices_)),
                 line_.value_of("edges"));
  }
  const std::uint64_t most_nodes = memory_limit_bytes() / least_bytes_per_node;
  if (vertices_ + edges > most_nodes) {
    throw InputError(fmt::format(
        "--vertices and --edges: {} and {} do not fit in memory, which holds at most {} together",
        vertices_, edges, most_nodes));
  }
  return {.vertices = vertices_, .edges = edges, .file = {}};
}

}  // namespace graphbench
