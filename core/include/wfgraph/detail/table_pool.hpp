// One thread's free bucket tables, by size. Every bucket of a free table is zero.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "arena.hpp"
#include "depot.hpp"
#include "hashed_layout.hpp"

namespace wfgraph::detail {

template <class Sync>
class TablePool {
  using Table = BucketTable<Sync>;
  static constexpr std::size_t size_classes = Table::max_bits / growth_bits + 1;

 public:
  using Depots = std::array<Depot<Table, Sync>, size_classes>;

  TablePool(Depots& depots, Arena& arena) : arena_(arena) {
    for (unsigned size = 0; size < size_classes; ++size) {
      stashes_[size] = {depots[size], kept_bytes / Table::bytes(size * growth_bits)};
    }
  }

  Table* allocate(unsigned bits, Table* smaller) {
    Table* table = stashes_[bits / growth_bits].take();
    if (table == nullptr) {
      table = std::construct_at(
          static_cast<Table*>(arena_.allocate(Table::bytes(bits), alignof(Table))));
    }
    table->next = smaller;
    table->handed_out.store(0, std::memory_order_relaxed);  // Published by the CAS on its list.
    return table;
  }

  void give_back(Table* table, unsigned bits) { stashes_[bits / growth_bits].put(table); }

 private:
  static constexpr std::size_t kept_bytes = std::size_t{16} << 10;

  std::array<Stash<Table, Sync>, size_classes> stashes_;
  Arena& arena_;
};

/// Stands in for it in a layout without tables.
struct NoTablePool {
  struct Depots {};
  NoTablePool(Depots& /*depots*/, Arena& /*arena*/) {}
};

}  // namespace wfgraph::detail
