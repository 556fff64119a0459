// Times the loading, looking up and removing of an R-MAT graph's edges, for rivals that take turns.
// It prints one JSON object, in edges a second, from which scripts/dev/ratios works out ratios.
//
// Usage: edge_rates SCALE THREADS SEED RIVAL...
// A rival is an implementation, or IMPL:batches for one that is given many edges in each call.
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <future>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/registry/registry.hpp"
#include "harness/system/huge_pages.hpp"
#include "harness/system/stopwatch.hpp"
#include "harness/system/topology.hpp"
#include "workloads/random.hpp"
#include "workloads/rmat.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

using Pair = std::pair<Key, Key>;

// A turn is long enough to win back the caches from the other rivals, and short enough for the
// machine's drift to reach all alike.
constexpr std::size_t edges_per_turn = 1 << 19;
constexpr std::size_t edges_per_call = 1 << 8;

class Rival {
 public:
  Rival(std::string_view name, unsigned threads, Key vertices)
      : name_(name), takes_batches_(name.ends_with(batches)) {
    const Implementation* found =
        find_implementation(name.substr(0, name.size() - (takes_batches_ ? batches.size() : 0)));
    if (found == nullptr || found->make == nullptr || !found->is_graph()) {
      throw std::invalid_argument(fmt::format("this build has no graph '{}'", name));
    }
    if (found->is_sequential && threads > 1) {
      throw std::invalid_argument(fmt::format("'{}' is for one thread only", name));
    }
    graph_ = found->make({.max_threads = threads});
    while (handles_.size() < threads) handles_.push_back(graph_->attach());
    for (Key key = 0; key < vertices; ++key) handles_[0]->apply({OpKind::add_vertex, key});
  }

  const std::string& name() const { return name_; }
  std::size_t reserved_bytes() const { return graph_->reserved_bytes(); }

  /// Returns how many succeeded.
  std::size_t perform(unsigned thread, OpKind kind, std::span<const Pair> pairs) {
    AnyHandle& handle = *handles_[thread];
    std::ptrdiff_t successes = 0;
    if (!takes_batches_) {
      std::vector<Operation> operations;
      operations.reserve(pairs.size());
      for (const auto& [from, to] : pairs) operations.push_back({kind, from, to});
      return handle.apply_each(operations);
    }
    if (is_lookup(kind)) {
      successes = std::ranges::count(handle.contains_edges(pairs), true);
    } else {
      std::vector<wfgraph::EdgeResult> results;
      results.reserve(pairs.size());
      handle.update_edges(kind, pairs, results);
      successes =
          std::ranges::count_if(results, [](auto one) { return is_success(to_result(one)); });
    }
    return static_cast<std::size_t>(successes);
  }

  std::map<std::string, double> figures;

 private:
  static constexpr std::string_view batches = ":batches";

  std::string name_;
  bool takes_batches_;
  std::unique_ptr<AnyGraph> graph_;
  std::vector<std::unique_ptr<AnyHandle>> handles_;
};

class Contest {
 public:
  Contest(std::span<Rival> rivals, unsigned threads)
      : rivals_(rivals), cpus_(assign_cpus(topology_.allowed_cpus(), PinPolicy::cores, threads)) {}

  /// Every operation must succeed, or none.
  void time(const std::string& phase, OpKind kind, std::span<const Pair> pairs, bool succeeds) {
    std::vector<double> seconds(rivals_.size());
    for (std::size_t done = 0; done < pairs.size(); done += edges_per_turn, ++rounds_) {
      const auto turn = pairs.subspan(done, std::min(edges_per_turn, pairs.size() - done));
      for (std::size_t place = 0; place < rivals_.size(); ++place) {
        // In a circle that changes direction, so that no rival has two turns running.
        const std::size_t rival = rounds_ % 2 == 0 || place == 0 ? place : rivals_.size() - place;
        const Stopwatch stopwatch;
        const std::size_t successes = take_turn(rivals_[rival], kind, turn);
        seconds[rival] += stopwatch.seconds();
        if (successes != (succeeds ? turn.size() : 0)) {
          throw std::logic_error(
              fmt::format("{}: wrong answers in {}", rivals_[rival].name(), phase));
        }
      }
    }
    for (std::size_t rival = 0; rival < rivals_.size(); ++rival) {
      rivals_[rival].figures[phase] = static_cast<double>(pairs.size()) / seconds[rival];
    }
  }

 private:
  std::size_t take_turn(Rival& rival, OpKind kind, std::span<const Pair> pairs) const {
    std::atomic<std::size_t> next = 0;
    const auto work = [&](unsigned thread) {
      topology_.pin_this_thread(cpus_[thread]);
      std::size_t successes = 0;
      for (std::size_t first = 0; (first = next.fetch_add(edges_per_call)) < pairs.size();) {
        const std::size_t count = std::min(edges_per_call, pairs.size() - first);
        successes += rival.perform(thread, kind, pairs.subspan(first, count));
      }
      return successes;
    };
    std::vector<std::future<std::size_t>> workers;
    workers.reserve(cpus_.size());
    for (unsigned thread = 0; thread < cpus_.size(); ++thread) {
      workers.push_back(std::async(std::launch::async, work, thread));
    }
    std::size_t successes = 0;
    for (auto& worker : workers) successes += worker.get();
    return successes;
  }

  std::span<Rival> rivals_;
  Topology topology_;
  std::vector<unsigned> cpus_;
  std::size_t rounds_ = 0;
};

/// Pairs that are no edges, though their ends are drawn like those of edges.
std::vector<Pair> absent_pairs(const InitialGraph& graph, Random& random) {
  std::vector<Arc> drawn = graph.edges;
  random.shuffle(drawn);
  for (std::size_t index = 0; index < drawn.size(); ++index) {
    drawn[index].source = graph.edges[index].source;
  }
  std::vector<Pair> pairs;
  for (const Arc arc : drawn) {
    if (!std::ranges::binary_search(graph.edges, arc)) pairs.emplace_back(arc.source, arc.target);
  }
  random.shuffle(pairs);
  return pairs;
}

void measure(unsigned scale, unsigned threads, std::uint64_t seed, std::span<char*> names) {
  const InitialGraph graph = rmat_graph(scale, 16, seed);
  std::vector<Rival> rivals;
  for (const char* name : names) rivals.emplace_back(name, threads, graph.vertices);
  std::vector<Pair> edges;
  edges.reserve(graph.edges.size());
  for (const Arc arc : graph.edges) edges.emplace_back(arc.source, arc.target);

  Random random(seed);
  Contest contest(rivals, threads);
  random.shuffle(edges);
  contest.time("insert", OpKind::add_edge, edges, true);
  for (Rival& rival : rivals) {
    if (const auto bytes = static_cast<double>(rival.reserved_bytes()); bytes != 0) {
      rival.figures["bytes_an_edge"] = bytes / static_cast<double>(edges.size());
    }
  }
  random.shuffle(edges);
  contest.time("look_up", OpKind::contains_edge, edges, true);
  contest.time("miss", OpKind::contains_edge, absent_pairs(graph, random), false);
  random.shuffle(edges);
  contest.time("remove", OpKind::remove_edge, edges, true);

  std::vector<std::string> members;
  for (const Rival& rival : rivals) {
    std::vector<std::string> figures;
    figures.reserve(rival.figures.size());
    for (const auto& [name, value] : rival.figures) {
      figures.push_back(fmt::format(R"("{}": {:.6g})", name, value));
    }
    members.push_back(fmt::format(R"("{}": {{{}}})", rival.name(), fmt::join(figures, ", ")));
  }
  fmt::print("{{{}}}\n", fmt::join(members, ", "));
}

}  // namespace
}  // namespace graphbench

int main(int argc, char** argv) try {
  using namespace graphbench;
  const auto number = [&](int index) {
    return argc > 4 ? to_number<unsigned>(argv[index]).value_or(0) : 0;
  };
  if (number(1) < 8 || number(1) > max_rmat_scale || number(2) == 0 || number(3) == 0) {
    throw std::invalid_argument(fmt::format(
        "usage: edge_rates SCALE THREADS SEED IMPL[:batches]..., with a scale from 8 to {}, and "
        "the other numbers from 1",
        max_rmat_scale));
  }
  if (pass_on_huge_pages_for_malloc()) execv("/proc/self/exe", argv);
  measure(number(1), number(2), number(3), std::span(argv + 4, argv + argc));
} catch (const std::exception& error) {
  std::fprintf(stderr, "edge_rates: %s\n", error.what());
  return 2;
}
