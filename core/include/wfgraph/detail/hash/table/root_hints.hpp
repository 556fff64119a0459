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
    }
    if (is_unsettled_.load()) settle();
  }

 private:
  static constexpr std::size_t graph_bytes_per_hint = 512;
  static constexpr Word shift_mask = 63;

  struct Array {
    std::atomic<std::byte*> start{nullptr};
    std::atomic<std::size_t> counted{0};  // Its first so many bytes are in the graph's footprint.
    std::atomic<bool> was_refused{false};
  };

  // The bits of an index into the current array, or zero if there is none.
  static unsigned bits_of(Word current) {
    return current != 0 ? static_cast<unsigned>(64 - (current & shift_mask)) : 0;
  }
  static std::size_t bytes_of(unsigned bits) { return sizeof(Word) << bits; }

  // If the right array is refused, one that is too small stays, and one that is too large goes.
  [[gnu::noinline]] void replace(Word current, std::size_t graph_bytes) {
    const auto bits = static_cast<unsigned>(std::bit_width(graph_bytes / graph_bytes_per_hint / 2));
    const bool is_mapped = graph_bytes >= least_graph_bytes && try_map(bits);
    if (!is_mapped && bits > bits_of(current)) return;
    const Word next = is_mapped ? address_of(arrays_[bits].start.load()) | (64 - bits) : 0;
    if (!current_.compare_exchange_strong(current, next)) return;
    // Only what is counted is given back, and the thread that was to count it may be preempted.
    if (current != 0) count_whole(bits_of(current));
    is_unsettled_.store(true);
  }

  // Counts the current array, and gives back a piece of each other. A pass that changes anything
  // calls for another, so what a preempted thread does late is always looked at again.
  [[gnu::noinline]] void settle() {
    is_unsettled_.store(false);
    const unsigned current = bits_of(current_.load());
    for (unsigned bits = 1; bits < arrays_.size(); ++bits) {
      if (bits == current ? count_whole(bits) : discard_piece(bits)) is_unsettled_.store(true);
    }
  }

  // Like the next, it returns whether it has changed anything.
  bool count_whole(unsigned bits) {
    Array& array = arrays_[bits];
    const std::size_t bytes = bytes_of(bits);
    if (array.counted.load() == bytes) return false;
    SystemMemory::prefer_huge_pages(array.start.load(), bytes);
    footprint_.add(bytes);  // Before another thread can subtract it, or the sum could wrap round.
    footprint_.subtract(array.counted.exchange(bytes));
    return true;
  }

  // Other threads may still be at the array, so it stays mapped. One that the program has locked in
  // memory stays counted, and is tried again at the next change of size.
  bool discard_piece(unsigned bits) {
    Array& array = arrays_[bits];
    std::size_t counted = array.counted.load();
    if (counted == 0) return false;
    const std::size_t bytes = std::min(counted, huge_page_bytes);
    std::byte* piece = array.start.load() + (counted - bytes);
    SystemMemory::forgo_huge_pages(piece, bytes);
    if (!SystemMemory::try_discard(piece, bytes)) return false;
    if (array.counted.compare_exchange_strong(counted, counted - bytes)) {
      footprint_.subtract(bytes);
      SystemMemory::try_discard(piece, bytes);  // It may have been in use again since the first.
    }
    return true;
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
  std::atomic<bool> is_unsettled_{false};
  Footprint& footprint_;
  std::array<Array, address_bits> arrays_{};  // By the bits of their index.
};

}  // namespace wfgraph::detail
