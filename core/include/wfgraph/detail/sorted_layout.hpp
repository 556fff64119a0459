// The paper's layout: lists in key order, always entered at the head.
#pragma once

#include <cstdint>

#include "../options.hpp"
#include "../types.hpp"
#include "link.hpp"

namespace wfgraph::detail {

template <class SyncPolicy>
struct SortedLayout {
  using Sync = SyncPolicy;
  static constexpr bool is_hashed = false;

  class Order {
   public:
    explicit Order(const Options& /*options*/) {}

    static Rank rank(Key key, Rank /*salt*/ = 0) { return static_cast<Rank>(key) ^ sign; }
    static Key key(Rank rank, Rank /*salt*/ = 0) { return static_cast<Key>(rank ^ sign); }

   private:
    static constexpr Rank sign = Rank{1} << 63;
  };

  // There are no sentinel nodes, so no key is reserved.
  struct List {
    AtomicLink<Sync> head;

    void initialise() { head.initialise({}); }
    Cursor<Sync> enter(Rank /*rank*/) { return Cursor<Sync>::at(head); }
    static AtomicLink<Sync>* cross(Link /*end*/, Goal /*goal*/) { return nullptr; }
  };
};

}  // namespace wfgraph::detail
