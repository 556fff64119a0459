// Times WfHash on shapes that the driver's workloads do not make. It prints one JSON object, in
// nanoseconds an operation, from which scripts/dev/ratios works out ratios.
#include <cstdio>
#include <optional>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>
#include <wfgraph/wfgraph.hpp>

#include "harness/system/stopwatch.hpp"
#include "workloads/random.hpp"

namespace {

using graphbench::Random;
using wfgraph::Key;

constexpr Key million = 1'000'000;

/// `operation(index)` returns whether it got the right answer.
template <class Operation>
double nanoseconds_each(Key count, Operation operation) {
  const graphbench::Stopwatch stopwatch;
  for (Key index = 0; index < count; ++index) {
    if (!operation(index)) throw std::logic_error("wrong answer");
  }
  return 1e9 * stopwatch.seconds() / static_cast<double>(count);
}

// 4096 keys, in strides of 2^bits or, without `bits`, random.
double time_lookups(std::optional<int> bits) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  Random random(1);
  std::vector<Key> keys(4096);
  for (std::uint64_t index = 0; index < keys.size(); ++index) {
    keys[index] = static_cast<Key>(bits ? index << *bits : random.next());
    g.add_vertex(keys[index]);
  }
  return nanoseconds_each(million,
                          [&](Key) { return g.contains_vertex(keys[random.below(keys.size())]); });
}

struct StarTimes {
  double edge_operation;
  double removal;
};

// A million edges to a million vertices, out of `sources` vertices: the same memory either way.
StarTimes time_stars(Key sources) {
  wfgraph::WfHash graph;
  auto g = graph.attach();
  const auto source_of = [&](Key leaf) { return -1 - leaf % sources; };
  for (Key key = -sources; key < million; ++key) g.add_vertex(key);
  for (Key leaf = 0; leaf < million; ++leaf) g.add_edge(source_of(leaf), leaf);

  Random random(1);
  const double three_operations = nanoseconds_each(million / 4, [&](Key) {
    const auto leaf = static_cast<Key>(random.below(million));
    return g.remove_edge(source_of(leaf), leaf) == wfgraph::EdgeResult::removed &&
           g.add_edge(source_of(leaf), leaf) == wfgraph::EdgeResult::added &&
           g.contains_edge(source_of(leaf), leaf);
  });
  return {three_operations / 3, nanoseconds_each(1, [&](Key) { return g.remove_vertex(-1); })};
}

}  // namespace

int main() try {
  fmt::print(R"({{"random_keys": {})", time_lookups(std::nullopt));
  for (const int bits : {0, 8, 16, 24, 32, 40, 48}) {
    fmt::print(R"(, "stride_{}": {})", bits, time_lookups(bits));
  }
  const StarTimes spread = time_stars(10'000);
  const StarTimes hub = time_stars(1);
  fmt::print(R"(, "spread_edge": {}, "spread_removal": {}, "hub_edge": {}, "hub_removal": {}}})"
             "\n",
             spread.edge_operation, spread.removal, hub.edge_operation, hub.removal);
} catch (const std::exception& error) {
  std::fprintf(stderr, "hash_probes: %s\n", error.what());
  return 1;
}
