// A sequential graph, and the comparison of each member of a snapshot with it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <map>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "tests/graphs/support.hpp"
#include "workloads/random.hpp"

namespace graphbench::snapshots {

using wfgraph::Snapshot;
using Model = std::map<Key, std::set<Key>>;  // Each vertex's targets.
using Distances = std::map<Key, std::size_t>;

inline bool has_edge(const Model& model, Key from, Key to) {
  return model.contains(from) && model.at(from).contains(to);
}

/// Returns whether the model changed.
inline bool update(Model& model, const Operation& operation) {
  const auto [kind, u, v] = operation;
  if (kind == OpKind::add_vertex) return model.try_emplace(u).second;
  if (kind == OpKind::remove_vertex) {
    if (model.erase(u) == 0) return false;
    for (auto& [from, targets] : model) targets.erase(u);
    return true;
  }
  if (!model.contains(u) || !model.contains(v)) return false;
  return kind == OpKind::add_edge ? model[u].insert(v).second : model[u].erase(v) != 0;
}

/// Vertices are seldom removed, so that edges build up.
inline Operation random_update(Random& random, const std::vector<Key>& keys) {
  const std::uint64_t draw = random.below(20);
  const OpKind kind = draw < 1    ? OpKind::remove_vertex
                      : draw < 4  ? OpKind::add_vertex
                      : draw < 10 ? OpKind::remove_edge
                                  : OpKind::add_edge;
  // A few keys get a large share of the edges.
  const std::size_t sources = random.one_in(3) ? 2 : keys.size();
  return {kind, keys[random.below(sources)], keys[random.below(keys.size())]};
}

inline Distances distances_from(const Model& model, Key source) {
  if (!model.contains(source)) return {};
  Distances distances = {{source, 0}};
  for (std::deque<Key> queue = {source}; !queue.empty(); queue.pop_front()) {
    for (const Key to : model.at(queue.front())) {
      if (distances.try_emplace(to, distances[queue.front()] + 1).second) queue.push_back(to);
    }
  }
  return distances;
}

inline Model contents_by_key(const Snapshot& snapshot) {
  Model found;
  snapshot.for_each_vertex([&](Key from) {
    EXPECT_TRUE(found.try_emplace(from).second) << from << " was visited twice";
    snapshot.for_each_neighbor(from, [&](Key to) {
      EXPECT_TRUE(found[from].insert(to).second) << from << " -> " << to << " was visited twice";
    });
  });
  return found;
}

inline void expect_same_lookups(const Snapshot& snapshot, const Model& model,
                                const std::vector<Key>& keys, Random& random) {
  std::vector<std::pair<Key, Key>> pairs;
  for (const Key key : keys) {
    ASSERT_EQ(snapshot.contains_vertex(key), model.contains(key)) << key;
    ASSERT_EQ(snapshot.out_degree(key), model.contains(key) ? model.at(key).size() : 0) << key;
    for (const Key from : {keys[0], keys[random.below(keys.size())], key}) {
      pairs.emplace_back(from, key);
    }
    if (model.contains(key)) continue;
    snapshot.for_each_neighbor(key, [&](Key) { ADD_FAILURE() << key << " is absent"; });
  }
  std::size_t edges = 0;
  for (const auto& [from, targets] : model) {
    edges += targets.size();
    for (const Key to : targets) pairs.emplace_back(from, to);
  }
  std::vector<bool> batch(pairs.size());
  snapshot.contains_edges(pairs, batch.begin());
  for (auto answer = batch.begin(); const auto& [from, to] : pairs) {
    ASSERT_EQ(snapshot.contains_edge(from, to), has_edge(model, from, to)) << from << " -> " << to;
    ASSERT_EQ(*answer++, has_edge(model, from, to)) << from << " -> " << to << ", in a batch";
  }
  EXPECT_EQ(snapshot.vertex_count(), model.size());
  EXPECT_EQ(snapshot.edge_count(), edges);
}

inline void expect_same_dense_views(const Snapshot& snapshot, const Model& model,
                                    const std::vector<Key>& keys) {
  const wfgraph::Csr& csr = snapshot.csr();
  const wfgraph::DenseGraph& dense = snapshot.dense();
  ASSERT_EQ(dense.size(), model.size());
  ASSERT_EQ(csr.offsets.size(), model.size() + 1);
  ASSERT_EQ(csr.offsets.back(), csr.targets.size());
  for (const Key key : keys) ASSERT_EQ(dense.index_of(key).has_value(), model.contains(key)) << key;
  for (wfgraph::Index index = 0; index < dense.size(); ++index) {
    const Key from = dense.key_of(index);
    ASSERT_EQ(dense.index_of(from), index);
    ASSERT_TRUE(model.contains(from)) << from;
    std::multiset<Key> by_dense;
    std::multiset<Key> by_csr;
    dense.for_each_neighbor(index, [&](wfgraph::Index to) { by_dense.insert(dense.key_of(to)); });
    for (const wfgraph::Index to : csr.neighbors(index)) by_csr.insert(dense.key_of(to));
    ASSERT_TRUE(std::ranges::equal(by_dense, model.at(from))) << from;
    ASSERT_TRUE(std::ranges::equal(by_csr, model.at(from))) << from;
  }
}

void expect_same_searches(const auto& snapshot, const Model& model, Key source, Key target) {
  SCOPED_TRACE(testing::Message() << "from " << source << " to " << target);
  const Distances distances = distances_from(model, source);
  Distances found;
  std::size_t last_distance = 0;
  snapshot.breadth_first(source, [&](Key key, std::size_t distance) {
    EXPECT_TRUE(found.try_emplace(key, distance).second) << key << " was visited twice";
    EXPECT_GE(distance, last_distance);
    last_distance = distance;
  });
  ASSERT_EQ(found, distances);

  ASSERT_EQ(snapshot.reachable(source, target), distances.contains(target));
  const std::vector<Key> path = snapshot.shortest_path(source, target);
  ASSERT_EQ(path.size(), distances.contains(target) ? distances.at(target) + 1 : 0);
  if (path.empty()) return;
  EXPECT_EQ(path.front(), source);
  EXPECT_EQ(path.back(), target);
  for (std::size_t hop = 1; hop < path.size(); ++hop) {
    EXPECT_TRUE(has_edge(model, path[hop - 1], path[hop]));
  }
}

/// `keys` are those to ask about, present or not. The checks come in a random order, because some
/// members fill caches that others use.
inline void expect_same(const Snapshot& snapshot, const Model& model, const std::vector<Key>& keys,
                        Random& random) {
  const auto draw = [&] { return keys[random.below(keys.size())]; };
  const Key source = draw();
  std::vector<std::function<void()>> checks = {
      [&] { EXPECT_EQ(contents_by_key(snapshot), model); },
      [&] { expect_same_lookups(snapshot, model, keys, random); },
      [&] { expect_same_dense_views(snapshot, model, keys); },
      [&] { expect_same_searches(snapshot, model, source, draw()); },
      [&] { expect_same_searches(snapshot, model, source, source); },
  };
  random.shuffle(checks);
  for (const auto& check : checks) check();
}

inline std::vector<Key> keys_below(Key end) {
  std::vector<Key> keys(static_cast<std::size_t>(end));
  std::iota(keys.begin(), keys.end(), 0);
  return keys;
}

}  // namespace graphbench::snapshots
