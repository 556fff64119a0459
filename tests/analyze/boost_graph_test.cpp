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

#include <set>
#include <utility>
#include <vector>

#include <gtest/gtest.h>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/graph_concepts.hpp>
#include <boost/range/iterator_range.hpp>

#include "workloads/rmat.hpp"

namespace {

using boost::make_iterator_range;
using wfgraph::Index;
using wfgraph::Key;
using wfgraph::Snapshot;

BOOST_CONCEPT_ASSERT((boost::VertexAndEdgeListGraphConcept<Snapshot>));
BOOST_CONCEPT_ASSERT((boost::IncidenceGraphConcept<Snapshot>));
BOOST_CONCEPT_ASSERT((boost::AdjacencyGraphConcept<Snapshot>));
BOOST_CONCEPT_ASSERT((boost::ReadablePropertyGraphConcept<Snapshot, Index, boost::vertex_index_t>));
BOOST_CONCEPT_ASSERT(
    (boost::ReadablePropertyGraphConcept<Snapshot, wfgraph::bgl::Edge, boost::edge_index_t>));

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
          .distance_map(distances.data()));
  EXPECT_EQ(distances[dense.index_of(4).value()], 4);  // Four short edges, and not the one of 16.
}

}  // namespace
