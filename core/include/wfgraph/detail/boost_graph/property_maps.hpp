// The properties that a snapshot has as a graph of the Boost Graph Library, and the edge descriptor
// that is their key. Only boost_graph.hpp includes this.
#pragma once

#include <cstddef>
#include <type_traits>

#include <boost/graph/properties.hpp>
#include <boost/property_map/property_map.hpp>

#include "../../csr.hpp"

namespace wfgraph::bgl {

/// The edge descriptor. An edge has the same one among the out-edges and among the in-edges.
struct Edge {
  Index source = 0;
  std::size_t index = 0;  ///< Its place in `Csr::targets`.

  friend bool operator==(Edge, Edge) = default;
  friend bool operator<(Edge left, Edge right) { return left.index < right.index; }
};

/// The base of a read-only property map, which adds `operator[]`.
template <class Map, class Descriptor, class Result>
struct ReadableMap : boost::put_get_helper<Result, Map> {
  using key_type = Descriptor;
  using value_type = Result;
  using reference = Result;
  using category = boost::readable_property_map_tag;
};

/// Gives an Index, but declares a wider `value_type`: `transitive_closure` compiles with no other.
struct VertexIndexMap : boost::typed_identity_property_map<Index> {
  using value_type = std::size_t;
};

struct EdgeIndexMap : ReadableMap<EdgeIndexMap, Edge, std::size_t> {
  std::size_t operator[](Edge edge) const { return edge.index; }
};

template <class Value>
class EdgeWeightMap : public ReadableMap<EdgeWeightMap<Value>, Edge, Value> {
 public:
  EdgeWeightMap() = default;
  explicit EdgeWeightMap(const CsrOf<Value>& csr) : csr_(&csr) {}

  Value operator[](Edge edge) const { return csr_->values[edge.index]; }

 private:
  const CsrOf<Value>* csr_ = nullptr;
};

/// What `copy_graph` assigns to the properties of a vertex or an edge of the copy, whose type only
/// the copy knows. `Weight` is `boost::no_property` where there is no value to carry over.
template <class Weight>
struct AllProperties {
  /// For a copy that has no properties, or has the value as its bundled property.
  template <class Bundle>
    requires std::is_same_v<Bundle, boost::no_property> || std::is_same_v<Bundle, Weight>
  operator Bundle() const {
    if constexpr (std::is_same_v<Bundle, Weight>) {
      return weight;
    } else {
      return {};
    }
  }

  /// For a copy with a list of properties: the value becomes its `edge_weight`, and the others get
  /// their defaults.
  template <class Tag, class T, class Rest>
  operator boost::property<Tag, T, Rest>() const {
    const Rest rest = *this;
    if constexpr (std::is_same_v<Tag, boost::edge_weight_t> &&
                  !std::is_same_v<Weight, boost::no_property>) {
      return {static_cast<T>(weight), rest};
    } else {
      return {T(), rest};
    }
  }

  Weight weight;
};

using NoProperties = AllProperties<boost::no_property>;

template <class Descriptor>
struct NoPropertiesMap : ReadableMap<NoPropertiesMap<Descriptor>, Descriptor, NoProperties> {
  NoProperties operator[](Descriptor /*descriptor*/) const { return {}; }
};

template <class Value>
class EdgeAllMap : public ReadableMap<EdgeAllMap<Value>, Edge, AllProperties<Value>> {
 public:
  EdgeAllMap() = default;
  explicit EdgeAllMap(const CsrOf<Value>& csr) : weights_(csr) {}

  AllProperties<Value> operator[](Edge edge) const { return {weights_[edge]}; }

 private:
  EdgeWeightMap<Value> weights_;
};

/// What `boost::property_map` says of one of a snapshot's properties.
template <class Map>
struct Property {
  using type = Map;
  using const_type = Map;
};

/// The table of properties: the map for `Tag`, on a snapshot whose edges hold a `Value`.
template <class Tag, class Value>
struct PropertyOf {};

template <class Value>
struct PropertyOf<boost::vertex_index_t, Value> : Property<VertexIndexMap> {};

template <class Value>
struct PropertyOf<boost::vertex_all_t, Value> : Property<NoPropertiesMap<Index>> {};

template <class Value>
struct PropertyOf<boost::edge_index_t, Value> : Property<EdgeIndexMap> {};

template <class Value>
struct PropertyOf<boost::edge_weight_t, Value> : Property<EdgeWeightMap<Value>> {};

template <class Value>
struct PropertyOf<boost::edge_all_t, Value> : Property<EdgeAllMap<Value>> {};

template <>
struct PropertyOf<boost::edge_weight_t, void> {};

template <>
struct PropertyOf<boost::edge_all_t, void> : Property<NoPropertiesMap<Edge>> {};

template <class Tag, class Value>
concept IsProperty = requires { typename PropertyOf<Tag, Value>::type; };

}  // namespace wfgraph::bgl
