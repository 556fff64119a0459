#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace graphbench {

/// Wang Yi's wyrand. Unlike the standard distributions, it gives the same numbers on every
/// platform.
class Random {
 public:
  /// Different `stream`s of one seed are unrelated.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(mix(mix(seed + gamma) + stream)) {}

  std::uint64_t next() { return mix(state_ += gamma); }

  /// Uniform in [0, bound), to within bound / 2^64.
  std::uint64_t below(std::uint64_t bound) { return scale(next(), bound); }

  bool one_in(std::uint64_t odds) { return below(odds) == 0; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

  /// Maps 64 random bits to [0, bound), going by the high ones.
  static std::uint64_t scale(std::uint64_t bits, std::uint64_t bound) {
    return static_cast<std::uint64_t>(static_cast<__uint128_t>(bits) * bound >> 64);
  }

 private:
  static constexpr std::uint64_t gamma = 0xa0761d6478bd642f;

  static std::uint64_t mix(std::uint64_t x) {
    const auto product = static_cast<__uint128_t>(x) * (x ^ 0xe7037ed1a0b428db);
    return static_cast<std::uint64_t>(product >> 64) ^ static_cast<std::uint64_t>(product);
  }

  std::uint64_t state_;
};

}  // namespace graphbench
