// WfHash's layout: a word of state for each vertex and edge, in hash tables that are rebuilt a
// small leaf at a time. Read block.hpp, leaf.hpp, rebuild.hpp, updater.hpp and engine.hpp, in that
// order.
#pragma once

#include "../../variant.hpp"
#include "engine.hpp"

namespace wfgraph::detail {

template <class Sync>
struct HashedLayout {
  /// It has both paths, and its lookups are wait-free without help.
  template <Variant /*variant*/>
  using Engine = HashEngine<Sync>;
};

}  // namespace wfgraph::detail
