#pragma once

#include <libcuckoo/cuckoohash_map.hh>

#include "baselines/map_graph.hpp"
#include "baselines/robin_record.hpp"

namespace graphbench {

class CuckooMap {
  using Key = wfgraph::Key;

 public:
  using Record = RobinRecord;

  // The library's default size gives the most locks that it allows, 65,536. With fewer, more keys
  // wait behind a thread that is preempted while it holds one. Checks make a graph for every
  // history, and their tuning asks for a small table, which is much quicker to make.
  explicit CuckooMap(const wfgraph::Options& options)
      : map_(options.tuning.first_table_bits < wfgraph::Tuning{}.first_table_bits
                 ? 16
                 : libcuckoo::DEFAULT_SIZE) {}

  bool insert(Key key, RobinRecord* record) { return map_.insert(key, record); }
  bool contains(Key key) const { return map_.contains(key); }

  bool read(Key key, auto action) const {
    return map_.find_fn(key, [&](const RobinRecord* record) { action(*record); });
  }

  bool write(Key key, auto action) {
    return map_.update_fn(key, [&](RobinRecord* record) { action(*record); });
  }

  bool erase(Key key, auto action) {
    return map_.erase_fn(key, [&](RobinRecord* record) {
      action(*record);
      return true;
    });
  }

  void for_each_key(auto& visit) {
    for (const auto& entry : map_.lock_table()) visit(entry.first);
  }

 private:
  libcuckoo::cuckoohash_map<Key, RobinRecord*, MixedHash> map_;
};

using CuckooGraph = MapGraph<CuckooMap>;

}  // namespace graphbench
