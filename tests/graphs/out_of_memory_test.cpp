#include <sys/resource.h>

#include <new>

#include "harness/system/isolation.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

// Adds and removes vertices and self-loops while the system refuses all memory.
std::string run_starved(AnyGraph& graph, AnyHandle& handle) {
  constexpr std::size_t keys = 2000;
  std::vector<int> states(keys);  // 0: absent, 1: a vertex, 2: a vertex with a loop.
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  const rlimit nothing{0, limit.rlim_max};
  setrlimit(RLIMIT_AS, &nothing);
  std::vector<std::unique_ptr<char[]>> ballast;
  try {
    for (;;) ballast.push_back(std::make_unique<char[]>(4096));
  } catch (const std::bad_alloc&) {
  }

  Random random(1);
  int refusals = 0;
  int wrong_answers = 0;
  for (int step = 0; step < 30'000; ++step) {
    if (step % 1000 == 0 && !ballast.empty()) ballast.pop_back();
    const auto key = static_cast<Key>(random.below(keys));
    int& state = states[static_cast<std::size_t>(key)];
    constexpr std::array next = {OpKind::add_vertex, OpKind::add_edge, OpKind::remove_vertex};
    try {
      if (!is_success(handle.apply({next[static_cast<std::size_t>(state)], key, key})))
        ++wrong_answers;
      state = (state + 1) % 3;
    } catch (const std::bad_alloc&) {
      ++refusals;
    }
  }
  setrlimit(RLIMIT_AS, &limit);
  graph.audit();
  if (refusals == 0) return "memory never ran out";
  return wrong_answers == 0 ? "fine" : "an operation that threw took effect";
}

using OutOfMemoryTest = GraphTest;

TEST_P(OutOfMemoryTest, AnOperationThatThrowsHasNoEffect) {
  for (const unsigned bag_size : {1U, 7U, 61U}) {
    const auto job = [&](Pulse& /*pulse*/) {
      const auto graph = make({.hash_seed = 1, .tuning = {.bag_size = bag_size}});
      return run_starved(*graph, *graph->attach());
    };
    EXPECT_EQ(run_isolated(job, 600).text, "fine");
  }
}

INSTANTIATE_TEST_SUITE_P(Schedulable, OutOfMemoryTest,
                         graphs_where(&Implementation::is_schedulable), graph_name);

}  // namespace
}  // namespace graphbench
