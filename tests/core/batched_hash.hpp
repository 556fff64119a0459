// WfHash with each `contains_edge` made as one of a batch, so that `verify` checks batches.
#pragma once

#include <array>
#include <utility>

#include <wfgraph/wfgraph.hpp>

namespace graphbench {

template <class Sync>
class BatchedHash {
  using Graph = wfgraph::BasicWfHash<Sync>;

 public:
  struct Handle : Graph::Handle {
    bool contains_edge(wfgraph::Key from, wfgraph::Key to) {
      const std::array pairs = {std::pair(to, from), std::pair(from, to)};
      std::array<bool, pairs.size()> answers{};
      this->contains_edges(pairs, answers.begin());
      return answers[1];
    }
  };

  explicit BatchedHash(const wfgraph::Options& options) : graph_(options) {}

  Handle attach() { return {graph_.attach()}; }
  void audit() { graph_.audit(); }

 private:
  Graph graph_;
};

}  // namespace graphbench
