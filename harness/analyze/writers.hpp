// Threads that keep changing a graph, and yet leave it recognisable.
//
// A writer makes a batch of changes, undoes them last first, and goes on to other edges. A step of
// a batch removes one of the graph's edges and gives its source another target. Every sixteenth
// also adds a vertex, with an edge in and an edge out. Each writer has targets of its own, so it
// knows what its updates must return, while all of them share the sources' tables.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <future>
#include <span>
#include <thread>
#include <vector>

#include <wfgraph/wfgraph.hpp>

#include "workloads/initial_graph.hpp"

namespace graphbench {

class Writers {
 public:
  /// `graph` holds the keys below `vertices`, and `edges`, which are in the order to change them
  /// in. Returns once every writer has made a batch. Each first calls `pin` with its number,
  /// from 1.
  Writers(wfgraph::WfHash& graph, std::uint32_t vertices, std::span<const Arc> edges,
          unsigned count, const std::function<void(unsigned)>& pin);
  ~Writers() { stop(); }

  /// Every key that they add is below this.
  wfgraph::Index key_limit() const;

  /// How many updates they have made so far.
  std::uint64_t updates() const;

  /// Stops them, with the graph as it was. Rethrows what any of them threw, such as WrongAnswer.
  void finish();

 private:
  class Batch;

  struct alignas(wfgraph::detail::contention_span) Share {
    /// True the first time.
    bool report_ready() {
      if (is_ready.load()) return false;
      is_ready.store(true);
      is_ready.notify_one();
      return true;
    }

    std::vector<Arc> edges;
    wfgraph::Key first_new_key = 0;
    std::atomic<std::uint64_t> updates{0};
    std::atomic<bool> is_ready{false};
    std::exception_ptr failure;
  };

  void write(wfgraph::WfHash& graph, Share& share, const std::shared_future<void>& gate,
             const std::stop_token& stop) const;
  void stop();
  wfgraph::Index new_keys_each() const;

  std::uint32_t vertices_;
  std::size_t batch_steps_;
  std::vector<Share> shares_;
  std::vector<std::jthread> threads_;  // Last, so that they stop before the rest is destroyed.
};

}  // namespace graphbench
