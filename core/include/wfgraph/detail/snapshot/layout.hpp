// WfHash's layout: a word of state for each vertex and edge, in hash tables that are rebuilt a
// small leaf at a time. The tables are in ../hash/; this folder reads them as they were.
#pragma once

#include "../../variant.hpp"
#include "../hash/engine.hpp"
#include "registry.hpp"

namespace wfgraph::detail {

/// The six operations, and snapshots on top of them.
template <class Sync>
class SnapshotEngine : public HashEngine<Sync> {
 public:
  using HashEngine<Sync>::HashEngine;

  SnapshotSlot<Sync>& snapshot() { return snapshots_.take(); }

 private:
  SnapshotRegistry<Sync> snapshots_{this->store};
};

template <class Sync>
struct HashedLayout {
  /// It has both paths, and its lookups are wait-free without help.
  template <Variant /*variant*/>
  using Engine = SnapshotEngine<Sync>;
};

}  // namespace wfgraph::detail
