#pragma once

#include <wfgraph/wfgraph.hpp>

namespace graphbench {

/// Chatterjee et al.'s lock-free NBGraph: the fast path alone, repeated until it succeeds.
template <class Sync>
using NonBlocking =
    wfgraph::Graph<wfgraph::detail::SortedLayout<Sync>,
                   wfgraph::Variant{
                       .fast_path = true, .slow_path = false, .helped_lookups = false}>;

}  // namespace graphbench
