// Lets a struct list the members that stand in a results file, each under its own name:
//
//   GRAPHBENCH_FIELDS(seconds, ops)
//
// conversions.hpp then turns it into JSON and back. An empty std::optional is null.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "workloads/text.hpp"

#define GRAPHBENCH_FIELDS(...) \
  void fields(auto visit) { graphbench::visit_fields(visit, #__VA_ARGS__, __VA_ARGS__); }

namespace graphbench {

/// A field that has no key at all while it is empty.
template <class T>
struct Omittable : std::optional<T> {};

void visit_fields(auto visit, std::string_view list, auto&... members) {
  const auto names = split(list, ',');
  std::size_t next = 0;
  (visit(names[next++], members), ...);
}

}  // namespace graphbench
