#include "harness/sweep/plan.hpp"

#include <fmt/format.h>

#include "workloads/random.hpp"

namespace graphbench {

std::string describe(const Cell& cell) {
  return fmt::format("{}, {} thread{}, {}, {}{}", cell.implementation->name, cell.threads,
                     cell.threads == 1 ? "" : "s", cell.mix.name, name_of(cell.keys),
                     cell.is_control ? ", control" : "");
}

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
          const unsigned used = is_sequential ? 1 : count;
          own.push_back({implementation, mix, policy, used});
          if (implementation == control) own.push_back({implementation, mix, policy, used, true});
        }
      }
    }
  }
  return own;
}

std::vector<Job> Plan::jobs() const {
  // A block is a series of cells that differ only in their implementation.
  const std::vector<Cell> all = cells();
  const auto share_block = [](const Cell& a, const Cell& b) {
    return a.keys == b.keys && a.mix == b.mix && a.threads == b.threads;
  };
  std::vector<std::vector<std::size_t>> blocks;
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    if (cell == 0 || !share_block(all[cell - 1], all[cell])) blocks.emplace_back();
    blocks.back().push_back(cell);
  }

  std::vector<Job> order;
  Random random(seed, ~std::uint64_t{3});  // A stream that no run draws from.
  for (unsigned run = 0; run < runs; ++run) {
    random.shuffle(blocks);
    for (auto& block : blocks) {
      random.shuffle(block);
      for (const std::size_t cell : block) order.push_back({cell, run});
    }
  }
  return order;
}

}  // namespace graphbench
