// The model's only out-of-order execution. A processor does not wait for a read of a line that it
// has just used, such as a node's link after its key, or a flag that a walk checks at every hop.
#pragma once

#include <cstdint>
#include <utility>

#include "harness/simulate/model/machine.hpp"

namespace graphbench {

class RecentLines {
 public:
  /// Whether a read of `address` overlaps the accesses before it.
  bool overlaps(const void* address) {
    const std::uintptr_t line = line_of(address);
    if ((line != last_ && line != before_last_) || overlaps_left_ == 0) return false;
    if (line != last_) std::swap(last_, before_last_);
    --overlaps_left_;
    return true;
  }

  /// For an access that has been paid for.
  void add(const void* address) {
    if (line_of(address) != last_) before_last_ = std::exchange(last_, line_of(address));
    overlaps_left_ = most_overlaps;
  }

 private:
  // The rest of a line's words. A limit also keeps the clock going in a loop on one word.
  static constexpr unsigned most_overlaps = 7;

  static std::uintptr_t line_of(const void* address) {
    return reinterpret_cast<std::uintptr_t>(address) / line_bytes;
  }

  std::uintptr_t last_ = 0;
  std::uintptr_t before_last_ = 0;
  unsigned overlaps_left_ = 0;
};

}  // namespace graphbench
