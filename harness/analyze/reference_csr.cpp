#include "harness/analyze/reference_csr.hpp"

#include <limits>

#include <fmt/format.h>

namespace graphbench {
namespace {

constexpr Index no_index = std::numeric_limits<Index>::max();

}  // namespace

ReferenceCsr::ReferenceCsr(const wfgraph::Snapshot& snapshot, Index key_limit)
    : indices_(key_limit, no_index) {
  read_vertices(snapshot);
  read_edges(snapshot);
}

void ReferenceCsr::read_vertices(const wfgraph::Snapshot& snapshot) {
  snapshot.for_each_vertex([&](wfgraph::Key key) { keys_.push_back(key); });
  std::ranges::sort(keys_);
  for (Index vertex = 0; vertex < size(); ++vertex) {
    const auto place = static_cast<std::size_t>(keys_[vertex]);
    if (place >= indices_.size() || indices_[place] != no_index) {
      throw WrongAnswer(
          fmt::format("the snapshot has vertex {} twice, or nobody added it", keys_[vertex]));
    }
    indices_[place] = vertex;
  }
}

void ReferenceCsr::read_edges(const wfgraph::Snapshot& snapshot) {
  offsets_.reserve(keys_.size() + 1);
  offsets_.push_back(0);
  for (const wfgraph::Key source : keys_) {
    const auto start = std::ssize(targets_);
    snapshot.for_each_neighbor(source,
                               [&](wfgraph::Key key) { targets_.push_back(index_of(key)); });
    std::sort(targets_.begin() + start, targets_.end());
    if (std::adjacent_find(targets_.begin() + start, targets_.end()) != targets_.end()) {
      throw WrongAnswer(fmt::format("the snapshot has an edge out of vertex {} twice", source));
    }
    offsets_.push_back(targets_.size());
  }
}

Index ReferenceCsr::index_of(wfgraph::Key key) const {
  const auto place = static_cast<std::size_t>(key);
  if (place < indices_.size() && indices_[place] != no_index) return indices_[place];
  throw WrongAnswer(fmt::format("the snapshot leads to {}, which is not among its vertices", key));
}

bool ReferenceCsr::equals(const InitialGraph& graph) const {
  if (size() != graph.vertices || edge_count() != graph.edges.size()) return false;
  auto edge = graph.edges.begin();
  for (Index source = 0; source < size(); ++source) {
    if (key_of(source) != source) return false;
    for (const Index target : neighbors(source)) {
      if (*edge++ != Arc{source, target}) return false;
    }
  }
  return true;
}

}  // namespace graphbench
