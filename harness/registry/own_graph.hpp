// What graphbench_add_graph, in CMake, makes of a graph from another project.
#pragma once

#include <string_view>

#include "harness/registry/entries.hpp"

namespace graphbench {

/// Its header is compiled with that project's options, which may leave it at a disadvantage.
constexpr Implementation as_compiled_here(Implementation implementation) {
#ifndef __OPTIMIZE__
  implementation.is_optimised = false;
#endif
  return implementation;
}

template <template <class Sync> class G>
constexpr Implementation own_graph(std::string_view name, std::string_view text) {
  return as_compiled_here(schedulable<G>(name, Family::other, text));
}

template <class G>
constexpr Implementation own_graph(std::string_view name, std::string_view text) {
  return as_compiled_here(opaque<G>(name, Family::other, text));
}

}  // namespace graphbench
