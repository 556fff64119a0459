// Not graphs, but ceilings: what the measuring loop costs, and what a list walk costs at best.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <wfgraph/options.hpp>
#include <wfgraph/types.hpp>

namespace graphbench {

/// Answers every operation with `probe(first key)`, and changes nothing.
template <class Probe>
class Yardstick {
  using EdgeResult = wfgraph::EdgeResult;
  using Key = wfgraph::Key;

 public:
  struct Handle {
    bool add_vertex(Key key) const { return probe(key); }
    bool remove_vertex(Key key) const { return probe(key); }
    bool contains_vertex(Key key) const { return probe(key); }
    bool contains_edge(Key from, Key /*to*/) const { return probe(from); }

    EdgeResult add_edge(Key from, Key /*to*/) const {
      return probe(from) ? EdgeResult::added : EdgeResult::vertex_missing;
    }

    EdgeResult remove_edge(Key from, Key /*to*/) const {
      return probe(from) ? EdgeResult::removed : EdgeResult::vertex_missing;
    }

    void for_each_vertex(auto&& /*visit*/) const {}
    void for_each_neighbor(Key /*key*/, auto&& /*visit*/) const {}

    const Probe& probe;
  };

  explicit Yardstick(const wfgraph::Options& /*options*/) {}

  /// Takes the place of loading.
  void preload(std::span<const Key> keys) { probe_ = Probe(keys); }
  Handle attach() const { return {probe_}; }

 private:
  Probe probe_{{}};
};

struct NoWork {
  explicit NoWork(std::span<const wfgraph::Key> /*keys*/) {}

  bool operator()(wfgraph::Key /*key*/) const { return true; }
};

/// A sorted list of 16-byte nodes, laid out in the order in which it is walked.
class PackedWalk {
 public:
  explicit PackedWalk(std::span<const wfgraph::Key> keys) {
    for (const wfgraph::Key key : keys) nodes_.push_back({nullptr, key});
    std::ranges::sort(nodes_, {}, &Node::key);
    for (std::size_t i = 1; i < nodes_.size(); ++i) nodes_[i - 1].next = &nodes_[i];
  }

  bool operator()(wfgraph::Key key) const {
    const Node* node = nodes_.empty() ? nullptr : nodes_.data();
    while (node != nullptr && node->key < key) node = node->next;
    return node != nullptr && node->key == key;
  }

 private:
  struct Node {
    const Node* next;
    wfgraph::Key key;
  };

  std::vector<Node> nodes_;
};

using Null = Yardstick<NoWork>;
using Chase = Yardstick<PackedWalk>;

}  // namespace graphbench
