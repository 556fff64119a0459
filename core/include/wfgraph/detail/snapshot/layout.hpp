// WfHash's layout: a word of state for each vertex and edge, in hash tables that are rebuilt a
// small leaf at a time. The tables are in ../hash/; this folder reads them as they were.
#pragma once

#include <type_traits>

#include "../../variant.hpp"
#include "../edge_value.hpp"
#include "../hash/engine.hpp"
#include "registry.hpp"

namespace wfgraph::detail {

/// The operations, and snapshots on top of them.
template <class Sync, class Value, Direction direction>
class SnapshotEngine : public HashEngine<Sync, Value, direction> {
 public:
  using HashEngine<Sync, Value, direction>::HashEngine;

  SnapshotSlot<Sync, Value, direction>& snapshot() { return snapshots_.take(); }

 private:
  SnapshotRegistry<Sync, Value, direction> snapshots_{this->store};
};

template <class Sync, class Value = void, Direction direction = Direction::out>
struct HashedLayout {
  static_assert(std::is_void_v<Value> || EdgeValue<Value>,
                "wfgraph: a value must be trivially copyable and of at most eight bytes, and "
                "neither const nor an array");
  static_assert(has_pair_cas || (std::is_void_v<Value> && direction == Direction::out),
                "wfgraph: values and in-edges need a 16-byte CAS, which this target lacks");

  /// It has both paths, and its lookups are wait-free without help.
  template <Variant /*variant*/>
  using Engine = SnapshotEngine<Sync, Value, direction>;
};

}  // namespace wfgraph::detail
