// What some graphs have beyond the six operations: a value on each edge, and in-edges. Only the
// checks use them.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "harness/graph/graph_concept.hpp"

namespace graphbench {

struct Extras {
  bool values = false;
  bool in_edges = false;

  constexpr bool any() const { return values || in_edges; }
};

template <class Reader>
concept ReadsValues = requires(Reader& reader, Key key) { reader.edge_value(key, key); };

template <class Reader>
concept ReadsInEdges = requires(Reader& reader, Key key, void (&visit)(Key)) {
  reader.for_each_in_neighbor(key, visit);
};

/// Those of a handle, or of a snapshot.
template <class Reader>
inline constexpr Extras extras_of = {ReadsValues<Reader>, ReadsInEdges<Reader>};

using Value = std::uint64_t;

struct Edge {
  Key from = 0;
  Key to = 0;
  std::optional<Value> value = {};  // In a graph that has values.

  friend auto operator<=>(const Edge&, const Edge&) = default;
};

enum class ValueOp : std::uint8_t { none, add_edge, edge_value, replace_edge, remove_edge_if };

inline constexpr std::array<std::string_view, 5> value_op_names = {
    "", "add_edge", "edge_value", "replace_edge", "remove_edge_if"};

constexpr std::string_view name_of(ValueOp op) {
  return value_op_names[static_cast<std::size_t>(op)];
}

/// The one of the six that it refines. A replacement counts as a removal, since it too changes
/// only an edge that is there.
constexpr OpKind kind_of(ValueOp op) {
  if (op == ValueOp::add_edge) return OpKind::add_edge;
  return op == ValueOp::edge_value ? OpKind::contains_edge : OpKind::remove_edge;
}

/// Goes with an Operation of `kind_of(op)`, which names the edge.
struct ValueUse {
  ValueOp op = ValueOp::none;
  Value expected = 0;
  Value desired = 0;

  bool expects() const { return op == ValueOp::replace_edge || op == ValueOp::remove_edge_if; }
  bool writes() const { return op == ValueOp::replace_edge || op == ValueOp::add_edge; }

  friend bool operator==(const ValueUse&, const ValueUse&) = default;
};

struct Reply {
  Result result = Result::no;
  std::optional<Value> value = {};  // That `edge_value` found; the result is then `yes`.

  static Reply of(std::optional<Value> value) { return {to_result(value.has_value()), value}; }

  friend bool operator==(const Reply&, const Reply&) = default;
};

template <class Handle>
Reply apply(Handle& graph, const Operation& operation, const ValueUse& use) {
  const auto [kind, u, v] = operation;
  switch (use.op) {
    case ValueOp::none: return {apply(graph, operation)};
    case ValueOp::add_edge: return {to_result(graph.add_edge(u, v, use.desired))};
    case ValueOp::edge_value: return Reply::of(graph.edge_value(u, v));
    case ValueOp::replace_edge:
      return {to_result(graph.replace_edge(u, v, use.expected, use.desired))};
    case ValueOp::remove_edge_if: return {to_result(graph.remove_edge_if(u, v, use.expected))};
  }
  __builtin_unreachable();
}

[[noreturn]] inline void lacks(const std::string& what) {
  throw std::logic_error("this graph has no " + what);
}

}  // namespace graphbench
