// Times questions whose cost should follow their answer, and not the size of the graph. It prints
// one JSON object, in microseconds, from which scripts/dev/ratios makes a table.
//
// Usage: question_times SEED
#include <algorithm>
#include <cstdio>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <wfgraph/wfgraph.hpp>

#include "harness/system/stopwatch.hpp"
#include "workloads/random.hpp"
#include "workloads/rmat.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

using wfgraph::Key;

/// The median time of `ask(index)`, which returns whether it got the right answer.
template <class Ask>
double median_microseconds(std::size_t count, Ask ask) {
  std::vector<double> times(count);
  for (std::size_t index = 0; index < count; ++index) {
    const Stopwatch stopwatch;
    if (!ask(index)) throw std::logic_error("wrong answer");
    times[index] = 1e6 * stopwatch.seconds();
  }
  std::ranges::sort(times);
  return times[count / 2];
}

template <class Graph>
std::string time_questions(const InitialGraph& initial, Random random) {
  Graph graph;
  auto g = graph.attach();
  // Besides the R-MAT graph there is a path -1 -> -2 -> -3, which nothing else reaches.
  for (Key key = -3; key < initial.vertices; ++key) g.add_vertex(key);
  g.add_edge(-1, -2);
  g.add_edge(-2, -3);
  for (const Arc arc : initial.edges) g.add_edge(arc.source, arc.target);
  const auto snapshot = g.snapshot();

  const auto any_arc = [&] { return initial.edges[random.below(initial.edges.size())]; };
  const auto arcs_from = [&](Key source) {
    return std::ranges::equal_range(initial.edges, source, {}, &Arc::source);
  };
  Key hub = 0;
  for (Key key = 0; key < initial.vertices; ++key) {
    if (arcs_from(key).size() > arcs_from(hub).size()) hub = key;
  }
  std::vector<Key> reached;  // By the hub.
  snapshot.breadth_first(hub, [&](Key key, std::size_t /*distance*/) { reached.push_back(key); });

  constexpr std::size_t many = 1001;
  std::vector<std::pair<Key, Key>> walks;  // Of two edges.
  std::vector<std::pair<Key, Key>> pairs;  // With a path between them.
  while (walks.size() < many) {
    const Arc first = any_arc();
    if (const auto next = arcs_from(first.target); !next.empty()) {
      walks.emplace_back(first.source,
                         next[static_cast<std::ptrdiff_t>(random.below(next.size()))].target);
    }
  }
  while (pairs.size() < 101) {
    const Key from = reached[random.below(reached.size())];
    const Key to = reached[random.below(reached.size())];
    if (snapshot.reachable(from, hub)) pairs.emplace_back(from, to);
  }

  std::map<std::string, double> times;
  const auto time_pairs = [&](const std::vector<std::pair<Key, Key>>& asked, bool answer = true) {
    return median_microseconds(asked.size(), [&](std::size_t index) {
      return snapshot.reachable(asked[index].first, asked[index].second) == answer;
    });
  };
  times["itself"] = time_pairs({many, {hub, hub}});
  times["two_hops"] = time_pairs({many, {-1, -3}});
  times["hub_to_neighbor"] = time_pairs({many, {hub, arcs_from(hub).back().target}});
  times["random_walk"] = time_pairs(walks);
  times["random_pair"] = time_pairs(pairs);
  times["no_path"] = time_pairs({9, {hub, -3}}, false);
  times["breadth_first"] = median_microseconds(9, [&](std::size_t /*index*/) {
    std::size_t visits = 0;
    snapshot.breadth_first(hub, [&](Key /*key*/, std::size_t /*distance*/) { ++visits; });
    return visits == reached.size();
  });
  times["first_neighbor"] = median_microseconds(many, [&](std::size_t /*index*/) {
    std::size_t visits = 0;
    g.for_each_neighbor(hub, [&](Key /*key*/) { return ++visits, wfgraph::Control::stop; });
    return visits == 1;
  });

  std::vector<std::string> members;
  members.reserve(times.size());
  for (const auto& [name, time] : times)
    members.push_back(fmt::format(R"("{}": {:.6g})", name, time));
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

void measure(std::uint64_t seed) {
  using Both = wfgraph::WfHashOf<void, wfgraph::Direction::both>;
  const InitialGraph small = rmat_graph(8, 20, seed);
  const InitialGraph large = rmat_graph(18, 20, seed);
  const std::string small_out = time_questions<wfgraph::WfHash>(small, Random(seed));
  const std::string large_out = time_questions<wfgraph::WfHash>(large, Random(seed));
  fmt::print(R"({{"small": {}, "large": {}, "large_both": {}}})"
             "\n",
             small_out, large_out, time_questions<Both>(large, Random(seed)));
}

}  // namespace
}  // namespace graphbench

int main(int argc, char** argv) try {
  const auto seed = argc == 2 ? graphbench::to_number<std::uint64_t>(argv[1]) : std::nullopt;
  if (!seed) throw std::invalid_argument("usage: question_times SEED");
  graphbench::measure(*seed);
} catch (const std::exception& error) {
  std::fprintf(stderr, "question_times: %s\n", error.what());
  return 2;
}
