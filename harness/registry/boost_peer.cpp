// A file of its own, since it may be built with a later Boost than the rest of the program.
#include "baselines/boost.hpp"
#include "harness/registry/adapter.hpp"
#include "harness/registry/groups.hpp"

namespace graphbench {

std::unique_ptr<AnyGraph> make_boost_graph(const wfgraph::Options& options) {
  return make_graph<BoostGraph, true>(options);
}

}  // namespace graphbench
