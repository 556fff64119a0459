// Wait-free, unbounded, directed graphs. The interface is in graph.hpp, handle.hpp,
// valued_handle.hpp and snapshot.hpp.
//
//   wfgraph::WfHash graph;
//   auto g = graph.attach();  // a handle for each task
//   g.add_vertex(1);
//   g.add_edge(1, 1);
#pragma once

// Qt and Windows define these words as macros. They are restored at the end of this file.
#pragma push_macro("max")
#pragma push_macro("min")
#pragma push_macro("slots")
#undef max
#undef min
#undef slots

#include "detail/list/layout.hpp"
#include "detail/snapshot/layout.hpp"
#include "graph.hpp"
#include "snapshot.hpp"
#include "sync.hpp"
#include "variant.hpp"

namespace wfgraph {

template <class Sync, bool fast_path, bool helped_lookups>
using BasicListGraph = Graph<detail::SortedLayout<Sync>, Variant{fast_path, true, helped_lookups}>;

template <class Sync>
using BasicWfWoh = BasicListGraph<Sync, false, false>;
template <class Sync>
using BasicWfWh = BasicListGraph<Sync, false, true>;
template <class Sync>
using BasicOwfWoh = BasicListGraph<Sync, true, false>;
template <class Sync>
using BasicOwfWh = BasicListGraph<Sync, true, true>;
template <class Sync, class Value, Direction direction = Direction::out>
using BasicWfHashOf =
    Graph<detail::HashedLayout<Sync, Value, direction>, Variant{true, true, true}>;
template <class Sync>
using BasicWfHash = BasicWfHashOf<Sync, void>;

// The paper's four, on sorted lists: an operation takes time linear in the number of vertices.
using WfWoh = BasicWfWoh<NativeSync>;
using WfWh = BasicWfWh<NativeSync>;
using OwfWoh = BasicOwfWoh<NativeSync>;
using OwfWh = BasicOwfWh<NativeSync>;

// The one to use in earnest: expected constant time.
using WfHash = BasicWfHash<NativeSync>;

// The same with a value on each edge, unless that is void, and with Direction::both, in-edges.
template <class Value, Direction direction = Direction::out>
using WfHashOf = BasicWfHashOf<NativeSync, Value, direction>;

}  // namespace wfgraph

#pragma pop_macro("max")
#pragma pop_macro("min")
#pragma pop_macro("slots")
