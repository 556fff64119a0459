#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "harness/check/linearizability/history.hpp"
#include "harness/check/linearizability/test_case.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

inline constexpr const char* not_linearizable = "not linearizable";

/// A graph, its handles and snapshots, and the record of what each thread has done with them.
class Recording {
 public:
  Recording(GraphFactory make, const TestCase& test);

  /// Different threads may call this at once.
  void play(unsigned thread, const Script& script);

  /// Looks up all that the case could have made, and releases the snapshots still held.
  void read_out();

  History history() const;

  /// What is wrong with `history()`, the snapshots or the graph; empty if nothing is.
  std::string judge(const History& history);

 private:
  struct Held {
    std::shared_ptr<const AnySnapshot> snapshot;
    std::uint64_t call = 0;  // Names its event.
  };

  void operate(unsigned thread, const Operation& operation);
  Held take(unsigned thread);
  void hold(Held held);
  Held newest();
  Held remove_oldest();
  void read(const Held& held, const Action& action);

  std::unique_ptr<AnyGraph> graph_;
  std::vector<std::unique_ptr<AnyHandle>> handles_;
  std::vector<Operation> lookups_;
  std::vector<History> events_;
  std::atomic<std::uint64_t> clock_{1};

  // Guards the rest. It is never held across a scheduled access, so fibers can share it too.
  std::mutex mutex_;
  std::vector<Held> held_;
  std::map<std::uint64_t, Contents> first_readings_;  // By the time of the call.
  std::string contradiction_;
};

}  // namespace graphbench
