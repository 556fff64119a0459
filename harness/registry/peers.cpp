// Graphs on other libraries' concurrent maps.
#include <array>

#include "harness/registry/entries.hpp"

#ifdef GRAPHBENCH_HAS_TBB
#include "baselines/tbb.hpp"
#endif
#ifdef GRAPHBENCH_HAS_CUCKOO
#include "baselines/cuckoo.hpp"
#endif

namespace graphbench {

std::span<const Implementation> peers() {
  using enum Family;
  static constexpr std::array implementations = {
#ifdef GRAPHBENCH_HAS_TBB
      opaque<TbbGraph>("tbb", other, "on oneTBB's concurrent_hash_map"),
#else
      absent("tbb", "libtbb-dev and robin-map-dev"),
#endif
#ifdef GRAPHBENCH_HAS_CUCKOO
      opaque<CuckooGraph>("cuckoo", other, "on libcuckoo"),
#else
      absent("cuckoo", "libcuckoo-dev and robin-map-dev"),
#endif
  };
  return implementations;
}

}  // namespace graphbench
