// Makes a snapshot a graph of the Boost Graph Library, whose algorithms then take it as it is. This
// is the only header of wfgraph that needs Boost, and no other includes it.
//
//   const auto snapshot = g.snapshot();
//   std::vector<double> centrality(num_vertices(snapshot));
//   boost::brandes_betweenness_centrality(snapshot, centrality.data());
//
// A snapshot is a VertexListGraph, an EdgeListGraph, an IncidenceGraph and an AdjacencyGraph, with
// the properties vertex_index and edge_index. A vertex is its index in `snapshot.dense()`, which
// turns keys into indices and back. The first use of the edges builds `snapshot.csr()`.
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

#include <cstddef>
#include <limits>
#include <utility>

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/iterator/iterator_facade.hpp>
#include <boost/property_map/property_map.hpp>

#include "wfgraph.hpp"

namespace wfgraph {
namespace bgl {

/// The edge descriptor.
struct Edge {
  Index source = 0;
  std::size_t index = 0;  ///< Its place in `Csr::targets`.

  friend bool operator==(Edge, Edge) = default;
  friend bool operator<(Edge left, Edge right) { return left.index < right.index; }
};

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

struct EdgeIndexMap : boost::put_get_helper<std::size_t, EdgeIndexMap> {
  using key_type = Edge;
  using value_type = std::size_t;
  using reference = std::size_t;
  using category = boost::readable_property_map_tag;

  std::size_t operator[](Edge edge) const { return edge.index; }
};

using VertexIndexMap = boost::typed_identity_property_map<Index>;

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

/// What `boost::property_map` says of one of a snapshot's properties.
template <class Map>
struct Property {
  using type = Map;
  using const_type = Map;
};

}  // namespace bgl

template <class Sync>
Index num_vertices(const BasicSnapshot<Sync>& graph) {
  return graph.dense().size();
}

template <class Sync>
auto vertices(const BasicSnapshot<Sync>& graph) {
  using Iterator = bgl::Traits::vertex_iterator;
  return std::pair(Iterator(0), Iterator(num_vertices(graph)));
}

template <class Sync>
Index vertex(std::size_t number, const BasicSnapshot<Sync>& /*graph*/) {
  return static_cast<Index>(number);
}

template <class Sync>
std::size_t num_edges(const BasicSnapshot<Sync>& graph) {
  return graph.csr().targets.size();
}

template <class Sync>
auto edges(const BasicSnapshot<Sync>& graph) {
  using Iterator = bgl::Traits::edge_iterator;
  return std::pair(Iterator(graph.csr(), {0, 0}), Iterator(graph.csr(), {0, num_edges(graph)}));
}

template <class Sync>
auto out_edges(Index from, const BasicSnapshot<Sync>& graph) {
  using Iterator = bgl::Traits::out_edge_iterator;
  const Csr& csr = graph.csr();
  return std::pair(Iterator(csr, {from, csr.offsets[from]}),
                   Iterator(csr, {from, csr.offsets[from + 1]}));
}

template <class Sync>
auto adjacent_vertices(Index from, const BasicSnapshot<Sync>& graph) {
  const auto targets = graph.csr().neighbors(from);
  return std::pair(targets.data(), targets.data() + targets.size());
}

template <class Sync>
std::size_t out_degree(Index from, const BasicSnapshot<Sync>& graph) {
  return graph.csr().neighbors(from).size();
}

template <class Sync>
Index source(bgl::Edge edge, const BasicSnapshot<Sync>& /*graph*/) {
  return edge.source;
}

template <class Sync>
Index target(bgl::Edge edge, const BasicSnapshot<Sync>& graph) {
  return graph.csr().targets[edge.index];
}

template <class Sync>
bgl::VertexIndexMap get(boost::vertex_index_t /*property*/, const BasicSnapshot<Sync>& /*graph*/) {
  return {};
}

template <class Sync>
bgl::EdgeIndexMap get(boost::edge_index_t /*property*/, const BasicSnapshot<Sync>& /*graph*/) {
  return {};
}

template <class Tag, class Sync, class Descriptor>
auto get(Tag property, const BasicSnapshot<Sync>& graph, Descriptor descriptor) {
  return get(property, graph)[descriptor];
}

}  // namespace wfgraph

namespace boost {

template <class Sync>
struct graph_traits<wfgraph::BasicSnapshot<Sync>> : wfgraph::bgl::Traits {};

template <class Sync>
struct graph_traits<const wfgraph::BasicSnapshot<Sync>> : wfgraph::bgl::Traits {};

template <class Sync>
struct property_map<wfgraph::BasicSnapshot<Sync>, vertex_index_t>
    : wfgraph::bgl::Property<wfgraph::bgl::VertexIndexMap> {};

template <class Sync>
struct property_map<const wfgraph::BasicSnapshot<Sync>, vertex_index_t>
    : wfgraph::bgl::Property<wfgraph::bgl::VertexIndexMap> {};

template <class Sync>
struct property_map<wfgraph::BasicSnapshot<Sync>, edge_index_t>
    : wfgraph::bgl::Property<wfgraph::bgl::EdgeIndexMap> {};

template <class Sync>
struct property_map<const wfgraph::BasicSnapshot<Sync>, edge_index_t>
    : wfgraph::bgl::Property<wfgraph::bgl::EdgeIndexMap> {};

// Boost's algorithms find these by their arguments, but programs often write `boost::vertices(g)`.
// NOLINTBEGIN(misc-unused-using-decls)
using wfgraph::adjacent_vertices;
using wfgraph::edges;
using wfgraph::get;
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
