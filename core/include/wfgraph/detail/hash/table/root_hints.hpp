// A guess at where each vertex's edges are, from its rank alone.
//
// In a large graph an edge operation misses the cache on its source's slot, and only then learns
// which leaf to miss on. The guess lets it ask for both lines at once. It is only ever prefetched,
// so it may be stale or another vertex's, and it needs no pin and no order.
//
// The guesses are one array, of about a hundredth of the graph's size. When that doubles or falls
// to a quarter, an empty array takes over, and updates fill it again.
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
      if (void* array = arrays_[bits].load()) SystemMemory::unmap(array, sizeof(Word) << bits);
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
    const std::size_t made_for = bytes_of(current) / sizeof(Word) * graph_bytes_per_hint;
    if (graph_bytes >= std::max(2 * made_for, least_graph_bytes) || graph_bytes < made_for / 2) {
      replace(current, graph_bytes);
    }
  }

 private:
  static constexpr std::size_t graph_bytes_per_hint = 512;
  static constexpr Word shift_mask = 63;

  static std::size_t bytes_of(Word current) {
    return current != 0 ? sizeof(Word) << (64 - (current & shift_mask)) : 0;
  }

  [[gnu::noinline]] void replace(Word current, std::size_t graph_bytes) try {
    if (!SystemMemory::can_discard()) return;
    const auto bits = static_cast<unsigned>(std::bit_width(graph_bytes / graph_bytes_per_hint / 2));
    const Word next =
        graph_bytes >= least_graph_bytes ? address_of(array_of(bits)) | (64 - bits) : 0;
    if (!current_.compare_exchange_strong(current, next)) return;
    footprint_.add(bytes_of(next));
    if (current == 0) return;
    // Other threads may still be at the old array, so it stays mapped.
    SystemMemory::try_discard(reinterpret_cast<void*>(current & ~shift_mask), bytes_of(current));
    footprint_.subtract(bytes_of(current));
  } catch (const std::bad_alloc&) {
    // The graph does as well without, only slower.
  }

  // A new mapping is all zeros, so making one takes no time that follows its size.
  void* array_of(unsigned bits) {
    void* array = arrays_[bits].load();
    if (array != nullptr) return array;
    void* made = SystemMemory::map(sizeof(Word) << bits);
    if (arrays_[bits].compare_exchange_strong(array, made)) return made;
    SystemMemory::unmap(made, sizeof(Word) << bits);
    return array;
  }

  std::atomic<Word> current_{0};  // An array's address, and by how much to shift a rank for it.
  Footprint& footprint_;
  std::array<std::atomic<void*>, address_bits> arrays_{};  // By the bits of their index.
};

}  // namespace wfgraph::detail
