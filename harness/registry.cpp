#include "harness/registry.hpp"

#include <array>

#include "baselines/coarse.hpp"
#include "baselines/hoh.hpp"
#include "baselines/lazy.hpp"
#include "baselines/nb.hpp"
#include "baselines/seq.hpp"
#include "baselines/yardsticks.hpp"
#include "harness/adapter.hpp"
#include "harness/check/scheduled_sync.hpp"

#ifdef GRAPHBENCH_HAS_TBB
#include "baselines/tbb.hpp"
#endif
#ifdef GRAPHBENCH_HAS_CUCKOO
#include "baselines/cuckoo.hpp"
#endif

namespace graphbench {
namespace {

/// For a graph that is checked on real threads only.
template <class G>
constexpr Implementation opaque(std::string_view name, Family family, std::string_view text) {
  return {name, family, text, make_graph<G, true>};
}

/// For a graph that reaches shared memory through a Sync policy: one template is both timed and
/// scheduled.
template <template <class Sync> class G>
constexpr Implementation schedulable(std::string_view name, Family family, std::string_view text) {
  Implementation implementation = opaque<G<ThreadSync>>(name, family, text);
#ifndef GRAPHBENCH_SANITIZED  // Sanitizers cannot follow the scheduler's fibers.
  implementation.make_scheduled = make_graph<G<ScheduledSync>>;
#endif
  return implementation;
}

constexpr Implementation sequential(Implementation implementation) {
  implementation.is_sequential = true;
  return implementation;
}

[[maybe_unused]] constexpr Implementation absent(std::string_view name, std::string_view packages) {
  return {.name = name, .description = "absent from this build", .packages = packages};
}

using enum Family;

constexpr std::array implementations = {
    sequential(opaque<Seq>("seq", paper, "no synchronisation; always one thread")),
    schedulable<Coarse>("coarse", paper, "one lock"),
    schedulable<HandOverHand>("hoh", paper, "hand-over-hand locks"),
    schedulable<Lazy>("lazy", paper, "lazy list: lock and validate; lookups take no lock"),
    schedulable<NonBlocking>("nb", paper, "lock-free"),
    schedulable<wfgraph::BasicWfWoh>("wf-woh", paper, "wait-free; lookups only read"),
    schedulable<wfgraph::BasicWfWh>("wf-wh", paper, "wait-free; lookups are helped"),
    schedulable<wfgraph::BasicOwfWoh>("owf-woh", paper, "wf-woh with a lock-free fast path"),
    schedulable<wfgraph::BasicOwfWh>("owf-wh", paper, "wf-wh with a lock-free fast path"),
    schedulable<wfgraph::BasicWfHash>("wf-hash", other, "wait-free, in expected constant time"),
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
    opaque<Null>("null", yardstick, "the measuring loop alone"),
    opaque<Chase>("chase", yardstick, "a read-only walk of a packed list"),
};

}  // namespace

std::span<const Implementation> registry() { return implementations; }

const Implementation* find_implementation(std::string_view name) {
  for (const Implementation& implementation : implementations) {
    if (implementation.name == name) return &implementation;
  }
  return nullptr;
}

std::vector<const Implementation*> available_graphs() {
  std::vector<const Implementation*> graphs;
  for (const Implementation& implementation : implementations) {
    if (implementation.make != nullptr && implementation.is_graph()) {
      graphs.push_back(&implementation);
    }
  }
  return graphs;
}

}  // namespace graphbench
