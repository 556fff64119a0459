#pragma once

#include <boost/unordered/concurrent_flat_map.hpp>
#include <boost/unordered/unordered_flat_map.hpp>

#include "baselines/map_graph.hpp"

namespace graphbench {

class BoostMap {
  using Key = wfgraph::Key;

 public:
  using Record = VertexRecord<boost::unordered_flat_map<Key, RecordLife, MixedHash>>;

  explicit BoostMap(const wfgraph::Options& /*options*/) {}

  bool insert(Key key, Record* record) { return map_.try_emplace(key, record); }
  bool contains(Key key) const { return map_.contains(key); }

  bool read(Key key, auto action) const {
    return map_.cvisit(key, [&](const auto& entry) { action(*entry.second); }) != 0;
  }

  bool write(Key key, auto action) {
    return map_.visit(key, [&](const auto& entry) { action(*entry.second); }) != 0;
  }

  bool erase(Key key, auto action) {
    const auto end = [&](const auto& entry) {
      action(*entry.second);
      return true;
    };
    return map_.erase_if(key, end) != 0;
  }

  void for_each_key(auto& visit) const {
    map_.cvisit_all([&](const auto& entry) { visit(entry.first); });
  }

 private:
  // A lock guards a group of fifteen slots, so room to spare keeps threads off each other's locks.
  boost::concurrent_flat_map<Key, Record*, MixedHash> map_{16384};
};

using BoostGraph = MapGraph<BoostMap>;

}  // namespace graphbench
