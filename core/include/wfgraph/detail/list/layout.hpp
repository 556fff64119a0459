// The paper's layout: a list of vertices in key order, each with such a list of edges.
#pragma once

#include "../../variant.hpp"
#include "engine.hpp"

namespace wfgraph::detail {

template <class Sync>
struct SortedLayout {
  template <Variant variant>
  using Engine = ListEngine<Sync, variant>;
};

}  // namespace wfgraph::detail
