// The library's five graphs behind one interface. subject.cpp is optimised and holds the long
// loops, so the tests compile once and unoptimised, and yet can make millions of updates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include <wfgraph/options.hpp>
#include <wfgraph/types.hpp>

#include "tests/core/memory/hooked_sync.hpp"
#include "workloads/random.hpp"

namespace graphbench {

using wfgraph::Key;

/// Updates of equally likely kinds, on `keys` keys that lie `stride` apart from zero up.
struct Churn {
  Key keys;
  Key stride = 1;
  bool is_of_edges_only = false;
  Random random{1};
};

class SubjectHandle {
 public:
  using Visitor = std::function<void(Key)>;

  virtual ~SubjectHandle() = default;

  // The updates return whether they changed the graph.
  virtual bool add_vertex(Key key) = 0;
  virtual bool remove_vertex(Key key) = 0;
  virtual bool add_edge(Key from, Key to) = 0;
  virtual bool remove_edge(Key from, Key to) = 0;
  virtual bool contains_edge(Key from, Key to) = 0;
  virtual void for_each_vertex(const Visitor& visit) = 0;
  virtual void for_each_neighbor(Key key, const Visitor& visit) = 0;

  virtual wfgraph::Counters counters() const = 0;

  /// Move-constructs another handle from this one.
  virtual std::unique_ptr<SubjectHandle> move_out() = 0;

  /// Takes a snapshot, which is held as long as the result. Calling that counts its edges.
  virtual std::function<std::size_t()> snapshot() = 0;

  void run(Churn& churn, std::int64_t updates);

  /// Adds the keys below `vertices`, each with edges to the `degree` keys above it. It goes
  /// downwards, and `remove_keys` upwards, so that a sorted list is changed at its front.
  void add_band(Key vertices, Key degree);
  void remove_keys(Key first, Key end);
};

class SubjectGraph {
 public:
  virtual ~SubjectGraph() = default;

  virtual std::unique_ptr<SubjectHandle> attach() = 0;
  virtual std::size_t reserved_bytes() const = 0;
  virtual void audit() = 0;
};

struct Subject {
  using Factory = std::unique_ptr<SubjectGraph> (*)(const wfgraph::Options&);

  std::string_view name;
  bool is_list;  // Its operations take linear time, so its tests have fewer keys and updates.
  Factory make;
};

std::span<const Subject> subjects();
const Subject& hash_subject();

}  // namespace graphbench
