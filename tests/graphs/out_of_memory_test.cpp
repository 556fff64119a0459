#include <sys/resource.h>

#include <new>

#include "harness/system/isolation.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

/// Until it is ended, the system refuses all memory but what is released from here.
class MemoryExhaustion {
 public:
  MemoryExhaustion() {
    getrlimit(RLIMIT_AS, &limit_);
    const rlimit nothing{0, limit_.rlim_max};
    setrlimit(RLIMIT_AS, &nothing);
    try {
      for (;;) ballast_.push_back(std::make_unique<char[]>(4096));
    } catch (const std::bad_alloc&) {
    }
  }

  void release_a_page() {
    if (!ballast_.empty()) ballast_.pop_back();
  }

  void end() { setrlimit(RLIMIT_AS, &limit_); }

 private:
  rlimit limit_{};
  std::vector<std::unique_ptr<char[]>> ballast_;
};

// Adds and removes vertices and self-loops.
std::string run_starved(AnyGraph& graph, AnyHandle& handle) {
  constexpr std::size_t keys = 2000;
  std::vector<int> states(keys);  // 0: absent, 1: a vertex, 2: a vertex with a loop.
  MemoryExhaustion exhaustion;
  Random random(1);
  int refusals = 0;
  int wrong_answers = 0;
  for (int step = 0; step < 30'000; ++step) {
    if (step % 1000 == 0) exhaustion.release_a_page();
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
  exhaustion.end();
  graph.audit();
  if (refusals == 0) return "memory never ran out";
  return wrong_answers == 0 ? "fine" : "an operation that threw took effect";
}

using OutOfMemoryTest = GraphTest;

TEST_P(OutOfMemoryTest, AnOperationThatThrowsHasNoEffect) {
  for (const unsigned bag_size : {1U, 7U, 61U}) {
    const auto job = [&](Heartbeat& /*heartbeat*/) {
      const auto graph = make({.hash_seed = 1, .tuning = {.bag_size = bag_size}});
      return run_starved(*graph, *graph->attach());
    };
    EXPECT_EQ(run_isolated(job, 600).text, "fine");
  }
}

TEST_P(OutOfMemoryTest, RemovingMakesRoomAgain) {
  static constexpr Key keys = 300'000;
  const auto job = [&](Heartbeat& /*heartbeat*/) {
    const auto graph = make({.hash_seed = 1});
    const auto handle = graph->attach();
    Key filled = 0;
    const auto fill = [&] {
      for (filled = 0; filled < keys; ++filled) {
        handle->apply({OpKind::add_vertex, -filled});  // At the front of a sorted list.
        handle->apply({OpKind::add_edge, -filled, -filled});
      }
    };
    fill();
    MemoryExhaustion exhaustion;
    filled = 0;
    try {
      for (Key key = -keys; key < keys; ++key) handle->apply({OpKind::remove_vertex, key});
      fill();
    } catch (const std::bad_alloc&) {
    }
    exhaustion.end();
    return std::to_string(filled);
  };
  EXPECT_GT(std::stoll(run_isolated(job, 600).text), keys * 9 / 10);
}

INSTANTIATE_TEST_SUITE_P(Schedulable, OutOfMemoryTest,
                         graphs_where(&Implementation::is_schedulable), graph_name);

}  // namespace
}  // namespace graphbench
