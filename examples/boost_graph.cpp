// Reachability, cycles, shortest paths, betweenness and diameter, by Boost.Graph on a snapshot.
//
//   10 -> 20 -> 30 -> 40 -> 50      60
//          ^-----------'
#include <algorithm>
#include <iostream>
#include <vector>

#include <boost/graph/betweenness_centrality.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/graph_utility.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/range/iterator_range.hpp>
#include <wfgraph/boost_graph.hpp>

using wfgraph::Index;
using wfgraph::Key;
using wfgraph::Snapshot;

bool reaches(const Snapshot& snapshot, Index from, Index to) {
  std::vector<boost::default_color_type> colors(num_vertices(snapshot));
  return boost::is_reachable(from, to, snapshot, colors.data());
}

// An edge is on a cycle if its ends are in one strongly connected component.
long edges_on_cycles(const Snapshot& snapshot) {
  std::vector<Index> component(num_vertices(snapshot));
  boost::strong_components(snapshot, component.data());
  const auto [first, last] = edges(snapshot);
  return std::count_if(first, last, [&](auto edge) {
    return component[source(edge, snapshot)] == component[target(edge, snapshot)];
  });
}

// The length of a shortest path to each vertex; 0 where there is none.
std::vector<Index> distances(const Snapshot& snapshot, Index from) {
  std::vector<Index> distance(num_vertices(snapshot));
  const auto recorder = boost::record_distances(distance.data(), boost::on_tree_edge());
  boost::breadth_first_search(snapshot, from, boost::visitor(boost::make_bfs_visitor(recorder)));
  return distance;
}

std::vector<double> betweenness(const Snapshot& snapshot) {
  std::vector<double> centrality(num_vertices(snapshot));
  boost::brandes_betweenness_centrality(snapshot, centrality.data());
  return centrality;
}

Index diameter(const Snapshot& snapshot) {
  Index longest = 0;
  for (const Index from : boost::make_iterator_range(vertices(snapshot))) {
    longest = std::max(longest, std::ranges::max(distances(snapshot, from)));
  }
  return longest;
}

int main() try {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  for (Key key = 10; key <= 60; key += 10) g.add_vertex(key);
  for (Key key = 10; key <= 40; key += 10) g.add_edge(key, key + 10);
  g.add_edge(40, 20);

  const Snapshot snapshot = g.snapshot();
  g.remove_vertex(30);  // The graph moves on, and the snapshot stays as it was.
  const auto at = [&](Key key) { return snapshot.dense().index_of(key).value(); };

  std::cout << std::boolalpha;
  std::cout << "10 reaches 50: " << reaches(snapshot, at(10), at(50)) << '\n';
  std::cout << "10 reaches 60: " << reaches(snapshot, at(10), at(60)) << '\n';
  std::cout << "edges on cycles: " << edges_on_cycles(snapshot) << '\n';
  std::cout << "distance from 40 to 30: " << distances(snapshot, at(40))[at(30)] << '\n';
  std::cout << "betweenness of 40: " << betweenness(snapshot)[at(40)] << '\n';
  std::cout << "diameter: " << diameter(snapshot) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
