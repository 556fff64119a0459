// The sequential specification of the operations on one edge, for every model of a graph.
#pragma once

#include <optional>

#include "harness/graph/extras.hpp"

namespace graphbench {

/// `edge` holds its value while it is present. Where none was given, that is zero.
inline Reply apply_to_edge(OpKind kind, const ValueUse& use, bool has_endpoints,
                           std::optional<Value>& edge) {
  if (use.op == ValueOp::edge_value) return Reply::of(edge);
  if (kind == OpKind::contains_edge) return {to_result(edge.has_value())};
  if (use.expects()) {
    if (edge != use.expected) return {Result::no};
    edge = use.writes() ? std::optional(use.desired) : std::nullopt;
    return {Result::yes};
  }
  if (!has_endpoints) return {Result::vertex_missing};
  if (kind == OpKind::add_edge) {
    if (edge) return {Result::already_present};
    edge = use.desired;
    return {Result::added};
  }
  if (!edge) return {Result::edge_missing};
  edge.reset();
  return {Result::removed};
}

}  // namespace graphbench
