#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "workloads/io/building/large_vector.hpp"

namespace graphbench::io {

// Sorts by a 64-bit key in linear time. Bits on which all keys agree cost no pass.
template <class Item, class KeyOf>
void radix_sort(std::vector<Item>& items, KeyOf key_of) {
  constexpr std::size_t buckets = 2048;  // Few enough for their cache lines to stay in L2.

  std::uint64_t unsorted_bits = 0;
  for (const Item& item : items) unsorted_bits |= key_of(item) ^ key_of(items.front());

  std::vector<Item> sorted = large_vector<Item>(items.size());
  while (unsorted_bits != 0) {
    const int shift = std::countr_zero(unsorted_bits);
    const auto bucket_of = [&](const Item& item) { return (key_of(item) >> shift) % buckets; };
    std::array<std::size_t, buckets> next{};
    for (const Item& item : items) ++next[bucket_of(item)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
    for (const Item& item : items) sorted[next[bucket_of(item)]++] = item;
    items.swap(sorted);
    unsorted_bits &= ~(std::uint64_t{buckets - 1} << shift);
  }
}

}  // namespace graphbench::io
