// How a graph type becomes an entry of the registry.
#pragma once

#include <string_view>

#include "baselines/thread_sync.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"
#include "harness/registry/groups.hpp"

namespace graphbench {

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
  implementation.make_simulated = implementation.make_scheduled;
#endif
  return implementation;
}

constexpr Implementation sequential(Implementation implementation) {
  implementation.is_sequential = true;
  return implementation;
}

constexpr Implementation by_name_only(Implementation implementation) {
  implementation.is_by_name_only = true;
  return implementation;
}

/// For a graph that has no schedules to check, but a speed to project.
template <template <class Sync> class G>
constexpr Implementation simulated_as(Implementation implementation) {
#ifndef GRAPHBENCH_SANITIZED
  implementation.make_simulated = make_graph<G<ScheduledSync>>;
#endif
  return implementation;
}

constexpr Implementation absent(std::string_view name, std::string_view packages) {
  return {.name = name, .description = "absent from this build", .packages = packages};
}

}  // namespace graphbench
