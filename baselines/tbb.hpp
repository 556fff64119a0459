#pragma once

#include <cstddef>

#include <oneapi/tbb/concurrent_hash_map.h>

#include "baselines/map_graph.hpp"
#include "baselines/robin_record.hpp"

namespace graphbench {

class TbbMap {
  using Key = wfgraph::Key;

  struct HashCompare {
    static std::size_t hash(Key key) { return MixedHash{}(key); }
    static bool equal(Key a, Key b) { return a == b; }
  };

  using Map = tbb::concurrent_hash_map<Key, RobinRecord*, HashCompare>;

 public:
  using Record = RobinRecord;

  explicit TbbMap(const wfgraph::Options& /*options*/) {}

  // This and `contains` wait for the element's lock, though the library would let them skip it:
  // they would then find a vertex whose edges `erase` has already ended.
  bool insert(Key key, RobinRecord* record) {
    Map::const_accessor entry;
    return map_.insert(entry, {key, record});
  }

  bool contains(Key key) const {
    return read(key, [](const RobinRecord& /*record*/) {});
  }

  bool read(Key key, auto action) const {
    Map::const_accessor entry;
    if (!map_.find(entry, key)) return false;
    action(*entry->second);
    return true;
  }

  bool write(Key key, auto action) {
    Map::accessor entry;
    if (!map_.find(entry, key)) return false;
    action(*entry->second);
    return true;
  }

  bool erase(Key key, auto action) {
    Map::accessor entry;
    if (!map_.find(entry, key)) return false;
    action(*entry->second);
    return map_.erase(entry);
  }

  void for_each_key(auto& visit) const {
    for (const auto& entry : map_) visit(entry.first);
  }

 private:
  Map map_{4096};  // Room to spare keeps chains short, and threads off each other's locks.
};

using TbbGraph = MapGraph<TbbMap>;

}  // namespace graphbench
