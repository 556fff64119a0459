// An implementation with its type erased, so that everything but the measuring loop is compiled
// once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "harness/graph/any_snapshot.hpp"
#include "harness/graph/extras.hpp"
#include "harness/graph/graph_concept.hpp"
#include "harness/graph/named_counters.hpp"

namespace graphbench {

struct WorkerContext;

class AnyHandle {
 public:
  virtual ~AnyHandle() = default;

  virtual Result apply(const Operation& operation) = 0;
  virtual std::vector<Key> vertices() = 0;
  virtual std::vector<Key> neighbors(Key key) = 0;
  virtual wfgraph::Counters counters() const = 0;

  /// Those, and any that the graph has named itself.
  virtual NamedCounters named_counters() { return counters(); }

  /// Returns how many succeeded. A graph that is built to be timed uses the measuring loop's code.
  virtual std::uint64_t apply_each(std::span<const Operation> operations) {
    std::uint64_t successes = 0;
    for (const Operation& operation : operations) successes += is_success(apply(operation)) ? 1 : 0;
    return successes;
  }

  /// As one batch, if the graph has those.
  virtual std::vector<bool> contains_edges(std::span<const std::pair<Key, Key>> pairs) {
    std::vector<bool> answers;
    for (const auto& [from, to] : pairs) {
      answers.push_back(apply({OpKind::contains_edge, from, to}) == Result::yes);
    }
    return answers;
  }

  /// Adds or removes the edges in their order, as one batch if the graph has those. If it throws,
  /// `results` has gained one for each update that was made.
  virtual void update_edges(OpKind kind, std::span<const std::pair<Key, Key>> pairs,
                            std::vector<wfgraph::EdgeResult>& results) {
    for (const auto& [from, to] : pairs) {
      results.push_back(static_cast<wfgraph::EdgeResult>(apply({kind, from, to})));
    }
  }

  virtual std::unique_ptr<AnySnapshot> snapshot() { lacks("snapshots"); }

  // For a graph with the extras. `add_edges` is `update_edges` with values.
  virtual Reply apply_with(const Operation& /*operation*/, const ValueUse& /*use*/) {
    lacks("values");
  }
  virtual void add_edges(std::span<const Edge> /*edges*/,
                         std::vector<wfgraph::EdgeResult>& /*results*/) {
    lacks("values");
  }
  virtual std::vector<Edge> out_edges(Key /*key*/) { lacks("values"); }
  virtual std::vector<Key> in_neighbors(Key /*key*/) { lacks("in-edges"); }

  /// The whole measuring loop, behind one virtual call.
  virtual void work(WorkerContext& context) = 0;
};

class AnyGraph {
 public:
  virtual ~AnyGraph() = default;

  virtual std::unique_ptr<AnyHandle> attach() = 0;

  virtual bool has_snapshots() const { return false; }
  virtual Extras extras() const { return {}; }

  /// A wfgraph::Graph promises more than graphbench asks: traversals beside updates, no effect from
  /// an operation that is refused memory, and an audit that reaches each node.
  virtual bool is_from_library() const { return false; }

  /// Throws std::logic_error if an internal invariant is broken.
  virtual void audit() = 0;

  /// Zero for an implementation that does not say.
  virtual std::size_t reserved_bytes() const = 0;

  /// For a yardstick, which has no add_vertex to load it with.
  virtual void preload(std::span<const Key> keys) = 0;

  /// The key that sorts at `place` among the vertices, or among the neighbours of `source`.
  /// It lets an adversary aim at a hashed graph.
  virtual Key key_at(std::uint64_t place, std::optional<Key> source) const = 0;
};

using GraphFactory = std::unique_ptr<AnyGraph> (*)(const wfgraph::Options&);

inline bool has_snapshots(GraphFactory make) { return make({.max_threads = 1})->has_snapshots(); }
inline Extras extras(GraphFactory make) { return make({.max_threads = 1})->extras(); }

}  // namespace graphbench
