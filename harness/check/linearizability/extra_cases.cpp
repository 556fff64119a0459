// Random cases for graphs that have values or in-edges.
#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "harness/check/linearizability/random_cases.hpp"

namespace graphbench {
namespace {

using Ends = std::pair<Key, Key>;

bool is_on_an_edge(const Action& action) {
  return action.verb == Verb::operate && is_edge_op(action.operation.kind);
}

class Embellisher {
 public:
  Embellisher(TestCase& test, Extras extras, Random& random)
      : test_(test), extras_(extras), random_(random), values_(2 + random.below(3)) {
    std::ranges::generate(values_, [&] { return random_value(random); });
  }

  void run() {
    // The other cases fill the table of one source. Turned round, they fill that of one target.
    if (extras_.in_edges && random_.one_in(3)) for_each_action(turn_round);
    for_each_action([&](const Action& action) {
      if (is_on_an_edge(action)) edges_.emplace_back(action.operation.u, action.operation.v);
    });
    if (edges_.empty()) return;
    if (test_.takes_snapshots() && random_.one_in(4)) add_paths();
    if (random_.one_in(3)) contend_for(any_of(edges_));
    if (extras_.in_edges) {
      // An in-edge that is missing for a few steps is seen only by a watcher.
      test_.is_watched = test_.is_watched || random_.one_in(3);
      for (Script& script : test_.threads) {
        for (Action& action : script) maybe_look_inwards(action);
      }
    }
    if (extras_.values) for_each_action([&](Action& action) { maybe_use_values(action); });
  }

 private:
  template <class T>
  T any_of(const std::vector<T>& items) {
    return items[random_.below(items.size())];
  }

  void for_each_action(auto visit) {
    std::ranges::for_each(test_.setup, visit);
    for (Script& script : test_.threads) std::ranges::for_each(script, visit);
  }

  static void turn_round(Action& action) {
    if (is_on_an_edge(action)) std::swap(action.operation.u, action.operation.v);
    if (action.verb == Verb::neighbors) action.verb = Verb::in_neighbors;
  }

  // So that a snapshot's searches have several hops to make.
  void add_paths() {
    std::vector<Key> keys;
    for (const Action& action : test_.setup) {
      if (action.verb == Verb::operate) keys.push_back(action.operation.u);
    }
    for (std::size_t left = keys.size(); left > 0; --left) {
      test_.setup.push_back({{OpKind::add_edge, any_of(keys), any_of(keys)}});
    }
  }

  // Most threads keep their traversals and snapshots, and spend their operations on this edge.
  // One thread's removal then often lowers its in-edge's count while another's addition raises it.
  void contend_for(Ends edge) {
    const auto [from, to] = edge;
    test_.setup.insert(test_.setup.end(),
                       {{{OpKind::add_vertex, from}}, {{OpKind::add_vertex, to}}});
    if (random_.one_in(2)) test_.setup.push_back(adding(edge));
    for (Script& script : test_.threads) {
      if (random_.one_in(5)) continue;
      const Script cycle = cycle_on(edge);
      std::size_t place = random_.below(cycle.size());
      for (Action& action : script) {
        if (action.verb == Verb::operate) action = cycle[place++ % cycle.size()];
      }
    }
  }

  Action adding(Ends edge) const {
    if (!extras_.values) return {{OpKind::add_edge, edge.first, edge.second}};
    return with_values(edge.first, edge.second, {ValueOp::add_edge, 0, values_[0]});
  }

  Script cycle_on(Ends edge) {
    const Action removing = {{OpKind::remove_edge, edge.first, edge.second}};
    const Action lookup = {{OpKind::contains_edge, edge.first, edge.second}};
    const auto use = [&](ValueOp op, Value expected, Value desired = 0) {
      return with_values(edge.first, edge.second, {op, expected, desired});
    };
    const Action forth = use(ValueOp::replace_edge, values_[0], values_[1]);
    const Action back = use(ValueOp::replace_edge, values_[1], values_[0]);
    switch (random_.below(extras_.values ? 8 : 4)) {
      case 0: return {lookup};
      case 1: return {adding(edge), lookup, removing};
      case 4:
      case 5: return {forth, back};
      case 6: return {adding(edge), use(ValueOp::remove_edge_if, values_[0])};
      case 7: return {adding(edge), forth, use(ValueOp::remove_edge_if, values_[1])};
      default: return {adding(edge), removing};
    }
  }

  void maybe_look_inwards(Action& action) {
    const auto [kind, u, v] = action.operation;
    if (action.verb == Verb::operate && kind == OpKind::contains_edge && random_.one_in(3)) {
      action = {{.u = v}, Verb::in_neighbors};
    } else if (traverses(action.verb) && random_.one_in(3)) {
      action = {{.u = any_of(edges_).second}, Verb::in_neighbors};
    }
  }

  void maybe_use_values(Action& action) {
    const auto [kind, u, v] = action.operation;
    if (action.verb == Verb::neighbors && !random_.one_in(4)) action.verb = Verb::out_edges;
    if (!is_on_an_edge(action)) return;
    if (kind == OpKind::contains_edge && random_.one_in(6)) {
      action = {{.u = u}, Verb::out_edges};
      return;
    }
    // Mostly the value that was last given to the edge is expected, or few updates would succeed.
    Value& latest = latest_[{u, v}];
    ValueUse& use = action.use;
    if (use.op == ValueOp::none) {
      use.op = refinement_of(kind);
      if (use.expects()) use.expected = random_.one_in(4) ? any_of(values_) : latest;
      if (use.writes()) use.desired = any_of(values_);
    }
    if (use.writes() || kind == OpKind::add_edge) latest = use.desired;
  }

  ValueOp refinement_of(OpKind kind) {
    if (kind == OpKind::remove_edge) {
      if (random_.one_in(2)) return ValueOp::none;
      return random_.one_in(2) ? ValueOp::replace_edge : ValueOp::remove_edge_if;
    }
    if (random_.one_in(4)) return ValueOp::none;
    return kind == OpKind::add_edge ? ValueOp::add_edge : ValueOp::edge_value;
  }

  TestCase& test_;
  Extras extras_;
  Random& random_;
  std::vector<Value> values_;
  std::vector<Ends> edges_;  // Once for each operation, so the busiest is drawn most often.
  std::map<Ends, Value> latest_;
};

}  // namespace

Value random_value(Random& random) {
  constexpr Value ones = ~Value{0};
  constexpr std::array<Value, 10> awkward = {0, ones, 1,         2,         3,
                                             4, 7,    ones << 3, ones >> 1, ones << 63};
  if (random.one_in(8)) return random.next() >> 1;  // The scheduler's poison has the top bit.
  return awkward[random.below(awkward.size())];
}

void add_extras(TestCase& test, Extras extras, Random& random) {
  if (extras.any()) Embellisher(test, extras, random).run();
}

}  // namespace graphbench
