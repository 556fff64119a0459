// A guess at where each vertex's edges are, from its rank alone.
//
// In a large graph an edge operation misses the cache on its source's slot, and only then learns
// which leaf to miss on. The guess lets it ask for both lines at once. It is only ever prefetched,
// so it may be stale or another vertex's, and it needs no pin and no order.
//
// The guesses are one array, of about a hundredth of the graph's size. When that has changed about
// twofold, an empty array takes over, and updates fill it again. They give the old one back a piece
// at a time, so that none takes time that follows the size of the graph.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <new>

#include "../../memory/virtual_memory.hpp"
#include "../../operation.hpp"

namespace wfgraph::detail {

class RootHints {
 public:
  /// A smaller graph is mostly in the caches, and gets no hints.
  static constexpr std::size_t least_graph_bytes = std::size_t{16} << 20;

  explicit RootHints(Footprint& footprint) : footprint_(footprint) {}
  RootHints(const RootHints&) = delete;
  RootHints& operator=(const RootHints&) = delete;

  ~RootHints() {
    for (unsigned bits = 0; bits < arrays_.size(); ++bits) {
      if (void* start = arrays_[bits].start.load()) SystemMemory::unmap(start, bytes_of(bits));
    }
  }

  /// The hint for a vertex, which can be used for as long as the graph lasts. Null if there are
  /// none.
  [[gnu::always_inline]] std::atomic<Word>* find(Rank rank) const {
    // Acquire: pairs with the CAS in `replace`, so that the array is mapped.
    const Word current = current_.load(std::memory_order_acquire);
    if (current == 0) return nullptr;
    return reinterpret_cast<std::atomic<Word>*>(current & ~shift_mask) +
           (rank >> (current & shift_mask));
  }

  /// Call now and then, to follow the size of the graph.
  void fit() {
    const Word current = current_.load();
    const std::size_t graph_bytes = footprint_.bytes();
    const std::size_t made_for = current != 0 ? graph_bytes_per_hint << bits_of(current) : 0;
    if (graph_bytes >= std::max(2 * made_for, least_graph_bytes) || graph_bytes < made_for / 2) {
      replace(current, graph_bytes);
    } else if (counted_.load() != bytes_of(bits_of(current)) && !is_locked_.load()) {
      settle();
    }
  }

 private:
  static constexpr std::size_t graph_bytes_per_hint = 512;
  static constexpr Word shift_mask = 63;

  struct Array {
    std::atomic<std::byte*> start{nullptr};
    std::atomic<std::size_t> counted{0};  // Its first so many bytes are in the graph's footprint.
    std::atomic<bool> was_refused{false};
  };

  // Zero stands for no array.
  static unsigned bits_of(Word current) { return static_cast<unsigned>(-current & shift_mask); }
  static std::size_t bytes_of(unsigned bits) { return bits != 0 ? sizeof(Word) << bits : 0; }

  [[gnu::noinline]] void replace(Word current, std::size_t graph_bytes) {
    const bool is_wanted = graph_bytes >= least_graph_bytes;
    const auto bits = static_cast<unsigned>(std::bit_width(graph_bytes / graph_bytes_per_hint / 2));
    if (is_wanted && !try_map(bits)) return;
    const Word next = is_wanted ? address_of(arrays_[bits].start.load()) | (64 - bits) : 0;
    if (!current_.compare_exchange_strong(current, next)) return;
    is_locked_.store(false);
    settle();
  }

  // Counts the current array, and gives back a piece of each other. It goes only by what it finds,
  // so whatever a preempted thread does late, a later call puts right.
  [[gnu::noinline]] void settle() {
    const unsigned current = bits_of(current_.load());
    for (unsigned bits = 1; bits < arrays_.size(); ++bits) {
      bits == current ? count_whole(arrays_[bits], bytes_of(bits)) : discard_piece(arrays_[bits]);
    }
  }

  void count_whole(Array& array, std::size_t bytes) {
    if (array.counted.load() == bytes) return;
    SystemMemory::prefer_huge_pages(array.start.load(), bytes);
    // Added before another thread can subtract it, or the footprint could fall below zero.
    footprint_.add(bytes);
    counted_.fetch_add(bytes);
    uncount(array.counted.exchange(bytes));
  }

  // Other threads may still be at the array, so it stays mapped.
  void discard_piece(Array& array) {
    std::size_t counted = array.counted.load();
    if (counted == 0) return;
    const std::size_t bytes = std::min(counted, huge_page_bytes);
    std::byte* piece = array.start.load() + (counted - bytes);
    SystemMemory::forgo_huge_pages(piece, bytes);
    if (!SystemMemory::try_discard(piece, bytes)) return is_locked_.store(true);
    if (array.counted.compare_exchange_strong(counted, counted - bytes)) uncount(bytes);
  }

  void uncount(std::size_t bytes) {
    footprint_.subtract(bytes);
    counted_.fetch_sub(bytes);
  }

  // A new mapping is all zeros, so making one takes no time that follows its size. The graph does
  // as well without, only slower, so a size that was refused is not asked for again.
  bool try_map(unsigned bits) try {
    Array& array = arrays_[bits];
    if (array.start.load() != nullptr) return true;
    if (array.was_refused.load() || !SystemMemory::can_discard()) return false;
    auto* made = static_cast<std::byte*>(SystemMemory::map(bytes_of(bits)));
    std::byte* none = nullptr;
    if (!array.start.compare_exchange_strong(none, made)) SystemMemory::unmap(made, bytes_of(bits));
    return true;
  } catch (const std::bad_alloc&) {
    arrays_[bits].was_refused.store(true);
    return false;
  }

  std::atomic<Word> current_{0};  // An array's address, and by how much to shift a rank for it.
  std::atomic<std::size_t> counted_{0};  // Over all arrays.
  // The program has locked an old array in memory. It is tried again at the next change of size.
  std::atomic<bool> is_locked_{false};
  Footprint& footprint_;
  std::array<Array, address_bits> arrays_{};  // By the bits of their index.
};

}  // namespace wfgraph::detail
