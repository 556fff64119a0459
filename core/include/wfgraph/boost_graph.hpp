// Makes a snapshot a graph of the Boost Graph Library, whose algorithms then take it as it is. This
// is the only public header of wfgraph that needs Boost, and no other includes it.
//
//   const auto snapshot = g.snapshot();
//   std::vector<double> centrality(num_vertices(snapshot));
//   boost::brandes_betweenness_centrality(snapshot, centrality.data());
//
// A snapshot is a VertexListGraph, an EdgeListGraph, an IncidenceGraph and an AdjacencyGraph, with
// `edge(u, v, g)` and the properties vertex_index, edge_index, vertex_all and edge_all. The values
// of its edges, if it has any, are the property edge_weight. With Direction::both it is also a
// BidirectionalGraph.
//
// A vertex is its index in `snapshot.dense()`, which turns keys into indices and back. The first
// use of the edges builds `snapshot.csr()`, and that of the in-edges `snapshot.in_csr()`. Iterators
// and property maps point into those, so the snapshot must outlive them.
//
// A snapshot is directed, even with Direction::both. `boost::connected_components` assumes an
// undirected graph: it compiles, but its answers are wrong. Use `boost::strong_components` or, for
// the weak components, `boost::copy_graph` into an undirected `boost::adjacency_list` first.
#pragma once

// Qt and Windows define these names as macros.
#pragma push_macro("emit")
#pragma push_macro("max")
#pragma push_macro("min")
#pragma push_macro("signals")
#pragma push_macro("slots")
#undef emit
#undef max
#undef min
#undef signals
#undef slots

#include <algorithm>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <utility>

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/iterator/iterator_facade.hpp>

#include "detail/boost_graph/property_maps.hpp"
#include "wfgraph.hpp"

namespace wfgraph {
namespace bgl {

/// Goes through the edges of one row or, with `crosses_rows`, of all.
template <bool crosses_rows>
class EdgeIterator : public boost::iterator_facade<EdgeIterator<crosses_rows>, Edge,
                                                   boost::forward_traversal_tag, Edge> {
 public:
  EdgeIterator() = default;
  EdgeIterator(const Csr& csr, Edge edge) : csr_(&csr), edge_(edge) { find_row(); }

 private:
  friend boost::iterator_core_access;

  Edge dereference() const { return edge_; }
  bool equal(const EdgeIterator& other) const { return edge_.index == other.edge_.index; }

  void increment() {
    ++edge_.index;
    find_row();
  }

  void find_row() {
    if (!crosses_rows || edge_.index == csr_->targets.size()) return;
    while (csr_->offsets[edge_.source + 1] <= edge_.index) ++edge_.source;
  }

  const Csr* csr_ = nullptr;
  Edge edge_;
};

/// Goes through the edges into one vertex.
class InEdgeIterator
    : public boost::iterator_facade<InEdgeIterator, Edge, boost::forward_traversal_tag, Edge> {
 public:
  InEdgeIterator() = default;
  InEdgeIterator(const InCsr& csr, std::size_t place) : csr_(&csr), place_(place) {}

 private:
  friend boost::iterator_core_access;

  Edge dereference() const { return {csr_->targets[place_], csr_->edges[place_]}; }
  bool equal(const InEdgeIterator& other) const { return place_ == other.place_; }
  void increment() { ++place_; }

  const InCsr* csr_ = nullptr;
  std::size_t place_ = 0;
};

/// What `boost::graph_traits` says of a snapshot.
struct Traits {
  struct traversal_category : boost::incidence_graph_tag,
                              boost::adjacency_graph_tag,
                              boost::vertex_list_graph_tag,
                              boost::edge_list_graph_tag {};
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::disallow_parallel_edge_tag;

  using vertex_descriptor = Index;
  using edge_descriptor = Edge;

  using vertex_iterator = boost::counting_iterator<Index>;
  using edge_iterator = EdgeIterator<true>;
  using out_edge_iterator = EdgeIterator<false>;
  using adjacency_iterator = const Index*;
  using in_edge_iterator = void;

  using vertices_size_type = Index;
  using edges_size_type = std::size_t;
  using degree_size_type = std::size_t;

  static constexpr Index null_vertex() { return std::numeric_limits<Index>::max(); }
};

/// The same with Direction::both.
struct BidirectionalTraits : Traits {
  struct traversal_category : boost::bidirectional_graph_tag,
                              boost::adjacency_graph_tag,
                              boost::vertex_list_graph_tag,
                              boost::edge_list_graph_tag {};
  using directed_category = boost::bidirectional_tag;
  using in_edge_iterator = InEdgeIterator;
};

template <Direction direction>
using TraitsOf = std::conditional_t<direction == Direction::both, BidirectionalTraits, Traits>;

}  // namespace bgl

template <class Sync, class Value, Direction direction>
Index num_vertices(const BasicSnapshot<Sync, Value, direction>& graph) {
  return graph.dense().size();
}

template <class Sync, class Value, Direction direction>
auto vertices(const BasicSnapshot<Sync, Value, direction>& graph) {
  using Iterator = bgl::Traits::vertex_iterator;
  return std::pair(Iterator(0), Iterator(num_vertices(graph)));
}

template <class Sync, class Value, Direction direction>
Index vertex(std::size_t number, const BasicSnapshot<Sync, Value, direction>& /*graph*/) {
  return static_cast<Index>(number);
}

template <class Sync, class Value, Direction direction>
std::size_t num_edges(const BasicSnapshot<Sync, Value, direction>& graph) {
  return graph.csr().targets.size();
}

template <class Sync, class Value, Direction direction>
auto edges(const BasicSnapshot<Sync, Value, direction>& graph) {
  using Iterator = bgl::Traits::edge_iterator;
  return std::pair(Iterator(graph.csr(), {0, 0}), Iterator(graph.csr(), {0, num_edges(graph)}));
}

template <class Sync, class Value, Direction direction>
auto out_edges(Index from, const BasicSnapshot<Sync, Value, direction>& graph) {
  using Iterator = bgl::Traits::out_edge_iterator;
  const Csr& csr = graph.csr();
  return std::pair(Iterator(csr, {from, csr.offsets[from]}),
                   Iterator(csr, {from, csr.offsets[from + 1]}));
}

template <class Sync, class Value, Direction direction>
auto adjacent_vertices(Index from, const BasicSnapshot<Sync, Value, direction>& graph) {
  const auto targets = graph.csr().neighbors(from);
  return std::pair(targets.data(), targets.data() + targets.size());
}

template <class Sync, class Value, Direction direction>
std::size_t out_degree(Index from, const BasicSnapshot<Sync, Value, direction>& graph) {
  return graph.csr().neighbors(from).size();
}

template <class Sync, class Value, Direction direction>
Index source(bgl::Edge edge, const BasicSnapshot<Sync, Value, direction>& /*graph*/) {
  return edge.source;
}

template <class Sync, class Value, Direction direction>
Index target(bgl::Edge edge, const BasicSnapshot<Sync, Value, direction>& graph) {
  return graph.csr().targets[edge.index];
}

/// Searches the edges out of `from`, as `boost::adjacency_list` does.
template <class Sync, class Value, Direction direction>
std::pair<bgl::Edge, bool> edge(Index from, Index to,
                                const BasicSnapshot<Sync, Value, direction>& graph) {
  const Csr& csr = graph.csr();
  const auto row = csr.neighbors(from);
  const auto place = static_cast<std::size_t>(std::ranges::find(row, to) - row.begin());
  if (place == row.size()) return {{}, false};
  return {{from, csr.offsets[from] + place}, true};
}

template <class Sync, class Value>
auto in_edges(Index to, const BasicSnapshot<Sync, Value, Direction::both>& graph) {
  using Iterator = bgl::InEdgeIterator;
  const InCsr& csr = graph.in_csr();
  return std::pair(Iterator(csr, csr.offsets[to]), Iterator(csr, csr.offsets[to + 1]));
}

template <class Sync, class Value>
std::size_t in_degree(Index to, const BasicSnapshot<Sync, Value, Direction::both>& graph) {
  return graph.in_csr().neighbors(to).size();
}

/// A self-loop counts twice.
template <class Sync, class Value>
std::size_t degree(Index index, const BasicSnapshot<Sync, Value, Direction::both>& graph) {
  return in_degree(index, graph) + out_degree(index, graph);
}

template <class Tag, class Sync, class Value, Direction direction>
  requires bgl::IsProperty<Tag, Value>
auto get(Tag /*property*/, const BasicSnapshot<Sync, Value, direction>& graph) {
  using Map = typename bgl::PropertyOf<Tag, Value>::type;
  // A map with no state reads nothing, so the edges are not copied for its sake.
  if constexpr (std::is_empty_v<Map>) {
    return Map();
  } else {
    return Map(graph.csr());
  }
}

template <class Tag, class Sync, class Value, Direction direction, class Descriptor>
auto get(Tag property, const BasicSnapshot<Sync, Value, direction>& graph, Descriptor descriptor) {
  return get(property, graph)[descriptor];
}

}  // namespace wfgraph

namespace boost {

template <class Sync, class Value, wfgraph::Direction direction>
struct graph_traits<wfgraph::BasicSnapshot<Sync, Value, direction>>
    : wfgraph::bgl::TraitsOf<direction> {};

template <class Sync, class Value, wfgraph::Direction direction>
struct graph_traits<const wfgraph::BasicSnapshot<Sync, Value, direction>>
    : wfgraph::bgl::TraitsOf<direction> {};

template <class Sync, class Value, wfgraph::Direction direction,
          wfgraph::bgl::IsProperty<Value> Tag>
struct property_map<wfgraph::BasicSnapshot<Sync, Value, direction>, Tag>
    : wfgraph::bgl::PropertyOf<Tag, Value> {};

template <class Sync, class Value, wfgraph::Direction direction,
          wfgraph::bgl::IsProperty<Value> Tag>
struct property_map<const wfgraph::BasicSnapshot<Sync, Value, direction>, Tag>
    : wfgraph::bgl::PropertyOf<Tag, Value> {};

// Boost's algorithms find these by their arguments, but programs often write `boost::vertices(g)`.
// NOLINTBEGIN(misc-unused-using-decls)
using wfgraph::adjacent_vertices;
using wfgraph::degree;
using wfgraph::edge;
using wfgraph::edges;
using wfgraph::get;
using wfgraph::in_degree;
using wfgraph::in_edges;
using wfgraph::num_edges;
using wfgraph::num_vertices;
using wfgraph::out_degree;
using wfgraph::out_edges;
using wfgraph::source;
using wfgraph::target;
using wfgraph::vertex;
using wfgraph::vertices;
// NOLINTEND(misc-unused-using-decls)

}  // namespace boost

#pragma pop_macro("emit")
#pragma pop_macro("max")
#pragma pop_macro("min")
#pragma pop_macro("signals")
#pragma pop_macro("slots")
