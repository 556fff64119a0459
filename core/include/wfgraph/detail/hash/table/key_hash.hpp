#pragma once

#include <cstdint>
#include <random>

#include "../../../options.hpp"
#include "../../../types.hpp"
#include "../../operation.hpp"

namespace wfgraph::detail {

// Newton's iteration modulo 2^64: each round doubles the number of correct bits.
constexpr Rank inverse(Rank odd) {
  Rank x = odd;
  for (int round = 0; round < 5; ++round) x *= 2 - odd * x;
  return x;
}

/// A seeded permutation of the keys. It can be undone, so a table stores its rank and no key.
///
/// With a fixed seed, a vertex's neighbours are visited in the order that its rank as `salt` gives.
class KeyHash {
 public:
  explicit KeyHash(const Options& options)
      : seed_(scramble(options.hash_seed ? *options.hash_seed : random_seed())) {}

  Rank rank(Key key, Rank salt = 0) const {
    return scramble(static_cast<Rank>(key) ^ seed_ ^ salt);
  }

  Key key(Rank rank, Rank salt = 0) const {
    return static_cast<Key>(unscramble(rank) ^ seed_ ^ salt);
  }

 private:
  static constexpr Rank first = 0xbf58476d1ce4e5b9;
  static constexpr Rank second = 0x94d049bb133111eb;

  // Its own inverse.
  static constexpr Rank fold(Rank x) { return x ^ x >> 32; }

  static constexpr Rank scramble(Rank x) { return fold(fold(x) * first) * second; }

  static constexpr Rank unscramble(Rank x) {
    constexpr Rank undo_first = inverse(first);
    constexpr Rank undo_second = inverse(second);
    return fold(fold(x * undo_second) * undo_first);
  }

  static std::uint64_t random_seed() {
    std::random_device device;
    return std::uint64_t{device()} << 32 | device();
  }

  Rank seed_;
};

}  // namespace wfgraph::detail
