// A linearizable graph on a locking hash map of vertices, each with a flat map of its edges.
//
// No operation holds two of the map's locks. An edge update notes its target, then locks its source
// and checks that the target still lives; should the target go before it is done, it is ordered
// just before that removal. A lookup takes one lock, shared if the map has such.
#pragma once

#include <atomic>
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
  using Record = typename Map::Record;
  using Supply = RecordSupply<Record>;

 public:
  class Handle {
   public:
    explicit Handle(MapGraph& graph)
        : map_(graph.map_), supply_(graph.supply_), has_orphans_(graph.has_orphans_) {}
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
      const bool was_present = map_.erase(key, [&](Record& record) {
        spares_.push_back(&record);
        record.end_life();
      });
      if (!was_present) return false;
      if (!has_orphans_.load(std::memory_order_relaxed)) has_orphans_.store(true);
      spares_.back()->clear();
      if (spares_.back()->life().is_last()) spares_.pop_back();  // So that no life comes twice.
      if (spares_.size() > 2 * Supply::batch) supply_.take_back(spares_, Supply::batch);
      return true;
    }

    bool contains_vertex(Key key) { return map_.contains(key); }

    EdgeResult add_edge(Key from, Key to) {
      return update_edge(from, to, [&](Record& source, RecordLife target) {
        auto [edge, is_new] = source.edges.try_emplace(to, target);
        if (!is_new && edge->second == target) return EdgeResult::already_present;
        if (!is_new) source.edges.insert_or_assign(to, target);
        if (has_orphans_.load(std::memory_order_relaxed)) source.purge_if_due();
        return EdgeResult::added;
      });
    }

    EdgeResult remove_edge(Key from, Key to) {
      return update_edge(from, to, [&](Record& source, RecordLife target) {
        const auto edge = source.edges.find(to);
        if (edge == source.edges.end()) return EdgeResult::edge_missing;
        const bool was_present = edge->second == target;
        erase_at(source.edges, edge);
        return was_present ? EdgeResult::removed : EdgeResult::edge_missing;
      });
    }

    bool contains_edge(Key from, Key to) {
      bool is_present = false;
      map_.read(from, [&](const Record& source) {
        const auto edge = source.edges.find(to);
        is_present = edge != source.edges.end() && edge->second.is_live();
      });
      return is_present;
    }

    /// Not beside updates: not every library can iterate then without stopping them.
    template <class Visit>
    void for_each_vertex(Visit&& visit) {
      map_.for_each_key(visit);
    }

    template <class Visit>
    void for_each_neighbor(Key key, Visit&& visit) {
      map_.read(key, [&](const Record& source) {
        for (const auto& [neighbor, target] : source.edges) {
          if (target.is_live()) visit(neighbor);
        }
      });
    }

   private:
    template <class Action>
    EdgeResult update_edge(Key from, Key to, Action action) {
      EdgeResult result = EdgeResult::vertex_missing;
      RecordLife target;
      if (!map_.read(to, [&](const Record& record) { target = record.life(); })) return result;
      map_.write(from, [&](Record& source) {
        if (target.is_live()) result = action(source, target);
      });
      return result;
    }

    // A Robin Hood map's `erase(iterator)` would go on to look for the next element.
    static void erase_at(auto& edges, auto edge) {
      if constexpr (requires { edge.key(); }) {
        edges.erase(Key{edge.key()});
      } else {
        edges.erase(edge);
      }
    }

    Map& map_;
    Supply& supply_;
    std::atomic<bool>& has_orphans_;
    std::vector<Record*> spares_;
  };

  explicit MapGraph(const wfgraph::Options& options) : map_(options) {}

  Handle attach() { return Handle(*this); }

 private:
  Supply supply_;
  // Until a vertex has been removed, there is nothing to purge.
  alignas(RecordLife::line_bytes) std::atomic<bool> has_orphans_{false};
  alignas(RecordLife::line_bytes) Map map_;
};

}  // namespace graphbench
