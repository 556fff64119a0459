#include "harness/check/linearizability/random_cases.hpp"

#include <algorithm>
#include <array>

#include "harness/graph/graph_concept.hpp"

namespace graphbench {

TestCase random_settings(Random& random) {
  constexpr std::array failure_limits = {0U, 1U, wfgraph::Options{}.max_fail};
  TestCase test;
  test.max_fail = failure_limits[random.below(failure_limits.size())];
  test.tuning = random.one_in(8) ? CaseTuning::standard : static_cast<CaseTuning>(random.below(2));
  test.hash_seed = random.below(1000);
  return test;
}

TestCase random_case(Random& random, CaseSize size) {
  using enum OpKind;
  constexpr std::array kinds = {add_vertex,  add_vertex,    remove_vertex,  remove_vertex,
                                add_edge,    add_edge,      add_edge,       remove_edge,
                                remove_edge, contains_edge, contains_vertex};
  TestCase test = random_settings(random);

  // Enough keys, at times, to make a hashed graph split its leaves.
  std::vector<Key> keys = {1, 2, 3, 4, 5, 6};
  keys.resize(random.one_in(4) ? keys.size() : 2 + random.below(2));
  if (random.one_in(16)) {
    keys.front() = least_key;
    keys.back() = greatest_key;
  }
  const auto any_key = [&] { return keys[random.below(keys.size())]; };
  const Key source = any_key();
  const Key target = any_key();

  for (const Key key : keys) {
    if (!random.one_in(key == source || key == target ? 8 : 2)) {
      test.setup.push_back({{add_vertex, key}});
    }
  }
  for (const Key key : keys) {
    if (random.one_in(3)) test.setup.push_back({{add_edge, source, key}});
  }
  // A hashed graph treats a vertex differently once it has had an edge.
  if (random.one_in(4)) test.setup.push_back({{add_edge, target, target}});
  test.threads.resize(size.threads);
  for (Script& script : test.threads) {
    script.resize(1 + random.below(size.longest_script));
    for (Action& action : script) {
      auto& [kind, u, v] = action.operation;
      kind = kinds[random.below(kinds.size())];
      u = is_edge_op(kind) || random.one_in(2) ? source : target;
      if (random.one_in(4)) u = any_key();
      if (is_edge_op(kind)) v = random.one_in(4) ? any_key() : target;
    }
  }
  return test;
}

void add_library_features(TestCase& test, Random& random) {
  if (test.tuning == CaseTuning::eager && random.one_in(3)) test.tuning = CaseTuning::cramped;
  if (random.one_in(6)) test.refusal_odds = 4;
  test.is_batched = random.one_in(3);
  test.is_watched = random.one_in(test.takes_snapshots() ? 2 : 4);
  if (!random.one_in(3)) return;
  // In place of some lookups and edge updates, whose source the other threads are likely to change.
  for (Script& script : test.threads) {
    for (Action& action : script) {
      const auto [kind, u, v] = action.operation;
      if (action.verb != Verb::operate || !random.one_in(is_lookup(kind) ? 1 : 6)) continue;
      action =
          is_edge_op(kind) ? Action{{.u = u}, Verb::neighbors} : Action{.verb = Verb::vertices};
    }
  }
}

TestCase plain_random_case(Random& random, CaseSize size) {
  TestCase test = random_case(random, size);
  const auto confine = [](Script& script) {
    std::erase_if(script, [](const Action& action) {
      const auto [kind, u, v] = action.operation;
      return is_edge_op(kind) && u == v;
    });
    for (Action& action : script) {
      auto& [kind, u, v] = action.operation;
      // The other keys are 1 to 6, so this keeps their order.
      for (Key* key : {&u, &v}) *key = std::clamp<Key>(*key, 0, 7);
    }
  };
  confine(test.setup);
  std::ranges::for_each(test.threads, confine);
  return test;
}

}  // namespace graphbench
