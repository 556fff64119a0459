#include "harness/sweep/plan.hpp"

namespace graphbench {

std::vector<Cell> Plan::cells() const {
  std::vector<Cell> own;
  std::size_t seen = 0;
  for (const KeyPolicy policy : keys) {
    for (const Mix& mix : mixes) {
      for (const unsigned count : threads) {
        for (const Implementation* implementation : implementations) {
          const bool is_sequential = implementation->is_sequential;
          if (is_sequential && count != threads.front()) continue;
          if (seen++ % shard.count + 1 != shard.index) continue;
          own.push_back({implementation, mix, policy, is_sequential ? 1 : count});
        }
      }
    }
  }
  return own;
}

double Plan::load_seconds(const Implementation& implementation) const {
  const double vertices = graph.vertices;
  const auto edges = static_cast<double>(graph.edges);
  if (implementation.family != Family::paper) return (vertices + edges) * 300e-9;

  // A hop slows down as the list outgrows each cache, and costs a lock in `hoh`.
  const double miss_ns = vertices < 2'000 ? 1.5 : vertices < 50'000 ? 4 : 12;
  const double hop_ns = miss_ns + (implementation.name == "hoh" ? 3 : 0);
  const double hops = vertices * vertices + edges * (2 * vertices / 3 + edges / vertices);
  return hops * hop_ns * 1e-9;
}

double Plan::run_seconds(const Cell& cell) const {
  return settings.duration + load_seconds(*cell.implementation);
}

}  // namespace graphbench
