// Timings of a few milliseconds, by which estimates of a sweep's length fit the machine at hand.
#pragma once

#include <cstdint>

namespace graphbench {

/// Seconds for one hop along a list of `nodes` nodes that lie in random order.
double measure_hop_seconds(std::uint32_t nodes);

/// Seconds to take and release a spin lock that no other thread wants.
double measure_lock_seconds();

}  // namespace graphbench
