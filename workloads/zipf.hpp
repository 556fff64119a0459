#pragma once

#include <cstdint>
#include <vector>

#include "workloads/random.hpp"

namespace graphbench {

/// Zipf's distribution over [0, size), its ranks shuffled. Walker's alias method makes a draw cost
/// one table entry.
class ZipfTable {
 public:
  ZipfTable() = default;
  ZipfTable(std::uint32_t size, double exponent, Random& random);

  std::uint32_t draw(Random& random) const {
    const std::uint64_t bits = random.next();
    const auto value = static_cast<std::uint32_t>(Random::scale(bits, columns_.size()));
    const Column column = columns_[value];
    return static_cast<std::uint32_t>(bits) < column.keep_below ? value : column.alias;
  }

 private:
  struct Column {
    std::uint32_t keep_below;
    std::uint32_t alias;
  };

  std::vector<Column> columns_;
};

}  // namespace graphbench
