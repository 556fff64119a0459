#include "harness/run/machine_speed.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <utility>
#include <vector>

#include "workloads/random.hpp"

namespace graphbench {
namespace {

// The median of five timings, since the first is cold and any may be interrupted.
template <class Step>
double seconds_for(Step step) {
  constexpr unsigned steps = 50'000;
  std::array<std::chrono::duration<double>, 5> times{};
  for (auto& time : times) {
    const auto start = std::chrono::steady_clock::now();
    for (unsigned done = 0; done < steps; ++done) step();
    time = std::chrono::steady_clock::now() - start;
  }
  std::ranges::sort(times);
  return times[times.size() / 2].count() / steps;
}

}  // namespace

double measure_hop_seconds(std::uint32_t nodes) {
  constexpr std::uint32_t most_nodes = 1 << 18;  // A longer list would take too long to build.
  struct alignas(16) Node {                      // The size of a graph's list node.
    const Node* volatile next;                   // Volatile, or the compiler would drop the walk.
  };

  // Sattolo's shuffle, which leaves the nodes in a single cycle.
  std::vector<Node> list(std::clamp<std::uint32_t>(nodes, 1, most_nodes));
  for (Node& node : list) node.next = &node;
  Random random(1);
  for (std::size_t i = list.size() - 1; i > 0; --i) std::swap(list[i], list[random.below(i)]);

  return seconds_for([node = &std::as_const(list).front()]() mutable { node = node->next; });
}

double measure_lock_seconds() {
  volatile std::atomic<bool> is_locked{false};
  return seconds_for([&] {
    bool expected = false;
    is_locked.compare_exchange_strong(expected, true);
    is_locked.store(false, std::memory_order_release);
  });
}

}  // namespace graphbench
