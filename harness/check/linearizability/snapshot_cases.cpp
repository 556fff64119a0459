// Random cases for graphs that have snapshots.
#include <algorithm>

#include "harness/check/linearizability/random_cases.hpp"

namespace graphbench {
namespace {

Action random_reading(Verb verb, Random& random) {
  if (random.one_in(3)) return {.verb = verb};
  return {.verb = verb, .interleaved = static_cast<Members>(random.below(member_group_count))};
}

/// At `earliest` or up to `reach` places later. Returns the place after it.
std::size_t insert_near(Script& script, std::size_t earliest, std::size_t reach,
                        const Action& action, Random& random) {
  const std::size_t place = earliest + random.below(std::min(reach, script.size() - earliest) + 1);
  script.insert(script.begin() + static_cast<std::ptrdiff_t>(place), action);
  return place + 1;
}

/// What follows a `hold` just before `place` of `script`. With no release, the read-out makes one.
void use_held_snapshot(TestCase& test, Script& script, std::size_t place, Random& random) {
  constexpr std::size_t reach = 16;
  if (random.one_in(2)) {
    place = insert_near(script, place, reach, random_reading(Verb::read, random), random);
  }
  if (!random.one_in(3)) {
    insert_near(script, place, reach, random_reading(Verb::release, random), random);
  }
  if (random.one_in(3)) {
    Script& any = test.threads[random.below(test.threads.size())];
    insert_near(any, 0, any.size(), random_reading(Verb::read, random), random);
  }
}

/// An update that succeeds on the graph of `crowded_case`, unless an endpoint goes first.
Operation toggling(const Operation& lookup, bool is_present) {
  using enum OpKind;
  const OpKind kind = is_edge_op(lookup.kind) ? (is_present ? remove_edge : add_edge)
                                              : (is_present ? remove_vertex : add_vertex);
  return {kind, lookup.u, lookup.v};
}

}  // namespace

void add_snapshots(TestCase& test, Random& random) {
  std::size_t actions = 0;
  for (const Script& script : test.threads) actions += script.size();
  const std::size_t most = std::min(2 + actions / 16, max_held_snapshots - 1);

  for (std::uint64_t left = 1 + random.below(most); left > 0; --left) {
    Script& script = test.threads[random.below(test.threads.size())];
    if (random.one_in(2)) {
      insert_near(script, 0, script.size(), random_reading(Verb::snapshot, random), random);
    } else {
      const std::size_t next = insert_near(script, 0, script.size(), {.verb = Verb::hold}, random);
      use_held_snapshot(test, script, next, random);
    }
  }
  if (random.one_in(4)) {
    insert_near(test.setup, test.setup.size() / 2, test.setup.size(), {.verb = Verb::hold}, random);
    use_held_snapshot(test, test.threads[random.below(test.threads.size())], 0, random);
  }
}

TestCase crowded_case(Random& random, unsigned threads) {
  using enum OpKind;
  TestCase test = random_settings(random);
  for (const Key key : {1, 2, 3}) test.setup.push_back({{add_vertex, key}});

  // Each thread updates one of these, and looks up those of the others.
  std::vector<Operation> items = {
      {contains_vertex, 3},  {contains_vertex, 4},  {contains_vertex, 5},  {contains_vertex, 6},
      {contains_edge, 1, 2}, {contains_edge, 1, 3}, {contains_edge, 2, 1}, {contains_edge, 3, 2}};
  random.shuffle(items);
  test.threads.resize(threads);
  for (unsigned thread = 0; thread < threads; ++thread) {
    const Operation& own = items[thread];
    const bool is_present = own == Operation{contains_vertex, 3} || random.one_in(2);
    if (is_present) test.setup.push_back({toggling(own, false)});

    Script& script = test.threads[thread];
    const bool is_taker = thread == 0;
    if (!is_taker || random.one_in(2)) script.push_back({toggling(own, is_present)});
    if (is_taker || random.one_in(8)) script.push_back({.verb = Verb::hold});
    for (std::uint64_t left = 1 + random.below(threads); left > 0; --left) {
      script.push_back({items[(thread + 1 + random.below(threads - 1)) % threads]});
    }
    // Undoing the update brings a word back to a value that a snapshot may have seen.
    if (random.one_in(3)) {
      insert_near(script, 1, script.size(), {toggling(own, !is_present)}, random);
    }
  }
  if (random.one_in(2)) test.threads[0].push_back(random_reading(Verb::release, random));
  return test;
}

}  // namespace graphbench
