// One thread's pools of blocks, by size.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "../../memory/pool.hpp"
#include "../table/block.hpp"

namespace wfgraph::detail {

template <class Sync>
class BlockPool {
  // In cache lines. Each size leaves little of a page's 63 over.
  static constexpr std::array<unsigned, 10> sizes = {1, 2, 3, 4, 7, 9, 15, 21, 31, 63};

 public:
  using Queues = std::array<typename Pool<Sync>::Queue, sizes.size()>;

  BlockPool(Queues& queues, PageSource<Sync>& pages, const Eras<Sync>& eras)
      : pools_([&]<std::size_t... index>(std::index_sequence<index...>) {
          return std::array{
              Pool<Sync>({sizes[index] * unsigned{cache_line}}, queues[index], pages, eras)...};
        }(std::make_index_sequence<sizes.size()>())) {}

  /// The words in the smallest block that has at least `words`.
  static std::size_t rounded(std::size_t words) {
    return std::size_t{sizes[class_of(words)]} * words_per_line;
  }

  static std::size_t bytes_of(const void* block) { return PageHeader<Sync>::of(block).slot_bytes; }

  Pool<Sync>& pool_for(std::size_t words) { return pools_[class_of(words)]; }

  /// A block of `words` zeros.
  AtomicWord<Sync>* allocate(std::size_t words) {
    return cleared(pool_for(words).allocate(), words);
  }

  static AtomicWord<Sync>* cleared(void* block, std::size_t words) {
    std::uninitialized_value_construct_n(static_cast<AtomicWord<Sync>*>(block), words);
    return static_cast<AtomicWord<Sync>*>(block);
  }

  /// For a block that no other thread can hold.
  void free(void* block) noexcept { pool_for(bytes_of(block) / sizeof(Word)).free(block); }

  void flush() noexcept {
    for (Pool<Sync>& pool : pools_) pool.flush();
  }

 private:
  static std::size_t class_of(std::size_t words) {
    const auto is_large_enough = [&](std::size_t lines) { return lines * words_per_line >= words; };
    return static_cast<std::size_t>(std::ranges::find_if(sizes, is_large_enough) - sizes.begin());
  }

  std::array<Pool<Sync>, sizes.size()> pools_;
};

}  // namespace wfgraph::detail
