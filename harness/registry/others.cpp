// The yardsticks, and the place for a graph of your own (see docs/extending.md).
#include <array>

#include "baselines/yardsticks.hpp"
#include "harness/registry/entries.hpp"

namespace graphbench {

std::span<const Implementation> others() {
  using enum Family;
  static constexpr std::array implementations = {
      opaque<Null>("null", yardstick, "the measuring loop alone"),
      opaque<Chase>("chase", yardstick, "a read-only walk of a packed list"),
  };
  return implementations;
}

}  // namespace graphbench
