#include "harness/check/linearizability/recording.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "harness/check/linearizability/leaks.hpp"
#include "harness/check/linearizability/linearizability.hpp"
#include "harness/check/linearizability/performing.hpp"
#include "harness/check/linearizability/snapshot_reading.hpp"
#include "harness/check/scheduler/scheduler.hpp"

namespace graphbench {

Recording::Recording(GraphFactory make, const TestCase& test)
    : test_(test),
      graph_(make(test.options())),
      lookups_(test.lookups()),
      probes_(test.probes(graph_->extras())),
      events_(test.threads.size()) {
  for (std::size_t thread = 0; thread < events_.size(); ++thread) {
    handles_.push_back(graph_->attach());
  }
  if (test.is_watched) watcher_.emplace(events_.size(), *handles_.emplace_back(graph_->attach()));
}

void Recording::play(unsigned thread, const Script& script) {
  for (auto next = script.begin(); next != script.end();) {
    // A point to switch at, or an operation would always seem to start as its predecessor ends.
    Scheduler::before_access(Access::read, nullptr);
    const auto first = next++;
    const Action& action = *first;
    if (test_.is_batched && can_be_batched(action)) {
      const OpKind kind = action.operation.kind;
      while (next != script.end() && can_be_batched(*next) && next->operation.kind == kind) ++next;
      update_in_a_batch(thread, {first, next});
      continue;
    }
    switch (action.verb) {
      case Verb::snapshot: read(take(thread), action); break;
      case Verb::hold: hold(take(thread)); break;
      case Verb::read: read(newest(), action); break;
      case Verb::release: read(remove_oldest(), action); break;
      case Verb::drop: remove_oldest(); break;
      case Verb::operate:
      case Verb::vertices:
      case Verb::neighbors:
      case Verb::out_edges:
      case Verb::in_neighbors: record(thread, action); break;
    }
  }
}

void Recording::read_out() {
  for (const Action& probe : probes_) record(0, probe);
  while (!held_.empty()) read(remove_oldest(), {.verb = Verb::release});
}

std::string Recording::find_leak(Ledger& ledger) {
  const std::size_t snapshots = std::min(test_.snapshots_taken(), wfgraph::max_snapshots);
  return graphbench::find_leak(*graph_, handles_, snapshots, test_.options().tuning.chore_period,
                               ledger);
}

template <class Attempt>
auto Recording::insist(Attempt attempt) {
  while (test_.refusal_odds != 0) {
    try {
      return attempt();
    } catch (const std::bad_alloc&) {
    }
  }
  return attempt();
}

void Recording::record(unsigned thread, const Action& action) {
  AnyHandle& handle = *handles_[thread];
  const Operation& operation = action.operation;
  const std::array batch = {std::pair(operation.v, operation.u),
                            std::pair(operation.u, operation.v)};
  const bool is_in_a_batch =
      test_.is_batched && action == Action{{OpKind::contains_edge, operation.u, operation.v}};
  const std::uint64_t call = clock_.fetch_add(1);
  Event event = is_in_a_batch
                    ? Event{thread, operation,
                            to_result(static_cast<bool>(handle.contains_edges(batch).back()))}
                    : insist([&] { return perform(action, handle); });
  event.response = clock_.fetch_add(1);
  event.call = call;
  event.thread = thread;
  events_[thread].push_back(std::move(event));
}

// Each event lasts as long as the batch. The checker keeps a thread's events in their order.
void Recording::update_in_a_batch(unsigned thread, std::span<const Action> actions) {
  const OpKind kind = actions.front().operation.kind;
  std::vector<wfgraph::EdgeResult> results;
  const std::uint64_t call = clock_.fetch_add(actions.size());
  insist([&] {
    perform_as_a_batch(kind, actions.subspan(results.size()), *handles_[thread], results);
  });
  const std::uint64_t response = clock_.fetch_add(actions.size());
  for (std::size_t index = 0; index < actions.size(); ++index) {
    events_[thread].push_back({.thread = thread,
                               .operation = actions[index].operation,
                               .result = to_result(results.at(index)),
                               .call = call + index,
                               .response = response + index,
                               .use = actions[index].use});
  }
}

// The event ends before anything is read, so a snapshot cannot put off choosing its instant.
Recording::Held Recording::take(unsigned thread) {
  const std::uint64_t call = clock_.fetch_add(1);
  std::unique_ptr<AnySnapshot> snapshot = insist([&] { return handles_[thread]->snapshot(); });
  events_[thread].push_back(
      {.thread = thread, .call = call, .response = clock_.fetch_add(1), .is_snapshot = true});
  return {std::move(snapshot), call};
}

void Recording::hold(Held held) {
  const std::lock_guard lock(mutex_);
  held_.push_back(std::move(held));
}

Recording::Held Recording::newest() {
  const std::lock_guard lock(mutex_);
  return held_.empty() ? Held{} : held_.back();
}

Recording::Held Recording::remove_oldest() {
  const std::lock_guard lock(mutex_);
  if (held_.empty()) return {};
  Held oldest = std::move(held_.front());
  held_.erase(held_.begin());
  return oldest;
}

void Recording::read(const Held& held, const Action& action) {
  if (!held.snapshot) return;
  const bool is_last = action.verb != Verb::read;
  const Reading reading = read_snapshot(*held.snapshot, lookups_, action.interleaved, is_last);

  const std::lock_guard lock(mutex_);
  const Contents& first = first_readings_.try_emplace(held.call, reading.contents).first->second;
  if (!contradiction_.empty()) return;
  contradiction_ = first == reading.contents
                       ? reading.contradiction
                       : fmt::format("a snapshot changed from {} to {}", to_text(first),
                                     to_text(reading.contents));
}

History Recording::history() const {
  History history;
  for (const History& events : events_) history.insert(history.end(), events.begin(), events.end());
  if (watcher_) watcher_->append_to(history);
  for (Event& event : history) {
    const auto reading = first_readings_.find(event.call);
    if (reading != first_readings_.end()) event.contents = reading->second;
  }
  return history;
}

std::string Recording::judge(const History& history) {
  if (!contradiction_.empty()) return contradiction_;
  try {
    if (!is_linearizable(history)) return not_linearizable;
    graph_->audit();
  } catch (const std::logic_error& broken) {
    return broken.what();
  }
  return "";
}

}  // namespace graphbench
