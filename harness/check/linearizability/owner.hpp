// One thread's part of a large case.
//
// Each thread owns some keys, and the edges among them and to and from a few lasting hubs. Nobody
// else changes those, so it knows every answer about them without a search for an order. The
// threads still meet everywhere inside the graph: in its lists and leaves, its pools and its eras.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "harness/check/linearizability/action.hpp"
#include "harness/check/linearizability/history.hpp"
#include "harness/graph/any_graph.hpp"
#include "workloads/random.hpp"

namespace graphbench {

struct Estate {
  std::vector<Key> hubs;
  std::vector<Key> keys;
  std::size_t most_snapshots = 0;  // Held at once.
  bool may_lack_memory = false;
};

class Owner {
 public:
  /// `handle` is used by this thread alone, which at times exchanges it for a new one.
  Owner(Estate estate, AnyGraph& graph, std::unique_ptr<AnyHandle>& handle, Random random);

  /// Grows and shrinks its part of the graph by turns, until it has made `actions` or `stop` is
  /// set. Throws std::logic_error at a wrong answer.
  void play(std::uint64_t actions, const std::atomic<bool>& stop);

  /// Checks all of its part once more, and releases its snapshots.
  void finish();

 private:
  /// Its part of a graph.
  struct Holdings {
    std::set<Key> vertices;
    std::map<std::pair<Key, Key>, Value> edges;
    std::set<std::pair<Key, Key>> reversed;  // The same edges, by their targets.

    /// The keys that the traversal visits.
    std::vector<Key> under(const Action& traversal) const;
  };

  struct Held {
    std::unique_ptr<AnySnapshot> snapshot;
    Holdings owed;
  };

  bool owns(Key key) const { return owned_.contains(key); }
  Key any_key() { return estate_.keys[random_.below(estate_.keys.size())]; }
  Key any_source();
  std::pair<Key, Key> any_pair(bool prefers_an_edge);

  Action on_an_edge(OpKind kind, bool prefers_an_edge, bool is_in_a_batch);
  Script traversals_at(Key key) const;

  void act(OpKind favourite);
  void operate(const Action& action);
  void update_in_a_batch(OpKind kind);
  void expect(const Action& action, const Reply& reply);
  Reply apply_to_model(const Action& action);
  void set_edge(Key from, Key to, std::optional<Value> value);
  void look_up_a_batch();
  void traverse(const Action& traversal);
  void traverse_at(Key key);
  void use_a_snapshot();
  void check_snapshot(const Held& held);
  void expect_own(const char* whose, const Event& traversal, const Holdings& owed) const;

  Estate estate_;
  std::set<Key> owned_;
  AnyGraph& graph_;
  Extras extras_;
  std::unique_ptr<AnyHandle>& handle_;
  Random random_;
  Holdings model_;
  std::deque<Held> held_;
};

}  // namespace graphbench
