// An open-addressing map from 64-bit keys to vertex numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <utility>
#include <vector>

#include "workloads/io/building/large_vector.hpp"

namespace graphbench::io {

class IdTable {
 public:
  static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t number = absent;
  };

  // Unless it is inlined, GCC 12 sees a function without effects and drops the call.
  [[gnu::always_inline]] void prefetch(std::uint64_t key) const {
    __builtin_prefetch(&slots_[home_of(key)]);
  }

  // The number under `key`, or `absent`. Where keys are hashes, `matches` tells collisions apart.
  template <class Matches>
  std::uint32_t find(std::uint64_t key, Matches matches) const {
    for (std::size_t i = home_of(key);; i = wrap(i + 1)) {
      const Slot& slot = slots_[i];
      if (slot.number == absent || (slot.key == key && matches(slot.number))) return slot.number;
    }
  }

  void insert(std::uint64_t key, std::uint32_t number) {
    if (++size_ > slots_.size() / 2) {
      for (const Slot& slot : std::exchange(slots_, large_vector<Slot>(2 * slots_.size()))) {
        if (slot.number != absent) place(slot);
      }
    }
    place({key, number});
  }

  // The entries, in no particular order.
  std::vector<Slot> release() && {
    std::erase_if(slots_, [](const Slot& slot) { return slot.number == absent; });
    return std::move(slots_);
  }

 private:
  std::size_t wrap(std::size_t index) const { return index & (slots_.size() - 1); }

  // SplitMix64's finaliser, under a seed that no file can know: no pattern of ids forms clusters.
  std::size_t home_of(std::uint64_t key) const {
    key += seed_;
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9;
    key = (key ^ key >> 27) * 0x94D049BB133111EB;
    return wrap(key ^ key >> 31);
  }

  void place(Slot slot) {
    std::size_t i = home_of(slot.key);
    while (slots_[i].number != absent) i = wrap(i + 1);
    slots_[i] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t size_ = 0;
  std::uint64_t seed_ = std::random_device()();
};

}  // namespace graphbench::io
