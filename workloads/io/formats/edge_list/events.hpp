// KONECT's dynamic networks, whose rows are "SOURCE TARGET +1 TIME" to add an edge, or -1 to remove
// it.
#pragma once

#include <algorithm>
#include <vector>

#include "workloads/initial_graph.hpp"

namespace graphbench::io {

struct EdgeEvent {
  double time = 0;
  bool removes = false;
  Arc edge{};
};

// Keeps the edges whose latest event adds them. `events` has one for each of `edges`, in order.
inline void apply_events(std::vector<Arc>& edges, std::vector<EdgeEvent> events, bool symmetric) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [source, target] = edges[i];
    events[i].edge = symmetric && source > target ? Arc{target, source} : edges[i];
  }
  std::ranges::stable_sort(
      events, {}, [](const EdgeEvent& event) { return std::pair(event.edge, event.time); });
  edges.clear();
  for (std::size_t i = 0; i < events.size(); ++i) {
    const bool is_latest = i + 1 == events.size() || events[i + 1].edge != events[i].edge;
    if (is_latest && !events[i].removes) edges.push_back(events[i].edge);
  }
}

}  // namespace graphbench::io
