// A linearizable graph on a locking hash map of vertices, each with a flat map of its edges.
//
// No operation holds two of the map's locks. An edge update notes its target, then locks its source
// and checks that the target still lives; should the target go before it is done, it is ordered
// just before that removal. A lookup takes one lock, shared if the map has such.
#pragma once

#include <vector>

#include <wfgraph/options.hpp>
#include <wfgraph/types.hpp>

#include "baselines/vertex_records.hpp"

namespace graphbench {

/// `Map` holds pointers to records. Its `read`, `write` and `erase` call back under the key's lock,
/// and return whether the key was there.
template <class Map>
class MapGraph {
  using EdgeResult = wfgraph::EdgeResult;
  using Key = wfgraph::Key;
  using Ref = VertexRecord::Ref;

 public:
  class Handle {
   public:
    explicit Handle(MapGraph& graph) : map_(graph.map_), supply_(graph.supply_) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { supply_.take_back(spares_, spares_.size()); }

    bool add_vertex(Key key) {
      if (spares_.empty()) supply_.refill(spares_);
      if (!map_.insert(key, spares_.back())) return false;
      spares_.pop_back();
      return true;
    }

    bool remove_vertex(Key key) {
      const bool was_present = map_.erase(key, [&](VertexRecord& record) {
        spares_.push_back(&record);
        record.end_life();
      });
      if (!was_present) return false;
      spares_.back()->clear();
      if (spares_.size() > 2 * RecordSupply::batch) supply_.take_back(spares_, RecordSupply::batch);
      return true;
    }

    bool contains_vertex(Key key) { return map_.contains(key); }

    EdgeResult add_edge(Key from, Key to) {
      return update_edge(from, to, [&](VertexRecord& source, Ref target) {
        auto [edge, is_new] = source.edges.try_emplace(to, target);
        if (!is_new && edge->second == target) return EdgeResult::already_present;
        edge.value() = target;
        source.purge_if_due();
        return EdgeResult::added;
      });
    }

    EdgeResult remove_edge(Key from, Key to) {
      return update_edge(from, to, [&](VertexRecord& source, Ref target) {
        const auto edge = source.edges.find(to);
        if (edge == source.edges.end()) return EdgeResult::edge_missing;
        const bool was_present = edge->second == target;
        source.edges.erase(to);
        return was_present ? EdgeResult::removed : EdgeResult::edge_missing;
      });
    }

    bool contains_edge(Key from, Key to) {
      bool is_present = false;
      map_.read(from, [&](const VertexRecord& source) {
        const auto edge = source.edges.find(to);
        is_present = edge != source.edges.end() && edge->second.is_live();
      });
      return is_present;
    }

    /// Not beside updates: neither library can iterate then without stopping them.
    template <class Visit>
    void for_each_vertex(Visit&& visit) {
      map_.for_each_key(visit);
    }

    template <class Visit>
    void for_each_neighbor(Key key, Visit&& visit) {
      map_.read(key, [&](const VertexRecord& source) {
        for (const auto& [neighbor, target] : source.edges) {
          if (target.is_live()) visit(neighbor);
        }
      });
    }

   private:
    template <class Action>
    EdgeResult update_edge(Key from, Key to, Action action) {
      EdgeResult result = EdgeResult::vertex_missing;
      Ref target;
      if (!map_.read(to, [&](const VertexRecord& record) { target = record.ref(); })) return result;
      map_.write(from, [&](VertexRecord& source) {
        if (target.is_live()) result = action(source, target);
      });
      return result;
    }

    Map& map_;
    RecordSupply& supply_;
    std::vector<VertexRecord*> spares_;
  };

  explicit MapGraph(const wfgraph::Options& options) : map_(options) {}

  Handle attach() { return Handle(*this); }

 private:
  RecordSupply supply_;
  Map map_;
};

}  // namespace graphbench
