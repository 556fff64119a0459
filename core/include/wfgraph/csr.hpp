// Copies of a snapshot's edges, as compressed sparse rows. A row is in no particular order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace wfgraph {

using Index = std::uint32_t;

struct Csr {
  std::span<const Index> neighbors(Index source) const {
    return {targets.data() + offsets[source], targets.data() + offsets[source + 1]};
  }

  std::vector<std::size_t> offsets;  // One for each vertex, and one more.
  std::vector<Index> targets;
};

template <class Value>
struct CsrOf : Csr {
  std::vector<Value> values;  // One for each of `targets`.
};

/// The reverse of a Csr: its `targets` are the sources of the edges into each vertex.
struct InCsr : Csr {
  explicit InCsr(const Csr& out)
      : Csr{std::vector<std::size_t>(out.offsets.size()), std::vector<Index>(out.targets.size())},
        edges(out.targets.size()) {
    // A counting sort. Each offset starts at the end of its row, and the row is filled backwards.
    for (const Index target : out.targets) ++offsets[target];
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    for (auto source = static_cast<Index>(offsets.size() - 1); source-- > 0;) {
      for (std::size_t edge = out.offsets[source]; edge < out.offsets[source + 1]; ++edge) {
        const std::size_t place = --offsets[out.targets[edge]];
        targets[place] = source;
        edges[place] = edge;
      }
    }
  }

  std::vector<std::size_t> edges;  // For each of `targets`, the edge's place in the Csr.
};

}  // namespace wfgraph
