#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace graphbench {

/// Counts durations in a fixed space: 32 bins for each power of two, so to within about 3%.
class Histogram {
 public:
  void record(std::uint64_t value) {
    ++bins_[bin_of(value)];
    ++count_;
    max_ = std::max(max_, value);
  }

  void merge(const Histogram& other) {
    for (std::size_t bin = 0; bin < bins_.size(); ++bin) bins_[bin] += other.bins_[bin];
    count_ += other.count_;
    max_ = std::max(max_, other.max_);
  }

  std::uint64_t count() const { return count_; }
  std::uint64_t max() const { return max_; }

  /// The top of the bin that holds the quantile, so never an understatement.
  std::uint64_t quantile(double fraction) const {
    const auto rank = static_cast<std::uint64_t>(std::ceil(fraction * static_cast<double>(count_)));
    std::uint64_t seen = 0;
    for (std::size_t bin = 0; bin < bins_.size(); ++bin) {
      seen += bins_[bin];
      if (seen >= rank) return std::min(top_of(bin), max_);
    }
    return max_;
  }

 private:
  static constexpr unsigned precision_bits = 5;
  static constexpr std::size_t per_octave = std::size_t{1} << precision_bits;

  // A value keeps its six leading bits, and `shift` counts the bits that are dropped.
  static std::size_t bin_of(std::uint64_t value) {
    const auto shift = static_cast<unsigned>(std::bit_width(value >> (precision_bits + 1)));
    return shift * per_octave + (value >> shift);
  }

  static std::uint64_t top_of(std::size_t bin) {
    const std::size_t shift = bin < per_octave ? 0 : bin / per_octave - 1;
    return ((bin - shift * per_octave + 1) << shift) - 1;
  }

  std::array<std::uint64_t, (64 - precision_bits + 1) * per_octave> bins_{};
  std::uint64_t count_ = 0;
  std::uint64_t max_ = 0;
};

}  // namespace graphbench
