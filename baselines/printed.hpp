// WFGraph-woh and OWFGraph-woh as the paper prints them, faults included. They give wrong answers
// and are not wait-free; they exist to show that. docs/erratum.md lists the faults, and each place
// where we had to mend or interpret the pseudo-code. Line numbers are the paper's.
#pragma once

#include <stdexcept>
#include <string>

#include "baselines/printed/owf_updates.hpp"

namespace graphbench {
namespace printed {

/// `Updates` is SlowPath or FastPath. Like the paper, it frees nothing while the graph lives.
template <class Sync, template <class> class Updates>
class Graph {
 public:
  /// Every operation throws std::invalid_argument if it is given a sentinel's key.
  class Handle {
   public:
    explicit Handle(Store<Sync>& store)
        : head_(store.head), self_(store.take_record()), updates_(store, self_) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { self_.is_taken.store(false); }

    bool add_vertex(Key key) { return updates_.add_vertex(finite(key)); }
    bool remove_vertex(Key key) { return updates_.remove_vertex(finite(key)); }
    bool contains_vertex(Key key) { return printed::contains_vertex(head_, finite(key)); }

    EdgeResult add_edge(Key u, Key v) { return updates_.add_edge(finite(u), finite(v)); }
    EdgeResult remove_edge(Key u, Key v) { return updates_.remove_edge(finite(u), finite(v)); }
    bool contains_edge(Key u, Key v) { return printed::contains_edge(head_, finite(u), finite(v)); }

    // The paper has no traversals. These serve the check after a timed run.

    template <class Visit>
    void for_each_vertex(Visit&& visit) {
      for_each_unmarked(head_, [&](const VNode<Sync>& vertex) { visit(vertex.key); });
    }

    template <class Visit>
    void for_each_neighbor(Key key, Visit&& visit) {
      const VNode<Sync>* source = find_unmarked(&head_, finite(key));
      if (source == nullptr) return;
      for_each_unmarked(*source->edges, [&](const ENode<Sync>& edge) {
        if (!edge.target.load()->is_marked()) visit(edge.key);
      });
    }

    wfgraph::Counters counters() const { return self_.counters; }

   private:
    VNode<Sync>& head_;
    ThreadRecord<Sync>& self_;
    Updates<Sync> updates_;
  };

  explicit Graph(const wfgraph::Options& options) : store_(options) {}

  Handle attach() { return Handle(store_); }

  /// No operation may be running on another real thread.
  std::size_t reserved_bytes() const {
    std::size_t bytes = 0;
    for (const ThreadRecord<Sync>& thread : store_.threads) {
      bytes += thread.vertices.bytes() + thread.edges.bytes() + thread.requests.bytes();
    }
    return bytes;
  }

 private:
  [[noreturn, gnu::noinline]] static void reject(Key key) {
    throw std::invalid_argument("the printed algorithm keeps key " + std::to_string(key) +
                                " for a sentinel");
  }

  static Key finite(Key key) {
    if (key == minus_infinity || key == plus_infinity) reject(key);
    return key;
  }

  template <class Node, class Visit>
  static void for_each_unmarked(const Node& head, Visit visit) {
    for (Node* node = head.successor(); node->key != plus_infinity; node = node->successor()) {
      if (!node->is_marked()) visit(*node);
    }
  }

  Store<Sync> store_;
};

}  // namespace printed

template <class Sync>
using PrintedWf = printed::Graph<Sync, printed::SlowPath>;

template <class Sync>
using PrintedOwf = printed::Graph<Sync, printed::FastPath>;

}  // namespace graphbench
