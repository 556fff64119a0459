#pragma once

#include <map>
#include <mutex>
#include <set>

#include <wfgraph/options.hpp>
#include <wfgraph/types.hpp>

// Standard containers behind one mutex. Taking the mutex from `Sync` lets it be scheduled.
template <class Sync>
class SetGraph {
  using enum wfgraph::EdgeResult;

 public:
  using Key = wfgraph::Key;
  struct Handle {
    bool add_vertex(Key u) {
      const auto held = lock();
      return out.try_emplace(u).second;
    }

    bool contains_vertex(Key u) {
      const auto held = lock();
      return out.contains(u);
    }

    bool contains_edge(Key u, Key v) {
      const auto held = lock();
      return out.contains(u) && out[u].contains(v);
    }

    bool remove_vertex(Key u) {
      const auto held = lock();
      for (auto& [source, targets] : out) targets.erase(u);
      return out.erase(u) != 0;
    }

    wfgraph::EdgeResult add_edge(Key u, Key v) {
      const auto held = lock();
      if (!out.contains(u) || !out.contains(v)) return vertex_missing;
      return out[u].insert(v).second ? added : already_present;
    }

    wfgraph::EdgeResult remove_edge(Key u, Key v) {
      const auto held = lock();
      if (!out.contains(u) || !out.contains(v)) return vertex_missing;
      return out[u].erase(v) != 0 ? removed : edge_missing;
    }

    void for_each_vertex(auto&& visit) {
      for (const auto& [key, targets] : out) visit(key);
    }

    void for_each_neighbor(Key u, auto&& visit) {
      if (!out.contains(u)) return;
      for (const Key target : out[u]) visit(target);
    }

    auto lock() { return std::lock_guard(mutex); }

    typename Sync::Mutex& mutex;
    std::map<Key, std::set<Key>>& out;
  };

  explicit SetGraph(const wfgraph::Options& /*options*/) {}
  Handle attach() { return {mutex_, out_}; }

 private:
  typename Sync::Mutex mutex_;
  std::map<Key, std::set<Key>> out_;
};
