// A sliding window of payments. An edge holds the total that one account has lately paid another,
// and goes when its last payment leaves the window. A snapshot shows who paid whom, and how much,
// at one instant and in both directions.
//
// Each call on the graph is wait-free, but the loops here are only lock-free: one tries again when
// another thread has changed the same edge. Amounts are integers, since totals are compared by
// their bits and must come back to exactly zero. Accounts are never removed.
#include <cstdint>
#include <deque>
#include <functional>
#include <future>
#include <iostream>
#include <map>
#include <optional>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include <wfgraph/wfgraph.hpp>

using wfgraph::Key;
using Cents = std::int64_t;
using Payments = wfgraph::WfHashOf<Cents, wfgraph::Direction::both>;
using Snapshot = wfgraph::SnapshotOf<Cents, wfgraph::Direction::both>;

struct Payment {
  Key from, to;
  Cents amount;  // Above zero.
};

void record(Payments& graph, Payment payment) {
  const auto [from, to, amount] = payment;
  auto g = graph.attach();  // A handle for each task: a thread_local one could outlive the graph.
  g.add_vertex(from);
  g.add_vertex(to);
  while (g.add_edge(from, to, amount) == wfgraph::EdgeResult::already_present) {
    const std::optional<Cents> total = g.edge_value(from, to);
    if (total && g.replace_edge(from, to, *total, *total + amount)) return;
  }
}

// The payment must have been recorded. A plain `remove_edge` could take a newer one with it.
void expire(Payments& graph, Payment payment) {
  const auto [from, to, amount] = payment;
  auto g = graph.attach();
  while (!g.remove_edge_if(from, to, amount)) {
    const Cents total = g.edge_value(from, to).value();
    if (total != amount && g.replace_edge(from, to, total, total - amount)) return;
  }
}

// The rest is the test. Four feeds each keep their last few payments in the graph, among so few
// accounts that they keep meeting on an edge. Their payments are of 1, 100, 10,000 and 1,000,000
// cents, so that each pair of digits in a total counts the payments of one feed.

constexpr Key accounts = 3;
constexpr Cents feed_amounts[] = {1, 100, 10'000, 1'000'000};
constexpr Cents window_size = 3;
using Totals = std::map<std::pair<Key, Key>, Cents>;

void require(bool condition, const char* complaint) {
  if (!condition) throw std::logic_error(complaint);
}

// Reads every edge from both of its ends.
Totals totals_in(const Snapshot& snapshot) {
  Totals paid, received;
  snapshot.for_each_vertex([&](Key account) {
    snapshot.for_each_out_edge(account, [&](Key to, Cents total) { paid[{account, to}] += total; });
    snapshot.for_each_in_neighbor(account, [&](Key from) {
      received[{from, account}] += snapshot.edge_value(from, account).value_or(0);
    });
  });
  require(paid == received, "the two directions disagree");
  return paid;
}

// At any instant, a feed has a full window in the graph, and perhaps the payment that comes next.
void audit(const Snapshot& snapshot) {
  Cents sum = 0;
  for (const auto& [ends, total] : totals_in(snapshot)) {
    require(total > 0, "an edge has outlived its payments");
    sum += total;
  }
  for (const Cents amount : feed_amounts) {
    const Cents count = sum / amount % 100;
    require(count == window_size || count == window_size + 1, "the amounts do not add up");
  }
}

int main() try {
  Payments graph;
  std::vector<std::deque<Payment>> windows;
  for (const Cents amount : feed_amounts) {
    windows.emplace_back(window_size, Payment{0, 1, amount});
    for (const Payment payment : windows.back()) record(graph, payment);
  }

  const auto feed = [&](std::deque<Payment>& window) {
    const Cents amount = window.front().amount;
    std::mt19937 random(static_cast<unsigned>(amount));
    std::uniform_int_distribution<Key> account(0, accounts - 1);
    for (int step = 0; step < 20'000; ++step) {
      window.push_back({account(random), account(random), amount});
      record(graph, window.back());
      expire(graph, window.front());
      window.pop_front();
      if (step % 16 == 0) audit(graph.attach().snapshot());
    }
  };
  std::vector<std::future<void>> tasks;
  tasks.reserve(windows.size());
  for (auto& window : windows)
    tasks.push_back(std::async(std::launch::async, feed, std::ref(window)));
  for (auto& task : tasks) task.get();

  Totals expected;
  for (const auto& window : windows) {
    for (const auto [from, to, amount] : window) expected[{from, to}] += amount;
  }
  require(totals_in(graph.attach().snapshot()) == expected, "the graph differs from the windows");
  std::cout << "every snapshot added up, in both directions\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
