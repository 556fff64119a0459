#include "harness/check/linearizability/model_snapshot.hpp"

#include <algorithm>
#include <set>

namespace graphbench {
namespace {

void make_set(auto& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

ModelSnapshot::ModelSnapshot(Contents contents, Extras extras)
    : contents_(std::move(contents)), extras_(extras) {
  make_set(contents_.vertices);
  make_set(contents_.edges);
}

bool ModelSnapshot::contains_vertex(Key key) const {
  return std::ranges::binary_search(contents_.vertices, key);
}

std::span<const Edge> ModelSnapshot::edges_from(Key key) const {
  const std::vector<Edge>& edges = contents_.edges;
  return {std::ranges::lower_bound(edges, key, {}, &Edge::from),
          std::ranges::upper_bound(edges, key, {}, &Edge::from)};
}

const Edge* ModelSnapshot::find(Key from, Key to) const {
  const std::span<const Edge> edges = edges_from(from);
  const auto edge = std::ranges::lower_bound(edges, to, {}, &Edge::to);
  return edge != edges.end() && edge->to == to ? &*edge : nullptr;
}

bool ModelSnapshot::contains_edge(Key from, Key to) const { return find(from, to) != nullptr; }

std::optional<Value> ModelSnapshot::edge_value(Key from, Key to) const {
  const Edge* edge = find(from, to);
  return edge != nullptr ? edge->value : std::nullopt;
}

std::vector<Key> ModelSnapshot::neighbors(Key key) const {
  std::vector<Key> targets;
  for (const Edge& edge : edges_from(key)) targets.push_back(edge.to);
  return targets;
}

std::vector<Edge> ModelSnapshot::out_edges(Key key) const {
  const std::span<const Edge> edges = edges_from(key);
  return {edges.begin(), edges.end()};
}

std::vector<Key> ModelSnapshot::in_neighbors(Key key) const {
  std::vector<Key> sources;
  for (const Edge& edge : contents_.edges) {
    if (edge.to == key) sources.push_back(edge.from);
  }
  return sources;
}

Contents ModelSnapshot::dense() const {
  Contents contents = contents_;
  for (Edge& edge : contents.edges) edge.value.reset();
  return contents;
}

std::optional<Key> ModelSnapshot::through_index(Key key) const {
  return contains_vertex(key) ? std::optional(key) : std::nullopt;
}

AnySnapshot::Distances ModelSnapshot::breadth_first(Key source) const {
  if (!contains_vertex(source)) return {};
  Distances visits = {{source, 0}};
  std::set<Key> reached = {source};
  for (std::size_t next = 0; next < visits.size(); ++next) {
    const auto [key, distance] = visits[next];
    for (const Key to : neighbors(key)) {
      if (reached.insert(to).second) visits.emplace_back(to, distance + 1);
    }
  }
  return visits;
}

std::vector<Key> ModelSnapshot::shortest_path(Key from, Key to) const {
  const Distances visits = breadth_first(from);
  if (std::ranges::count(visits, to, &Distances::value_type::first) == 0) return {};
  std::vector<Key> path = {to};
  while (path.front() != from) {
    // The first visit that has an edge to a vertex is the one that discovered it.
    const auto parent = std::ranges::find_if(
        visits, [&](const auto& visit) { return contains_edge(visit.first, path.front()); });
    path.insert(path.begin(), parent->first);
  }
  return path;
}

}  // namespace graphbench
