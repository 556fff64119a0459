#include "harness/check/linearizability/leaks.hpp"

#include <map>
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

std::string describe_strays(AnyGraph& graph, std::size_t handles, std::size_t snapshots,
                            Ledger& ledger) {
  using namespace wfgraph::detail;
  // Each thread and each snapshot's slot keeps some empty bags, and a thread of WfHash one block.
  std::map<std::size_t, std::size_t> spares = {
      {Bag<wfgraph::NativeSync>::slot_bytes, spare_bags * (handles + snapshots)},
      {max_block_words * sizeof(Word), handles}};
  for (const auto& [node, bytes] : ledger.unreached_by([&] { graph.audit(); })) {
    if (spares[bytes]-- == 0) {
      return fmt::format("a node of {} bytes is neither in the graph nor freed", bytes);
    }
  }
  return "";
}

}  // namespace

std::string find_leak(AnyGraph& graph, std::span<const std::unique_ptr<AnyHandle>> handles,
                      std::size_t snapshots, unsigned chore_period, Ledger& ledger) {
  if (ledger.has_refused_a_bag()) return "";
  ledger.set_scarcity({});
  for (std::size_t rounds = 2;; rounds *= 4) {
    // A snapshot's slot tries its garbage only when it is used again.
    std::vector<std::unique_ptr<AnySnapshot>> held(snapshots);
    for (auto& snapshot : held) snapshot = handles[0]->snapshot();
    held.clear();
    for (const auto& handle : handles) {
      for (std::size_t update = 0; update < rounds * chore_period; ++update) {
        handle->apply({OpKind::remove_vertex, absent_key});
      }
    }
    std::string strays = describe_strays(graph, handles.size(), snapshots, ledger);
    if (strays.empty() || rounds >= most_rounds) return strays;
  }
}

}  // namespace graphbench
