#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <vector>

namespace graphbench::io {

// A vector that asks for huge pages before its memory is first touched. Hash tables and radix sorts
// jump between pages, and would otherwise spend much of their time on TLB misses.
template <class Item>
std::vector<Item> large_vector(std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  std::vector<Item> items;
  items.reserve(size);
  void* start = items.data();
  std::size_t bytes = size * sizeof(Item);
  if (std::align(huge_page, huge_page, start, bytes) != nullptr) {
    ::madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);  // Only a hint; may fail.
  }
  items.resize(size);
  return items;
}

}  // namespace graphbench::io
