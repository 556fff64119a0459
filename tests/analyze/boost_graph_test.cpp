// The header must compile under the macros of Qt and Windows, and leave them defined.
#define emit !
#define max(a, b) !
#define min(a, b) !
#define signals !
#define slots !
#include <wfgraph/boost_graph.hpp>
#if !defined(emit) || !defined(max) || !defined(min) || !defined(signals) || !defined(slots)
#error "a macro was not restored"
#endif
#undef emit
#undef max
#undef min
#undef signals
#undef slots

#include <algorithm>
#include <cstddef>
#include <set>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <gtest/gtest.h>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/clustering_coefficient.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/copy.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/graph_concepts.hpp>
#include <boost/graph/reverse_graph.hpp>
#include <boost/graph/transitive_closure.hpp>
#include <boost/graph/transpose_graph.hpp>
#include <boost/range/iterator_range.hpp>

#include "workloads/rmat.hpp"

namespace {

using boost::make_iterator_range;
using wfgraph::Direction;
using wfgraph::Index;
using wfgraph::Key;
using wfgraph::Snapshot;
using wfgraph::WfHashOf;

using Weight = boost::property<boost::edge_weight_t, double>;
template <class EdgeProperties = boost::no_property, class Directed = boost::bidirectionalS>
using List =
    boost::adjacency_list<boost::vecS, boost::vecS, Directed, boost::no_property, EdgeProperties>;

template <class Graph>
constexpr bool has_weights = requires(const Graph& graph) { get(boost::edge_weight, graph); };
static_assert(!has_weights<Snapshot>);
static_assert(!boost::is_bidirectional_graph<wfgraph::SnapshotOf<double, Direction::out>>::value);

template <class Range, class Graph>
auto ends_of(const Range& range, const Graph& graph) {
  std::multiset<std::pair<std::size_t, std::size_t>> ends;
  for (const auto edge : make_iterator_range(range)) {
    ends.emplace(source(edge, graph), target(edge, graph));
  }
  return ends;
}

template <class Graph>
auto ends_of(const Graph& graph) {
  return ends_of(edges(graph), graph);
}

template <class Graph, class Weights>
auto weighted_edges(const Graph& graph, Weights weights) {
  std::multiset<std::tuple<std::size_t, std::size_t, double>> found;
  for (const auto edge : make_iterator_range(edges(graph))) {
    found.emplace(source(edge, graph), target(edge, graph), get(weights, edge));
  }
  return found;
}

template <class Graph>
auto weighted_edges(const Graph& graph) {
  return weighted_edges(graph, get(boost::edge_weight, graph));
}

// A plain pointer will not do for Dijkstra's algorithm if Boost's reverse_graph.hpp comes first.
template <class T, class Graph>
auto by_vertex(std::vector<T>& values, const Graph& graph) {
  return boost::make_iterator_property_map(values.begin(), get(boost::vertex_index, graph));
}

template <class Graph>
std::vector<double> distances_from(Index from, const Graph& graph) {
  std::vector<double> distances(num_vertices(graph));
  boost::dijkstra_shortest_paths(graph, from, boost::distance_map(by_vertex(distances, graph)));
  return distances;
}

/// A snapshot of a graph that has since changed, and a Boost graph that is built from the same
/// input and numbered alike. They have self-loops, cycles, and vertices without edges.
template <class Value, Direction direction>
struct Twins {
  static constexpr Index size = 64;

  Twins() {
    auto input = graphbench::rmat_graph(6, 4, 1).edges;
    input.push_back({7, 7});
    const auto weight_of = [](Key from, Key to) {
      return static_cast<double>((5 * from + to) % 17) / 4;
    };
    auto g = graph.attach();
    for (Key key = 0; key < size; ++key) g.add_vertex(key);
    for (const auto [from, to] : input) {
      if constexpr (std::is_void_v<Value>) {
        g.add_edge(from, to);
      } else {
        g.add_edge(from, to, weight_of(from, to));
      }
    }
    snapshot = g.snapshot();
    for (Key key = 0; key < size; key += 2) g.remove_vertex(key);

    const auto at = [&](Key key) { return snapshot.dense().index_of(key).value(); };
    for (const auto [from, to] : input) add_edge(at(from), at(to), weight_of(from, to), list);
  }

  WfHashOf<Value, direction> graph;
  wfgraph::SnapshotOf<Value, direction> snapshot = graph.attach().snapshot();
  List<Weight> list{size};
};

using Plain = Twins<void, Direction::out>;
using Weighted = Twins<double, Direction::out>;
using TwoWay = Twins<void, Direction::both>;
using WeightedTwoWay = Twins<double, Direction::both>;

template <class Pair>
struct BoostGraphOfAnyKind : testing::Test, Pair {};
using AllKinds = testing::Types<Plain, Weighted, TwoWay, WeightedTwoWay>;
TYPED_TEST_SUITE(BoostGraphOfAnyKind, AllKinds, );

template <class Pair>
struct BoostGraphWithValues : testing::Test, Pair {};
using KindsWithValues = testing::Types<Weighted, WeightedTwoWay>;
TYPED_TEST_SUITE(BoostGraphWithValues, KindsWithValues, );

template <class Pair>
struct BoostGraphWithInEdges : testing::Test, Pair {};
using KindsWithInEdges = testing::Types<TwoWay, WeightedTwoWay>;
TYPED_TEST_SUITE(BoostGraphWithInEdges, KindsWithInEdges, );

TYPED_TEST(BoostGraphOfAnyKind, ModelsTheConcepts) {
  using Graph = decltype(this->snapshot);
  using wfgraph::bgl::Edge;
  BOOST_CONCEPT_ASSERT((boost::VertexAndEdgeListGraphConcept<Graph>));
  BOOST_CONCEPT_ASSERT((boost::IncidenceGraphConcept<Graph>));
  BOOST_CONCEPT_ASSERT((boost::AdjacencyGraphConcept<Graph>));
  BOOST_CONCEPT_ASSERT((boost::AdjacencyMatrixConcept<Graph>));
  BOOST_CONCEPT_ASSERT((boost::ReadablePropertyGraphConcept<Graph, Index, boost::vertex_index_t>));
  BOOST_CONCEPT_ASSERT((boost::ReadablePropertyGraphConcept<Graph, Index, boost::vertex_all_t>));
  BOOST_CONCEPT_ASSERT((boost::ReadablePropertyGraphConcept<Graph, Edge, boost::edge_index_t>));
  BOOST_CONCEPT_ASSERT((boost::ReadablePropertyGraphConcept<const Graph, Edge, boost::edge_all_t>));
}

TYPED_TEST(BoostGraphOfAnyKind, FindsAnEdgeByItsEnds) {
  for (Index from = 0; from < this->size; ++from) {
    for (Index to = 0; to < this->size; ++to) {
      const auto [edge, is_found] = boost::edge(from, to, this->snapshot);
      ASSERT_EQ(is_found, boost::edge(from, to, this->list).second);
      if (!is_found) continue;
      EXPECT_EQ(source(edge, this->snapshot), from);
      EXPECT_EQ(target(edge, this->snapshot), to);
    }
  }
}

TYPED_TEST(BoostGraphOfAnyKind, IsCopied) {
  List<> copy;
  boost::copy_graph(this->snapshot, copy);
  EXPECT_EQ(num_vertices(copy), this->size);
  EXPECT_EQ(ends_of(copy), ends_of(this->list));
}

TYPED_TEST(BoostGraphOfAnyKind, HasTheSameTransitiveClosure) {
  List<> closure, expected;
  boost::transitive_closure(this->snapshot, closure);
  boost::transitive_closure(this->list, expected);
  EXPECT_GT(num_edges(expected), num_edges(this->list));
  EXPECT_EQ(ends_of(closure), ends_of(expected));
}

TYPED_TEST(BoostGraphOfAnyKind, HasTheSameClusteringCoefficients) {
  std::vector<double> coefficients(this->size), expected(this->size);
  boost::all_clustering_coefficients(this->snapshot, coefficients.data());
  EXPECT_GT(boost::all_clustering_coefficients(this->list, expected.data()), 0);
  EXPECT_EQ(coefficients, expected);
}

TYPED_TEST(BoostGraphWithValues, DijkstraTakesThemForWeights) {
  BOOST_CONCEPT_ASSERT(
      (boost::ReadablePropertyGraphConcept<decltype(this->snapshot), wfgraph::bgl::Edge,
                                           boost::edge_weight_t>));
  EXPECT_EQ(weighted_edges(this->snapshot), weighted_edges(this->list));
  for (Index from = 0; from < this->size; ++from) {
    EXPECT_EQ(distances_from(from, this->snapshot), distances_from(from, this->list));
  }
}

TYPED_TEST(BoostGraphWithValues, ACopyKeepsThem) {
  List<Weight> weighted;
  boost::copy_graph(this->snapshot, weighted);
  EXPECT_EQ(weighted_edges(weighted), weighted_edges(this->list));

  List<boost::property<boost::edge_color_t, int, Weight>> colored;
  boost::copy_graph(this->snapshot, colored);
  EXPECT_EQ(weighted_edges(colored), weighted_edges(this->list));
  for (const auto edge : make_iterator_range(edges(colored))) {
    EXPECT_EQ(get(boost::edge_color, colored, edge), 0);
  }

  List<double> bundled;
  boost::copy_graph(this->snapshot, bundled);
  EXPECT_EQ(weighted_edges(bundled, get(boost::edge_bundle, bundled)), weighted_edges(this->list));
}

TYPED_TEST(BoostGraphWithInEdges, TheyAreTheOutEdgesSeenFromTheirTargets) {
  const auto& ours = this->snapshot;
  BOOST_CONCEPT_ASSERT((boost::BidirectionalGraphConcept<decltype(this->snapshot)>));
  for (Index to = 0; to < this->size; ++to) {
    EXPECT_EQ(ends_of(boost::in_edges(to, ours), ours),
              ends_of(in_edges(to, this->list), this->list));
    EXPECT_EQ(boost::in_degree(to, ours), in_degree(to, this->list));
    EXPECT_EQ(boost::degree(to, ours), degree(to, this->list));
    for (const auto in_edge : make_iterator_range(in_edges(to, ours))) {
      EXPECT_TRUE(in_edge == edge(source(in_edge, ours), to, ours).first);
    }
  }
}

TYPED_TEST(BoostGraphWithInEdges, IsTransposed) {
  List<> transposed;
  boost::transpose_graph(this->snapshot, transposed);
  EXPECT_EQ(ends_of(transposed), ends_of(boost::make_reverse_graph(this->list)));
}

TEST(BoostGraph, DijkstraRunsBackwardsOnAReverseGraph) {
  const WeightedTwoWay twins;
  for (Index to = 0; to < WeightedTwoWay::size; ++to) {
    EXPECT_EQ(distances_from(to, boost::make_reverse_graph(twins.snapshot)),
              distances_from(to, boost::make_reverse_graph(twins.list)));
  }
}

TEST(BoostGraph, AnUndirectedCopyHasTheWeakComponents) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  for (Key key = 0; key < 5; ++key) g.add_vertex(key);
  for (Key key = 1; key < 4; ++key) g.add_edge(key, 0);
  const Snapshot snapshot = g.snapshot();
  std::vector<int> component(5);
  EXPECT_GT(boost::connected_components(snapshot, component.data()), 2);  // Wrong, as documented.

  List<Weight, boost::undirectedS> undirected;
  boost::copy_graph(snapshot, undirected);
  EXPECT_EQ(boost::connected_components(undirected, component.data()), 2);
  EXPECT_EQ(std::ranges::count(component, component[snapshot.dense().index_of(0).value()]), 4);
}

TEST(BoostGraph, EveryRangeShowsTheEdgesOfTheSnapshot) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  std::multiset<std::pair<Key, Key>> expected = {{-5, -5}};
  for (const auto [from, to] : graphbench::rmat_graph(7, 2, 1).edges) expected.emplace(from, to);
  for (Key key = -5; key < 128; ++key) g.add_vertex(key);
  for (const auto& [from, to] : expected) g.add_edge(from, to);
  const Snapshot snapshot = g.snapshot();
  for (Key key = 0; key < 128; key += 2) g.remove_vertex(key);

  decltype(expected) listed, incident, adjacent;
  const auto key = [&](Index vertex) { return snapshot.dense().key_of(vertex); };
  for (const auto edge : make_iterator_range(boost::edges(snapshot))) {
    EXPECT_EQ(get(boost::edge_index, snapshot, edge), listed.size());
    listed.emplace(key(source(edge, snapshot)), key(target(edge, snapshot)));
  }
  for (const Index from : make_iterator_range(boost::vertices(snapshot))) {
    EXPECT_EQ(out_degree(from, snapshot), snapshot.out_degree(key(from)));
    for (const auto edge : make_iterator_range(out_edges(from, snapshot))) {
      incident.emplace(key(source(edge, snapshot)), key(target(edge, snapshot)));
    }
    for (const Index to : make_iterator_range(adjacent_vertices(from, snapshot))) {
      adjacent.emplace(key(from), key(to));
    }
  }
  EXPECT_EQ(boost::num_vertices(snapshot), 133U);
  EXPECT_EQ(boost::num_edges(snapshot), expected.size());
  EXPECT_EQ(listed, expected);
  EXPECT_EQ(incident, expected);
  EXPECT_EQ(adjacent, expected);
}

TEST(BoostGraph, AnEmptySnapshotHasEmptyRanges) {
  wfgraph::WfHash graph;
  const Snapshot snapshot = graph.attach().snapshot();
  EXPECT_TRUE(make_iterator_range(vertices(snapshot)).empty());
  EXPECT_TRUE(make_iterator_range(edges(snapshot)).empty());
}

TEST(BoostGraph, WeightsCanBeKeptByEdgeIndex) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  for (Key to = 0; to < 5; ++to) {
    g.add_vertex(to);
    for (Key from = 0; from < to; ++from) g.add_edge(from, to);
  }
  const Snapshot snapshot = g.snapshot();
  const wfgraph::DenseGraph& dense = snapshot.dense();
  std::vector<Key> weights;
  for (const auto edge : make_iterator_range(edges(snapshot))) {
    const Key span = dense.key_of(target(edge, snapshot)) - dense.key_of(source(edge, snapshot));
    weights.push_back(span * span);
  }

  std::vector<Key> distances(5);
  boost::dijkstra_shortest_paths(
      snapshot, dense.index_of(0).value(),
      boost::weight_map(
          boost::make_iterator_property_map(weights.begin(), get(boost::edge_index, snapshot)))
          .distance_map(by_vertex(distances, snapshot)));
  EXPECT_EQ(distances[dense.index_of(4).value()], 4);  // Four short edges, and not the one of 16.
}

}  // namespace
