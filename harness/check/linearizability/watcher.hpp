// One more thread, which looks up every vertex and edge of a case between the others' steps.
//
// A state that lasts for a step is a violation only if a lookup lands on it, and the order of two
// updates is fixed only by lookups between them. A watcher makes those lookups in every schedule.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "harness/check/linearizability/history.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

class Watcher {
 public:
  Watcher(unsigned thread, AnyHandle& handle) : thread_(thread), handle_(handle) {}

  /// Call while the other threads stand still. It keeps only the lookups on each side of a change.
  void look(std::span<const Operation> lookups, std::atomic<std::uint64_t>& clock) {
    const bool is_first = latest_.empty();
    latest_.resize(lookups.size());
    for (std::size_t index = 0; index < lookups.size(); ++index) {
      const std::uint64_t call = clock.fetch_add(2);
      const Event event{thread_, lookups[index], handle_.apply(lookups[index]), call, call + 1};
      if (!is_first && event.result != latest_[index].result) {
        kept_.insert({{latest_[index].call, latest_[index]}, {call, event}});
      }
      latest_[index] = event;
    }
  }

  void append_to(History& history) const {
    for (const auto& [call, event] : kept_) history.push_back(event);
  }

 private:
  unsigned thread_;
  AnyHandle& handle_;
  std::vector<Event> latest_;            // For each lookup.
  std::map<std::uint64_t, Event> kept_;  // By the time of the call.
};

}  // namespace graphbench
