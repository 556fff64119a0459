#include <gtest/gtest.h>

#include "harness/check/linearizability/verify.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"
#include "tests/core/starved_hash.hpp"

namespace graphbench {
namespace {

TEST(HashStarvation, ARequestThatRunsOutOfMemoryIsServedOrWithdrawn) {
  // Marked sequential, so that `verify` gives it no real threads.
  const Implementation starved = {.name = "starved",
                                  .description = "",
                                  .make = make_graph<StarvedHash<ScheduledSync>>,
                                  .make_scheduled = make_graph<StarvedHash<ScheduledSync>>,
                                  .is_sequential = true};
  const Verification found = verify(starved, {.schedules = 10'000});
  if (found.violation) FAIL() << found.violation->reason << '\n' << found.violation->timeline;
  EXPECT_GE(found.schedules, 10'000);
}

}  // namespace
}  // namespace graphbench
