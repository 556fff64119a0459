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
#include <cstddef>

#include "key_hash.hpp"
#include "trie.hpp"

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

}  // namespace wfgraph::detail
