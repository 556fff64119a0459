// Keeps a lock manager's conflict graph acyclic. An edge says that one transaction waits for
// another, so a cycle is a deadlock. The method is to add the edge, check a snapshot, and undo.
//
// The promise: accepted edges never form a cycle. Of the edges on one, the last to be added would
// have found all the others in its snapshot, and been refused.
//
// What it does not promise:
// - The graph also holds edges that await their verdict, so a reader can see a passing cycle.
// - Such an edge can get others refused, for as long as its thread is held up. Two racing edges may
//   both be refused though either alone would do, and again on each retry, so back off.
// - An edge needs one owner. A second adder gets `already_present` for an edge that may yet be
//   undone. And if someone removes an edge or its endpoint before the verdict, and adds it again,
//   the undoing removes theirs. Here a transaction alone adds and removes the edges out of it.
#include <future>
#include <iostream>
#include <mutex>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include <wfgraph/wfgraph.hpp>

using wfgraph::EdgeResult;
using wfgraph::Key;
using wfgraph::WfHash;

// True if this call has added the edge for good. False if that might close a cycle, and also if the
// edge is there already or one of the transactions has ended.
bool wait_for(WfHash& graph, Key waiter, Key holder) {
  auto g = graph.attach();  // A handle for each task: a thread_local one could outlive the graph.
  if (g.add_edge(waiter, holder) != EdgeResult::added) return false;
  try {
    if (!g.snapshot().reachable(holder, waiter)) return true;
  } catch (...) {  // Out of memory. An edge that is unchecked must not stay.
    g.remove_edge(waiter, holder);
    throw;
  }
  g.remove_edge(waiter, holder);
  return false;
}

// The obvious way, which is wrong: two threads can both check before either adds.
bool check_then_add(WfHash& graph, Key waiter, Key holder) {
  auto g = graph.attach();
  return !g.snapshot().reachable(holder, waiter) && g.add_edge(waiter, holder) == EdgeResult::added;
}

// The rest is the test, in which four transactions keep starting and ceasing to wait for each
// other.

constexpr Key transactions = 4;
using Method = bool(WfHash&, Key, Key);

void require(bool condition, const char* complaint) {
  if (!condition) throw std::logic_error(complaint);
}

// The accepted edges, kept apart from the graph. Each is noted after it is accepted and struck out
// before it is removed, so a cycle here is a true deadlock.
class Ledger {
 public:
  void note(Key waiter, Key holder) {
    const std::lock_guard lock(mutex_);
    if (leads_to(holder, waiter, transactions)) ++cycles;
    waits_[waiter][holder] = true;
  }

  // True if the edge was there.
  bool strike_out(Key waiter, Key holder) {
    const std::lock_guard lock(mutex_);
    return std::exchange(waits_[waiter][holder], false);
  }

  int cycles = 0;

 private:
  bool leads_to(Key from, Key to, Key steps) const {
    for (Key next = 0; steps > 0 && next < transactions; ++next) {
      if (waits_[from][next] && leads_to(next, to, steps - 1)) return true;
    }
    return from == to;
  }

  std::mutex mutex_;
  bool waits_[transactions][transactions] = {};
};

// Returns how many cycles `method` has let through.
int contest(Method method) {
  WfHash graph;
  for (Key key = 0; key < transactions; ++key) graph.attach().add_vertex(key);
  Ledger ledger;
  const auto transact = [&](Key waiter) {
    std::mt19937 random(static_cast<unsigned>(waiter));
    for (int step = 0; step < 2000; ++step) {
      const Key holder = std::uniform_int_distribution<Key>(0, transactions - 1)(random);
      if (ledger.strike_out(waiter, holder)) {
        require(graph.attach().remove_edge(waiter, holder) == EdgeResult::removed,
                "an accepted edge was lost");
      } else if (method(graph, waiter, holder)) {
        ledger.note(waiter, holder);
      } else {
        require(!graph.attach().contains_edge(waiter, holder), "a refused edge has stayed");
      }
    }
  };
  std::vector<std::future<void>> tasks(transactions);
  for (Key key = 0; auto& task : tasks) task = std::async(std::launch::async, transact, key++);
  for (auto& task : tasks) task.get();
  return ledger.cycles;
}

int main() try {
  WfHash graph;
  for (Key key = 1; key <= 3; ++key) graph.attach().add_vertex(key);
  require(wait_for(graph, 1, 2) && wait_for(graph, 2, 3) && wait_for(graph, 1, 3),
          "a harmless edge was refused");
  require(!wait_for(graph, 3, 1) && !wait_for(graph, 2, 2), "a deadlock was accepted");

  // The contests count only if threads do race in them, so they go on until the obvious way has
  // failed many times.
  int missed = 0;
  for (int round = 0; round < 5 || missed < 20; ++round) {
    require(round < 1000, "the threads hardly race, so nothing has been shown");
    require(contest(wait_for) == 0, "accepted edges formed a cycle");
    missed += contest(check_then_add);
  }
  std::cout << "cycles: none by add, check, undo; " << missed << " by check, add\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
