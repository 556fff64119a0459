// What the audits of both layouts share.
#pragma once

#include <stdexcept>
#include <string>

#include "memory/eras.hpp"

namespace wfgraph::detail {

inline void require_invariant(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(std::string("broken invariant: ") + invariant);
}

/// Tells a Sync policy that looks for leaks of a node that is in the graph.
template <class Sync>
void note_reached([[maybe_unused]] const void* node) {
  if constexpr (requires { Sync::reach(node); }) Sync::reach(node);
}

template <class Sync>
void audit_reservations(Eras<Sync>& eras) {
  eras.for_each_thread([](const Reservation<Sync>& one) {
    require_invariant(one.lower.load() == 0 && one.hazard.load() == 0 && one.handed.load() == 0,
                      "a thread holds nothing between its operations");
  });
}

}  // namespace wfgraph::detail
