#include "harness/check/linearizability/recording.hpp"

#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "harness/check/linearizability/linearizability.hpp"
#include "harness/check/linearizability/snapshot_reading.hpp"
#include "harness/check/scheduler/scheduler.hpp"

namespace graphbench {

Recording::Recording(GraphFactory make, const TestCase& test)
    : graph_(make(test.options())), lookups_(test.lookups()), events_(test.threads.size()) {
  for (std::size_t thread = 0; thread < events_.size(); ++thread) {
    handles_.push_back(graph_->attach());
  }
}

void Recording::play(unsigned thread, const Script& script) {
  for (const Action& action : script) {
    // A point to switch at, or an operation would always seem to start as its predecessor ends.
    Scheduler::before_access(Access::read, nullptr);
    switch (action.verb) {
      case Verb::operate: operate(thread, action.operation); break;
      case Verb::snapshot: read(take(thread), action); break;
      case Verb::hold: hold(take(thread)); break;
      case Verb::read: read(newest(), action); break;
      case Verb::release: read(remove_oldest(), action); break;
    }
  }
}

void Recording::read_out() {
  for (const Operation& lookup : lookups_) operate(0, lookup);
  while (!held_.empty()) read(remove_oldest(), {.verb = Verb::release});
}

void Recording::operate(unsigned thread, const Operation& operation) {
  const std::uint64_t call = clock_.fetch_add(1);
  const Result result = handles_[thread]->apply(operation);
  events_[thread].push_back({thread, operation, result, call, clock_.fetch_add(1)});
}

// The event ends before anything is read, so a snapshot cannot put off choosing its instant.
Recording::Held Recording::take(unsigned thread) {
  const std::uint64_t call = clock_.fetch_add(1);
  std::unique_ptr<AnySnapshot> snapshot = handles_[thread]->snapshot();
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
