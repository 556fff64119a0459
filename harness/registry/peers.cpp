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
namespace {

[[maybe_unused]] constexpr Implementation peer(Implementation implementation) {
  implementation.wants_huge_pages = true;
  return implementation;
}

}  // namespace

std::span<const Implementation> peers() {
  using enum Family;
  static constexpr std::array implementations = {
#ifdef GRAPHBENCH_HAS_TBB
      peer(opaque<TbbGraph>("tbb", other, "on oneTBB's concurrent_hash_map")),
#else
      absent("tbb", "libtbb-dev and robin-map-dev"),
#endif
#ifdef GRAPHBENCH_HAS_CUCKOO
      peer(opaque<CuckooGraph>("cuckoo", other, "on libcuckoo")),
#else
      absent("cuckoo", "libcuckoo-dev and robin-map-dev"),
#endif
#ifdef GRAPHBENCH_HAS_BOOST_PEER
      by_name_only(peer({"boost", other, "on Boost's concurrent_flat_map", make_boost_graph})),
#else
      absent("boost", "the headers of Boost 1.83 or later"),
#endif
  };
  return implementations;
}

}  // namespace graphbench
