#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/check/linearizability/history.hpp"
#include "harness/check/linearizability/test_case.hpp"
#include "harness/check/linearizability/watcher.hpp"
#include "harness/check/scheduler/ledger.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

inline constexpr const char* not_linearizable = "not linearizable";

/// A graph, its handles and snapshots, and the record of what each thread has done with them.
class Recording {
 public:
  Recording(GraphFactory make, const TestCase& test);

  /// Different threads may call this at once.
  void play(unsigned thread, const Script& script);

  /// If the case is watched, has its watcher look.
  void watch() {
    if (watcher_) watcher_->look(probes_, clock_);
  }

  /// Looks up all that the case could have made, and releases the snapshots still held.
  void read_out();

  /// After `read_out`, for one of the library's graphs. See leaks.hpp.
  std::string find_leak(Ledger& ledger);

  bool is_from_library() const { return graph_->is_from_library(); }
  History history() const;

  /// What is wrong with `history()`, the snapshots or the graph; empty if nothing is.
  std::string judge(const History& history);

 private:
  struct Held {
    std::shared_ptr<const AnySnapshot> snapshot;
    std::uint64_t call = 0;  // Names its event.
  };

  void record(unsigned thread, const Action& action);
  void update_in_a_batch(unsigned thread, std::span<const Action> actions);
  Held take(unsigned thread);
  void hold(Held held);
  Held newest();
  Held remove_oldest();
  void read(const Held& held, const Action& action);

  /// Repeats `attempt` until it is not refused memory. One that took effect before it threw gets a
  /// wrong answer the next time.
  template <class Attempt>
  auto insist(Attempt attempt);

  const TestCase& test_;
  std::unique_ptr<AnyGraph> graph_;
  std::vector<std::unique_ptr<AnyHandle>> handles_;
  std::vector<Operation> lookups_;
  Script probes_;
  std::vector<History> events_;
  std::optional<Watcher> watcher_;
  std::atomic<std::uint64_t> clock_{1};

  // Guards the rest. It is never held across a scheduled access, so fibers can share it too.
  std::mutex mutex_;
  std::vector<Held> held_;
  std::map<std::uint64_t, Contents> first_readings_;  // By the time of the call.
  std::string contradiction_;
};

}  // namespace graphbench
