// A vertex gets an anchor with its first edge, in or out. The anchor holds its table of edges, and
// gives this life of the vertex a name: a hash of the anchor's number and its generation.
//
// An edge is just the name of its target. It outlives the target for as long as its leaf lasts,
// which no grace period covers. But an anchor's memory only ever holds anchors, and a name is
// marked as ended before its anchor is retired: a pinned thread that finds the name unchanged may
// read the rest. No name is given twice, for an anchor out of generations is not reused.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>

#include "../arena.hpp"
#include "block.hpp"
#include "key_hash.hpp"

namespace wfgraph::detail {

template <class Sync>
class alignas(cache_line) Anchor {
 public:
  // A serial is [number: 36][generation: 26][00]. A slot has a use for the last two bits.
  static constexpr unsigned number_shift = 28;
  static constexpr Word one_generation = 4;
  static constexpr Word generation_mask = (Word{1} << number_shift) - one_generation;

  // Not the name, which edges read even while the anchor is free.
  static constexpr std::size_t poisoned_bytes() {
    return sizeof first_leaf + sizeof edges + sizeof rank;
  }

  void set_serial(Word serial) { serial_ = serial; }

  /// Relaxed: the CAS that attaches it releases it, and no edge has the new name before that.
  void initialise(Rank vertex_rank, const KeyHash& hash) {
    for (auto& slot : first_leaf) slot.store(0, std::memory_order_relaxed);
    edges.initialise(BlockRef<Sync>::first_leaf().at(first_leaf.data()));
    rank = vertex_rank;
    serial_ = serial_ + one_generation;
    name_.store(hash.name(serial_), std::memory_order_relaxed);
  }

  Word name() const { return name_.load() & ~ended; }
  bool answers_to(Word name) const { return name_.load() == name; }
  bool is_worn_out() const { return (serial_ & generation_mask) == generation_mask; }

  /// Some time after the vertex is removed, and by its remover alone.
  void end_life() { name_.store(name() | ended); }

  // Most vertices have few edges, and need no second cache line for them.
  std::array<typename Sync::template Atomic<Word>, first_leaf_words> first_leaf{};
  BlockLink<Sync> edges;
  typename Sync::template Plain<Rank> rank{};

 private:
  static constexpr Word ended = 1;

  typename Sync::template Atomic<Word> name_{0};
  typename Sync::template Plain<Word> serial_{};
};

/// Finds an anchor by its serial. Anchors come in pages, which are listed in arrays of doubling
/// size.
template <class Sync>
class AnchorIndex {
 public:
  Anchor<Sync>& anchor_of(Word serial) const {
    const Word number = serial >> Anchor<Sync>::number_shift;
    const Word page = number / page_length;
    return arrays_[array_of(page)].load()[page - std::bit_floor(page)].load()[number % page_length];
  }

  /// A page of new anchors.
  std::span<Anchor<Sync>> carve(Arena& arena) {
    const std::span anchors = arena.create<Anchor<Sync>>(page_length);
    const Word page = next_page_.fetch_add(1);
    if (page >> array_count != 0) throw std::bad_alloc();
    for (Word index = 0; index < page_length; ++index) {
      anchors[index].set_serial((page * page_length + index) << Anchor<Sync>::number_shift);
    }
    array_for(page, arena)[page - std::bit_floor(page)].store(anchors.data());
    return anchors;
  }

 private:
  using Page = typename Sync::template Atomic<Anchor<Sync>*>;

  static constexpr Word page_length = 64;
  static constexpr unsigned array_count = 64 - Anchor<Sync>::number_shift - 6;

  static std::size_t array_of(Word page) { return std::bit_width(page / 2); }

  Page* array_for(Word page, Arena& arena) {
    auto& holder = arrays_[array_of(page)];
    Page* array = holder.load();
    if (array != nullptr) return array;
    // Zeroed, and so not touched: a large array costs no pause.
    auto* made =
        static_cast<Page*>(arena.allocate(std::bit_floor(page) * sizeof(Page), cache_line));
    return holder.compare_exchange_strong(array, made) ? made : array;
  }

  std::array<typename Sync::template Atomic<Page*>, array_count> arrays_{};
  typename Sync::template Atomic<Word> next_page_{1};
};

}  // namespace wfgraph::detail
