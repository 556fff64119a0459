#pragma once

#include <stdexcept>
#include <string>

namespace wfgraph::detail {

inline void require_invariant(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(std::string("broken invariant: ") + invariant);
}

}  // namespace wfgraph::detail
