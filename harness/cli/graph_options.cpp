#include "harness/cli/graph_options.hpp"

#include <filesystem>

#include "harness/system/console.hpp"
#include "workloads/input_error.hpp"
#include "workloads/memory_limit.hpp"
#include "workloads/random_graph.hpp"
#include "workloads/rmat.hpp"

namespace graphbench {
namespace {

// The least that any implementation needs for a vertex or an edge, with the initial graph's copy.
constexpr std::uint64_t least_bytes_per_node = 40;

void require_fit(std::string_view options, std::uint64_t vertices, std::uint64_t edges) {
  const std::uint64_t most_nodes = memory_limit_bytes() / least_bytes_per_node;
  if (vertices + edges <= most_nodes) return;
  throw InputError(fmt::format(
      "{}: {} vertices and {} edges do not fit in memory, which holds at most {} together", options,
      vertices, edges, most_nodes));
}

void require_steady_pairs(const GraphSource& graph) {
  const std::uint64_t absent = graph.fixed() != nullptr ? absent_pair_count(*graph.fixed())
                                                        : pair_count(graph.vertices) - graph.edges;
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

GraphSource rmat_source(unsigned scale, unsigned edge_factor, std::uint64_t seed) {
  InitialGraph graph = rmat_graph(scale, edge_factor, seed);
  say("R-MAT of scale {}: {} vertices, {} edges\n", scale, graph.vertices, graph.edges.size());
  return {.name = fmt::format("rmat-{}", scale),
          .vertices = graph.vertices,
          .edges = graph.edges.size(),
          .rmat = RmatGraph{scale, edge_factor, std::move(graph)}};
}

InitialGraphGroup::InitialGraphGroup(CommandLine& line) : line_(line), file_(line) {
  line.numbers({"vertices", "LIST", "of the random initial graph"}, vertices_, 1000, 1,
               max_initial_vertices);
  line.number({"edges", "N", "of that graph"}, edges_, 0, pair_count(max_initial_vertices))
      .shown_default = "124.875 a vertex, at most an eighth of the pairs";
  line.numbers({"scale", "LIST", "start from an R-MAT graph of 2^N vertices instead"}, scales_, 1,
               1, max_rmat_scale)
      .shown_default = "";
  line.number({"edge-factor", "N", "edges for each vertex; R-MAT then drops its repeats"},
              edge_factor_, 0, max_edge_factor)
      .shown_default += " with --scale";
}

std::vector<GraphSource> InitialGraphGroup::choose(const Plan& plan) const {
  if (line_.has("graph")) {
    line_.forbid({"vertices", "edges"}, "is for a random graph, and does not go with --graph");
    line_.forbid({"scale", "edge-factor"}, "is for a drawn graph, and does not go with --graph");
  } else if (line_.has("scale")) {
    line_.forbid({"vertices", "edges"}, "is for a random graph, and does not go with --scale");
  } else if (line_.has("edges")) {
    line_.forbid({"edge-factor"}, "does not go with --edges");
  }

  std::vector<GraphSource> graphs;
  if (std::optional<GraphSource> read = file_.read()) {
    graphs.push_back(std::move(*read));
  } else if (line_.has("scale")) {
    graphs = rmat_sources(plan.seed);
  } else {
    for (const std::uint32_t vertices : vertices_) graphs.push_back(random_source(vertices));
  }
  if (std::ranges::count(plan.keys, KeyPolicy::steady) != 0) {
    std::ranges::for_each(graphs, require_steady_pairs);
  }
  return graphs;
}

std::vector<GraphSource> InitialGraphGroup::rmat_sources(std::uint64_t seed) const {
  const std::uint64_t most_vertices = std::uint64_t{1} << std::ranges::max(scales_);
  require_fit("--scale and --edge-factor", most_vertices, most_vertices * edge_factor_);
  std::vector<GraphSource> graphs;
  graphs.reserve(scales_.size());
  for (const unsigned scale : scales_) graphs.push_back(rmat_source(scale, edge_factor_, seed));
  return graphs;
}

GraphSource InitialGraphGroup::random_source(std::uint32_t vertices) const {
  const bool has_factor = line_.has("edge-factor");
  const std::uint64_t edges = has_factor           ? std::uint64_t{edge_factor_} * vertices
                              : line_.has("edges") ? edges_
                                                   : default_edge_count(vertices);
  const char* option = has_factor ? "edge-factor" : "edges";
  if (edges > pair_count(vertices)) {
    const std::uint64_t most = has_factor ? vertices - 1 : pair_count(vertices);
    reject_value(option,
                 fmt::format("a whole number from 0 to {} with {} vertices", most, vertices),
                 line_.value_of(option));
  }
  require_fit(fmt::format("--vertices and --{}", option), vertices, edges);
  return {.vertices = vertices, .edges = edges};
}

}  // namespace graphbench
