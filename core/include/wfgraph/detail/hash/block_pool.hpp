// One thread's free blocks, by size.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>

#include "../memory/arena.hpp"
#include "../memory/bag.hpp"
#include "../memory/depot.hpp"
#include "block.hpp"

namespace wfgraph::detail {

template <class Sync>
class BlockPool {
  using Atomic = typename Sync::template Atomic<Word>;

  // Takes the place of a free block's first word.
  struct Free {
    Free* next;
  };

  // A leaf with a status word has twice the lines.
  static constexpr std::size_t class_count = std::bit_width(2 * max_leaf_lines);

 public:
  using Depots = std::array<Depot<Free, Sync>, class_count>;

  BlockPool(Depots& depots, BagSupply<Sync>& bags, Arena& arena) : bags_(bags), arena_(arena) {
    for (std::size_t size = 0; size < class_count; ++size) {
      caches_[size] = {depots[size], kept_lines >> size};
    }
  }

  /// Memory for `shape`, with every word zero.
  BlockRef<Sync> allocate(BlockRef<Sync> shape) {
    const std::size_t lines = shape.block_lines();
    void* memory = cache_for(shape).take();
    if (memory == nullptr) {
      bags_.provide_for_new_node();
      memory = arena_.allocate(lines * line_bytes, cache_line);
      fresh_lines_ += lines;
    }
    Sync::revive(memory, lines * line_bytes);
    std::uninitialized_value_construct_n(static_cast<Atomic*>(memory), lines * words_per_line);
    return shape.at(static_cast<Atomic*>(memory));
  }

  /// For a block that no other thread can hold.
  void give_back(BlockRef<Sync> ref) {
    Sync::poison(ref.words() + 1, ref.block_lines() * line_bytes - sizeof(Atomic));
    cache_for(ref).put(new (ref.words()) Free{});
  }

  /// How many lines no pool could supply since the last call.
  std::size_t take_fresh_lines() { return std::exchange(fresh_lines_, 0); }

 private:
  static constexpr std::size_t kept_lines = 512;
  static constexpr std::size_t line_bytes = words_per_line * sizeof(Atomic);

  LocalCache<Free, Sync>& cache_for(BlockRef<Sync> ref) {
    return caches_[static_cast<std::size_t>(std::countr_zero(ref.block_lines()))];
  }

  std::array<LocalCache<Free, Sync>, class_count> caches_;
  BagSupply<Sync>& bags_;
  Arena& arena_;
  std::size_t fresh_lines_ = 0;
};

}  // namespace wfgraph::detail
