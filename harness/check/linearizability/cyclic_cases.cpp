// Cases in which each thread goes round a short cycle, of updates that mostly succeed.
//
// A fault in reclamation needs a node to be made, replaced and freed between two steps of a thread,
// often twice over. A few random operations seldom do so much, since most of them change nothing.
#include <algorithm>

#include "harness/check/linearizability/random_cases.hpp"

namespace graphbench {
namespace {

constexpr Key cycle_keys = 6;

/// The keys on which the threads of a case meet.
struct Focus {
  Key source;
  Key target;
};

Script for_each_key(OpKind kind, Focus focus) {
  Script script;
  for (Key key = 1; key <= cycle_keys; ++key) {
    if (is_edge_op(kind)) {
      script.push_back({{kind, focus.source, key}});
    } else if (key != focus.source) {
      script.push_back({{kind, key}});
    }
  }
  return script;
}

Script joined(std::initializer_list<Script> parts) {
  Script script;
  for (const Script& part : parts) script.insert(script.end(), part.begin(), part.end());
  return script;
}

Script random_cycle(Focus focus, Random& random) {
  using enum OpKind;
  const auto [source, target] = focus;
  const Key other = random.one_in(2) ? target : 1 + static_cast<Key>(random.below(cycle_keys));
  const std::uint64_t draw = random.below(14);
  if (draw < 4) return {{{add_edge, source, other}}, {{remove_edge, source, other}}};
  if (draw < 6) return {{{add_vertex, other}}, {{remove_vertex, other}}};
  if (draw < 8) {
    const Key mortal = draw == 6 ? source : other;
    return {{{add_vertex, mortal}}, {{add_edge, source, other}}, {{remove_vertex, mortal}}};
  }
  if (draw < 11) return {{{contains_edge, source, other}}, {{contains_vertex, other}}};
  // The rest make tables split, and then merge or go with their vertex.
  const Script fan = for_each_key(add_edge, focus);
  if (draw == 11) return joined({fan, for_each_key(remove_edge, focus)});
  if (draw == 12) return joined({{{{add_vertex, source}}}, fan, {{{remove_vertex, source}}}});
  return joined({for_each_key(add_vertex, focus), for_each_key(remove_vertex, focus)});
}

/// An addition would free the last removal's node and at once reuse it, which hides a late read.
/// A second removal frees it and leaves it poisoned.
Script with_each_removal_twice(const Script& script) {
  Script longer;
  for (const Action& action : script) {
    const OpKind kind = action.operation.kind;
    longer.insert(longer.end(),
                  kind == OpKind::remove_vertex || kind == OpKind::remove_edge ? 2 : 1, action);
  }
  return longer;
}

/// The actions of both, each in its own order.
Script shuffled_together(Script first, const Script& second, Random& random) {
  std::size_t place = 0;
  for (const Action& action : second) {
    place += random.below(first.size() - place + 1);
    first.insert(first.begin() + static_cast<std::ptrdiff_t>(place++), action);
  }
  return first;
}

}  // namespace

TestCase cyclic_case(Random& random, unsigned threads, bool takes_snapshots) {
  constexpr std::size_t length = 24;
  TestCase test = random_settings(random);
  const Focus focus{1 + static_cast<Key>(random.below(2)), 2 + static_cast<Key>(random.below(2))};
  for (Key key = 1; key <= cycle_keys; ++key) {
    if (key <= 3 || random.one_in(2)) test.setup.push_back({{OpKind::add_vertex, key}});
  }
  test.threads.resize(threads);
  for (Script& script : test.threads) {
    Script cycle = random_cycle(focus, random);
    if (random.one_in(2)) cycle = shuffled_together(cycle, random_cycle(focus, random), random);
    if (random.one_in(3)) cycle = with_each_removal_twice(cycle);
    if (takes_snapshots && &script == &test.threads.back()) {
      if (random.one_in(2)) cycle.clear();
      cycle.insert(cycle.end(), {{.verb = Verb::hold}, {.verb = Verb::read}, {.verb = Verb::drop}});
    }
    const std::size_t start = random.below(cycle.size());
    while (script.size() < length) script.push_back(cycle[(start + script.size()) % cycle.size()]);
  }
  return test;
}

}  // namespace graphbench
