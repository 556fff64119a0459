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

ModelSnapshot::ModelSnapshot(Contents contents) : contents_(std::move(contents)) {
  make_set(contents_.vertices);
  make_set(contents_.edges);
}

bool ModelSnapshot::contains_vertex(Key key) const {
  return std::ranges::binary_search(contents_.vertices, key);
}

bool ModelSnapshot::contains_edge(Key from, Key to) const {
  return std::ranges::binary_search(contents_.edges, std::pair(from, to));
}

std::vector<Key> ModelSnapshot::neighbors(Key key) const {
  std::vector<Key> targets;
  auto edge = std::ranges::lower_bound(contents_.edges, key, {}, &std::pair<Key, Key>::first);
  for (; edge != contents_.edges.end() && edge->first == key; ++edge) {
    targets.push_back(edge->second);
  }
  return targets;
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
