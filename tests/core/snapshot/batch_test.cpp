// Batches on a handle. `verify` checks them under the scheduler, and model.hpp on snapshots.
#include <atomic>
#include <iterator>
#include <ranges>
#include <stdexcept>
#include <utility>
#include <vector>

#include "tests/core/snapshot/model.hpp"

namespace graphbench::snapshots {
namespace {

using Pairs = std::vector<std::pair<Key, Key>>;

std::vector<bool> look_up(wfgraph::WfHash::Handle& g, const Pairs& pairs) {
  std::vector<bool> answers;
  g.contains_edges(pairs, std::back_inserter(answers));
  return answers;
}

TEST(LibraryBatchLookup, AgreesWithTheModelAtEveryLength) {
  for (const wfgraph::Tuning tuning : {wfgraph::Tuning{}, wfgraph::Tuning::eager()}) {
    wfgraph::WfHash graph({.tuning = tuning});
    auto g = graph.attach();
    const std::vector<Key> keys = keys_below(400);
    Model model;
    std::vector<Operation> history;
    Random random(1);
    std::ptrdiff_t hits = 0;
    for (std::size_t length = 0; length < 100; ++length) {
      Pairs pairs(length);
      std::vector<bool> expected;
      for (auto& [from, to] : pairs) {
        const Operation& earlier = history[random.below(history.size())];
        from = earlier.u;
        to = earlier.v;
        expected.push_back(has_edge(model, from, to));
      }
      ASSERT_EQ(look_up(g, pairs), expected) << length << " pairs";
      hits += std::ranges::count(expected, true);
      for (int step = 0; step < 100; ++step) {
        const Operation operation = history.emplace_back(random_update(random, keys));
        ASSERT_EQ(is_success(apply(g, operation)), update(model, operation));
      }
    }
    EXPECT_GT(hits, 100);
  }
}

// Few keys, so that pairs repeat within a group, and some of them are absent.
TEST(LibraryBatchUpdate, GivesTheResultsOfALoopAtEveryLength) {
  for (const wfgraph::Tuning tuning : {wfgraph::Tuning{}, wfgraph::Tuning::eager()}) {
    wfgraph::WfHash batched({.tuning = tuning});
    wfgraph::WfHash looped;
    auto g = batched.attach();
    auto twin = looped.attach();
    Random random(1);
    const auto any_key = [&] { return static_cast<Key>(random.below(12)); };
    for (std::size_t length = 0; length < 200; ++length) {
      const Operation toggle{random.one_in(4) ? OpKind::remove_vertex : OpKind::add_vertex,
                             any_key()};
      ASSERT_EQ(apply(g, toggle), apply(twin, toggle));
      const bool adds = length % 2 == 0;
      Pairs pairs(length / 2);
      std::vector<wfgraph::EdgeResult> expected;
      for (auto& [from, to] : pairs) {
        from = any_key();
        to = any_key();
        expected.push_back(adds ? twin.add_edge(from, to) : twin.remove_edge(from, to));
      }
      std::vector<wfgraph::EdgeResult> results(pairs.size());
      ASSERT_EQ(adds ? g.add_edges(pairs, results.begin()) : g.remove_edges(pairs, results.begin()),
                results.end());
      ASSERT_EQ(results, expected) << pairs.size() << " pairs";
    }
    batched.audit();
  }
}

TEST(LibraryBatchUpdate, OfThreadsThatAddTheSameEdgesOneSucceeds) {
  constexpr Key end = 300;
  wfgraph::WfHash graph;
  Pairs pairs;
  for (Key key = 0; key < end; ++key) graph.attach().add_vertex(key);
  for (Key index = 0; index < 10 * end; ++index) pairs.emplace_back(index % 10, index / 10);
  for (int round = 0; round < 2 * effort; ++round) {
    std::atomic<std::ptrdiff_t> successes = 0;
    in_parallel(4, [&](unsigned /*thread*/) {
      auto g = graph.attach();
      std::vector<wfgraph::EdgeResult> results(pairs.size());
      round % 2 == 0 ? g.add_edges(pairs, results.begin()) : g.remove_edges(pairs, results.begin());
      successes +=
          std::ranges::count_if(results, [](auto one) { return is_success(to_result(one)); });
    });
    ASSERT_EQ(successes, std::ssize(pairs));
  }
  graph.audit();
}

TEST(LibraryBatchLookup, ItsIteratorsMayUseTheHandleOrThrow) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  const auto add_loop = [&](Key key) {
    if (key == 100) throw std::runtime_error("no more");
    g.add_vertex(key);
    g.add_edge(key, key);
    return std::pair(key, key);
  };
  std::vector<char> answers(101);
  const auto loops_below = [&](Key end) {
    return std::views::transform(keys_below(end), add_loop);
  };
  EXPECT_EQ(g.contains_edges(loops_below(100), answers.begin()), answers.begin() + 100);
  EXPECT_EQ(std::ranges::count(answers, 1), 100);
  EXPECT_THROW(g.contains_edges(loops_below(101), answers.begin()), std::runtime_error);
  EXPECT_THAT(look_up(g, {{99, 99}, {100, 100}}), testing::ElementsAre(true, false));
}

// Key 0 keeps its edges to even keys, while odd ones come and go and its leaves are rebuilt.
TEST(LibraryBatchLookup, FindsTheEdgesThatStayWhileOthersChange) {
  constexpr Key end = 200;
  wfgraph::WfHash graph({.tuning = wfgraph::Tuning::eager()});
  Pairs pairs;
  std::vector<bool> expected;
  for (Key key = 0; key < end; key += 2) {
    graph.attach().add_vertex(key);
    graph.attach().add_edge(0, key);
    pairs.insert(pairs.end(), {{0, key}, {key + 1, 0}});
    expected.insert(expected.end(), {true, false});
  }
  in_parallel(4, [&](unsigned thread) {
    auto g = graph.attach();
    Random random(thread);
    for (int round = 0; round < 20 * effort && !HasFailure(); ++round) {
      for (int step = 0; step < 50; ++step) {
        const auto odd = static_cast<Key>(random.below(end) | 1);
        g.add_vertex(odd) ? void(g.add_edge(0, odd)) : void(g.remove_vertex(odd));
      }
      EXPECT_EQ(look_up(g, pairs), expected);
    }
  });
  graph.audit();
}

}  // namespace
}  // namespace graphbench::snapshots
