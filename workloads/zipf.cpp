#include "workloads/zipf.hpp"

#include <cmath>

namespace graphbench {

ZipfTable::ZipfTable(std::uint32_t size, double exponent, Random& random) : columns_(size) {
  std::vector<double> heights(size);
  double total = 0;
  for (std::uint32_t rank = 0; rank < size; ++rank) {
    total += heights[rank] = std::pow(rank + 1.0, -exponent);
  }
  random.shuffle(heights);

  // Scaled to a mean of 1; each short column is then topped up from a tall one.
  std::vector<std::uint32_t> short_ones;
  std::vector<std::uint32_t> tall_ones;
  for (std::uint32_t value = 0; value < size; ++value) {
    heights[value] *= size / total;
    (heights[value] < 1 ? short_ones : tall_ones).push_back(value);
    columns_[value] = {0, value};
  }
  while (!short_ones.empty() && !tall_ones.empty()) {
    const std::uint32_t low = short_ones.back();
    const std::uint32_t high = tall_ones.back();
    short_ones.pop_back();
    columns_[low] = {static_cast<std::uint32_t>(std::ldexp(heights[low], 32)), high};
    heights[high] -= 1 - heights[low];
    if (heights[high] < 1) {
      tall_ones.pop_back();
      short_ones.push_back(high);
    }
  }
}

}  // namespace graphbench
