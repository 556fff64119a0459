// One more thread, which looks up every vertex and edge of a case between the others' steps.
//
// A state that lasts for a step is a violation only if a lookup lands on it, and the order of two
// updates is fixed only by lookups between them. A watcher makes those lookups in every schedule.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "harness/check/linearizability/history.hpp"
#include "harness/check/linearizability/performing.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

class Watcher {
 public:
  Watcher(unsigned thread, AnyHandle& handle) : thread_(thread), handle_(handle) {}

  /// `probes` are those of a TestCase. Call while the other threads stand still. It keeps only the
  /// lookups on each side of a change.
  void look(std::span<const Action> probes, std::atomic<std::uint64_t>& clock) {
    const bool is_first = latest_.empty();
    latest_.resize(probes.size());
    std::set<Key> changed_targets;
    for (std::size_t index = 0; index < probes.size(); ++index) {
      const Action& probe = probes[index];
      Answer answer{.call = clock.fetch_add(2)};
      if (probe.verb == Verb::operate) {
        answer.reply = reply_to(probe, handle_);
      } else {
        answer.sources = handle_.in_neighbors(probe.operation.u);
        std::ranges::sort(answer.sources);
      }
      Answer& latest = latest_[index];
      // In-neighbours are wrong too if they stay the same while an edge comes or goes.
      const bool is_news =
          answer.reply != latest.reply || answer.sources != latest.sources ||
          (probe.verb != Verb::operate && changed_targets.contains(probe.operation.u));
      if (!is_first && is_news) {
        keep(probe, latest);
        keep(probe, answer);
        if (is_edge_op(probe.operation.kind)) changed_targets.insert(probe.operation.v);
      }
      latest = std::move(answer);
    }
  }

  void append_to(History& history) const {
    for (const auto& [call, event] : kept_) history.push_back(event);
  }

 private:
  // Far quicker to make than an event, and few are kept.
  struct Answer {
    std::uint64_t call = 0;
    Reply reply = {};
    std::vector<Key> sources = {};
  };

  void keep(const Action& probe, const Answer& answer) {
    Event& event = kept_[answer.call] = event_of(probe, answer.reply);
    event.thread = thread_;
    event.call = answer.call;
    event.response = answer.call + 1;
    event.verb = probe.verb;
    if (probe.verb != Verb::operate) event.visited = answer.sources;
  }

  unsigned thread_;
  AnyHandle& handle_;
  std::vector<Answer> latest_;           // For each probe.
  std::map<std::uint64_t, Event> kept_;  // By the time of the call.
};

}  // namespace graphbench
