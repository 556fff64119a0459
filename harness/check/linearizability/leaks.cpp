#include "harness/check/linearizability/leaks.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include <wfgraph/detail/hash/table/block.hpp>
#include <wfgraph/detail/memory/bags.hpp>

namespace graphbench {
namespace {

// No case has this key.
constexpr Key absent_key = -0x5eed'5eed;

// Rounds of maintenance. A thread with little garbage collects once in a few hundred.
constexpr std::size_t most_rounds = 1 << 13;

// Stretches of that length. A sweep that only idle updates pay for takes a few to pass any case.
constexpr unsigned most_stretches = 32;

/// A node, with its bytes, that is neither in the graph nor freed.
using Stray = std::pair<const void*, std::size_t>;

std::optional<Stray> find_stray(AnyGraph& graph, std::size_t handles, std::size_t snapshots,
                                Ledger& ledger) {
  using namespace wfgraph::detail;
  // Each thread and each snapshot's slot keeps some empty bags, and a thread of WfHash one block.
  std::map<std::size_t, std::size_t> spares = {
      {Bag<wfgraph::NativeSync>::slot_bytes, spare_bags * (handles + snapshots)},
      {max_block_words * sizeof(Word), handles}};
  for (const auto& [node, bytes] : ledger.unreached_by([&] { graph.audit(); })) {
    if (spares[bytes]-- == 0) return Stray{node, bytes};
  }
  return std::nullopt;
}

}  // namespace

std::string find_leak(AnyGraph& graph, std::span<const std::unique_ptr<AnyHandle>> handles,
                      std::size_t snapshots, unsigned chore_period, Ledger& ledger) {
  if (ledger.has_refused_a_bag()) return "";
  ledger.set_scarcity({});
  std::optional<Stray> earlier;
  unsigned stretches = 0;
  for (std::size_t rounds = 2;; rounds = std::min(4 * rounds, most_rounds)) {
    // A snapshot's slot tries its garbage only when it is used again.
    std::vector<std::unique_ptr<AnySnapshot>> held(snapshots);
    for (auto& snapshot : held) snapshot = handles[0]->snapshot();
    held.clear();
    for (const auto& handle : handles) {
      for (std::size_t update = 0; update < rounds * chore_period; ++update) {
        handle->apply({OpKind::remove_vertex, absent_key});
      }
    }
    const std::optional<Stray> stray = find_stray(graph, handles.size(), snapshots, ledger);
    if (!stray) return "";
    // Those updates also sweep, and so make new garbage. A leak is the same node each time.
    if (rounds == most_rounds && (stray == earlier || ++stretches == most_stretches)) {
      return fmt::format("a node of {} bytes is neither in the graph nor freed", stray->second);
    }
    earlier = stray;
  }
}

}  // namespace graphbench
