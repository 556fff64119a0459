// WFGraph's updates: announce, help every older operation, and read the result (Figures 3 to 6).
#pragma once

#include <cstdint>
#include <type_traits>

#include "baselines/printed/locate.hpp"

namespace graphbench::printed {

using wfgraph::EdgeResult;

template <class Sync>
class SlowPath {
  using Record = ThreadRecord<Sync>;
  using Request = Descriptor<Sync>;

 public:
  SlowPath(Store<Sync>& store, Record& self) : store_(store), self_(self) {}

  /// WFAddV, Figure 3, lines 25-37.
  bool add_vertex(Key key) {
    return perform({next_phase(), OpType::add_vertex, self_.new_vertex(key)});
  }

  /// WFRemV, Figure 3, lines 38-50. The new node only carries the key.
  bool remove_vertex(Key key) {
    auto* node = self_.requests.template create<VNode<Sync>>(key);
    return perform({next_phase(), OpType::remove_vertex, node});
  }

  /// WFAddE, Figure 3, lines 64-80. Line 78 takes any failure to mean that the edge is there.
  EdgeResult add_edge(Key source, Key target) {
    const std::uint64_t phase = next_phase();
    const auto ends = locate_endpoints(store_.head, source, target);
    if (!ends || ends->is_either_marked()) return EdgeResult::vertex_missing;
    auto* node = self_.new_edge(target);
    return perform({phase, OpType::add_edge, nullptr, node, ends->source, ends->target})
               ? EdgeResult::added
               : EdgeResult::already_present;
  }

  /// WFRemE, Figure 3, lines 81-97. The new node only carries the key.
  EdgeResult remove_edge(Key source, Key target) {
    const std::uint64_t phase = next_phase();
    const auto ends = locate_endpoints(store_.head, source, target);
    if (!ends || ends->is_either_marked()) return EdgeResult::vertex_missing;
    auto* node = self_.requests.template create<ENode<Sync>>(target);
    return perform({phase, OpType::remove_edge, nullptr, node, ends->source, ends->target})
               ? EdgeResult::removed
               : EdgeResult::edge_missing;
  }

  /// HelpGphDS, Figure 3, lines 5-24. Lookups are never announced in the -woh variants.
  void help_up_to(std::uint64_t phase) {
    for (Record& owner : store_.threads) {
      const Request& seen = *owner.state.load();
      if (seen.phase > phase || seen.type >= OpType::success) continue;
      if (&owner != &self_) ++self_.counters.helped;
      help(owner, seen);
    }
  }

 private:
  /// MaxPhase, Figure 3, lines 1-4.
  std::uint64_t next_phase() { return store_.max_phase.fetch_add(1) + 1; }

  /// The end of each operation above, as in lines 29-36.
  bool perform(const Request& request) {
    ++self_.counters.slow_path;
    self_.state.store(self_.requests.template create<Request>(request));
    help_up_to(request.phase);
    return self_.state.load()->type == OpType::success;
  }

  /// The loop that opens all four helping procedures, as in lines 133-137. The functions below are
  /// one turn of each, and return true where the procedure returns.
  void help(Record& owner, const Request& seen) {
    for (bool is_done = false; !is_done;) {
      const Request& op = *owner.state.load();
      if (op.type != seen.type || op.phase != seen.phase) return;
      switch (op.type) {
        case OpType::add_vertex: is_done = help_add_vertex(owner, op); break;
        case OpType::remove_vertex: is_done = help_remove_vertex(owner, op); break;
        case OpType::add_edge: is_done = help_add_edge(owner, op); break;
        default: is_done = help_remove_edge(owner, op);
      }
    }
  }

  /// HelpAddV, Figure 4, lines 132-169.
  bool help_add_vertex(Record& owner, const Request& op) {
    VNode<Sync>* old_next = op.vertex->successor();
    return insert(owner, op, op.vertex, old_next,
                  locate_vertex(store_.head, op.vertex->key, self_));
  }

  /// HelpRemV, Figure 5, lines 170-197.
  bool help_remove_vertex(Record& owner, const Request& op) {
    return remove(owner, op, op.vertex->key, locate_vertex(store_.head, op.vertex->key, self_));
  }

  /// HelpAddE, Figure 5, lines 205-248.
  bool help_add_edge(Record& owner, const Request& op) {
    if (fail_if_endpoint_marked(owner, op)) return true;
    ENode<Sync>* old_next = op.edge->successor();
    return insert(owner, op, op.edge, old_next, locate_edge(*op.source, op.edge->key, self_));
  }

  /// HelpRemE, Figure 6, lines 249-281.
  bool help_remove_edge(Record& owner, const Request& op) {
    if (fail_if_endpoint_marked(owner, op)) return true;
    return remove(owner, op, op.edge->key, locate_edge(*op.source, op.edge->key, self_));
  }

  /// Lines 211-215 of HelpAddE, and 255-259 of HelpRemE.
  bool fail_if_endpoint_marked(Record& owner, const Request& op) {
    if (!op.source->is_marked() && !op.target->is_marked()) return false;
    report(owner, op, OpType::failure);
    return true;
  }

  /// Lines 141-167 of HelpAddV, and 219-246 of HelpAddE.
  template <class Node>
  bool insert(Record& owner, const Request& op, Node* node, Node* old_next, Window<Node> window) {
    const auto [pred, curr] = window;
    if (curr->key == node->key) {
      // Lines 142 and 220 test the mark of `curr`; the text's reason holds for the new node's.
      const bool was_inserted = curr == node || node->is_marked();
      return report(owner, op, was_inserted ? OpType::success : OpType::failure);
    }
    if (node->is_marked() && report(owner, op, OpType::success)) return true;
    self_.counted(node->next.replace(old_next, curr));
    if (!self_.counted(pred->next.replace(curr, node))) return false;
    if constexpr (std::is_same_v<Node, ENode<Sync>>) node->target.store(op.target);  // 240
    return report(owner, op, OpType::success);
  }

  /// Lines 178-195 of HelpRemV, and 262-279 of HelpRemE. A failed unlink starts the procedure
  /// again, although the node is by then removed.
  template <class Node>
  bool remove(Record& owner, const Request& op, Key key, Window<Node> window) {
    const auto [pred, curr] = window;
    Node* next = curr->successor();
    if (curr->key != key) return report(owner, op, OpType::failure);
    if (!self_.counted(curr->next.mark(next))) return false;
    if (!self_.counted(pred->next.replace(curr, next))) return false;
    return report(owner, op, OpType::success);
  }

  /// CAS(state[tid], op, new ODA(phase, result)).
  bool report(Record& owner, const Request& op, OpType result) {
    const Request* expected = &op;
    const Request* finished = self_.requests.template create<Request>(op.phase, result);
    return self_.counted(owner.state.compare_exchange_strong(expected, finished));
  }

  Store<Sync>& store_;
  Record& self_;
};

}  // namespace graphbench::printed
