#include "harness/analyze/writers.hpp"

#include <algorithm>
#include <system_error>

#include <fmt/format.h>

#include "harness/analyze/reference_csr.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

constexpr std::size_t steps_per_new_vertex = 16;

// The batches together take at most this share of the edges. They are also kept short enough for a
// measurement to span many, because changing and undoing do not run at the same speed.
constexpr std::size_t edges_per_step = 32;
constexpr std::size_t most_batch_steps = 65'536;

}  // namespace

/// One writer's changes that are still to be undone.
class Writers::Batch {
 public:
  Batch(wfgraph::WfHash& graph, Share& share) : graph_(graph.attach()), share_(share) {}

  void remove_edge(Arc edge) {
    // With few edges, a batch may come to one that it has removed already.
    if (counted(graph_.remove_edge(edge.source, edge.target)) != Result::removed) return;
    changes_.push_back({Change::removed_edge, edge.source, edge.target});
  }

  void add_edge(Arc edge) {
    if (counted(graph_.add_edge(edge.source, edge.target)) != Result::added) return;
    changes_.push_back({Change::added_edge, edge.source, edge.target});
  }

  void add_vertex(wfgraph::Key key) {
    require(counted(graph_.add_vertex(key)), "add_vertex", key);
    changes_.push_back({Change::added_vertex, key, key});
  }

  /// Of a vertex that this batch added, whose removal will take the edges with it.
  void connect(wfgraph::Key key, Arc edge) {
    require(counted(graph_.add_edge(edge.source, key)) == Result::added, "add_edge", edge.source);
    require(counted(graph_.add_edge(key, edge.target)) == Result::added, "add_edge", key);
  }

  void undo() {
    for (; !changes_.empty(); changes_.pop_back()) {
      const auto [kind, source, target] = changes_.back();
      if (kind == Change::added_vertex) {
        require(counted(graph_.remove_vertex(source)), "remove_vertex", source);
      } else if (kind == Change::added_edge) {
        require(counted(graph_.remove_edge(source, target)) == Result::removed, "remove_edge",
                source);
      } else {
        require(counted(graph_.add_edge(source, target)) == Result::added, "add_edge", source);
      }
    }
  }

 private:
  using Result = wfgraph::EdgeResult;

  struct Change {
    enum Kind : std::uint8_t { removed_edge, added_edge, added_vertex };

    Kind kind;
    wfgraph::Key source;
    wfgraph::Key target;
  };

  // Relaxed, and no read-modify-write: only this thread writes the count, and it orders nothing.
  template <class Answer>
  Answer counted(Answer answer) {
    share_.updates.store(++updates_, std::memory_order_relaxed);
    return answer;
  }

  static void require(bool succeeded, const char* update, wfgraph::Key key) {
    if (succeeded) return;
    throw WrongAnswer(fmt::format("a writer's {} at vertex {} had to succeed", update, key));
  }

  wfgraph::WfHash::Handle graph_;
  Share& share_;
  std::vector<Change> changes_;
  std::uint64_t updates_ = 0;
};

Writers::Writers(wfgraph::WfHash& graph, std::uint32_t vertices, std::span<const Arc> edges,
                 unsigned count, const std::function<void(unsigned)>& pin)
    : vertices_(vertices),
      batch_steps_(
          std::clamp<std::size_t>(edges.size() / edges_per_step / count, 1, most_batch_steps)),
      shares_(count) {
  for (const Arc edge : edges) shares_[edge.target % count].edges.push_back(edge);
  // Each makes one batch and then sleeps at the gate. Writers that kept working would hold up every
  // hand-over of the kernel's locks, which the others need for their stacks and first pages. If
  // this thread throws, destroying the promise lets them go.
  std::promise<void> all_ready;
  const std::shared_future<void> gate = all_ready.get_future();
  for (unsigned writer = 0; writer < count; ++writer) {
    Share& share = shares_[writer];
    share.first_new_key = vertices + writer * new_keys_each();
    try {
      threads_.emplace_back([this, &graph, &share, pin, writer, gate](const std::stop_token& stop) {
        try {
          pin(writer + 1);
          write(graph, share, gate, stop);
        } catch (...) {
          share.failure = std::current_exception();
        }
        share.report_ready();  // Even if it failed, for the constructor waits.
      });
    } catch (const std::system_error& error) {
      throw std::runtime_error(fmt::format("cannot start writer {} of {}: {}", writer + 1, count,
                                           error.code().message()));
    }
  }
  for (const Share& share : shares_) share.is_ready.wait(false);
  all_ready.set_value();
}

void Writers::write(wfgraph::WfHash& graph, Share& share, const std::shared_future<void>& gate,
                    const std::stop_token& stop) const {
  const std::vector<Arc>& edges = share.edges;
  const auto after = [&](std::size_t place) { return place + 1 < edges.size() ? place + 1 : 0; };
  Random random(static_cast<std::uint64_t>(share.first_new_key));
  Batch batch(graph, share);
  std::size_t next = 0;
  while (!stop.stop_requested()) {
    // New targets are those of other edges, so they are as skewed as the graph's.
    std::size_t other = random.below(edges.size());
    wfgraph::Key new_key = share.first_new_key;
    for (std::size_t step = 0; step < batch_steps_; ++step) {
      const bool adds_vertex = step % steps_per_new_vertex == 0;
      if (adds_vertex) batch.add_vertex(new_key);
      if (!edges.empty()) {
        batch.remove_edge(edges[next]);
        batch.add_edge({edges[next].source, edges[other].target});
        if (adds_vertex) batch.connect(new_key, edges[next]);
        next = after(next);
        other = after(other);
      }
      if (adds_vertex) ++new_key;
    }
    batch.undo();
    if (share.report_ready()) gate.get();
  }
}

wfgraph::Index Writers::new_keys_each() const {
  return static_cast<wfgraph::Index>(batch_steps_ / steps_per_new_vertex + 1);
}

wfgraph::Index Writers::key_limit() const {
  return vertices_ + static_cast<wfgraph::Index>(shares_.size()) * new_keys_each();
}

std::uint64_t Writers::updates() const {
  std::uint64_t total = 0;
  for (const Share& share : shares_) total += share.updates.load(std::memory_order_relaxed);
  return total;
}

// All are told before any is waited for, or each would have to compete with those still at work.
void Writers::stop() {
  for (std::jthread& thread : threads_) thread.request_stop();
  threads_.clear();
}

void Writers::finish() {
  stop();
  for (const Share& share : shares_) {
    if (share.failure) std::rethrow_exception(share.failure);
  }
}

}  // namespace graphbench
