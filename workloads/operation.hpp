// The six operations as data, for streams, traces and histories.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace graphbench {

using Key = std::int64_t;

// In the paper's order, which is also the order of a mix's percentages.
enum class OpKind : std::uint8_t {
  add_vertex,
  remove_vertex,
  contains_vertex,
  add_edge,
  remove_edge,
  contains_edge,
};

inline constexpr std::size_t op_kind_count = 6;

inline constexpr std::array<std::string_view, op_kind_count> op_kind_names = {
    "add_vertex", "remove_vertex", "contains_vertex", "add_edge", "remove_edge", "contains_edge"};

constexpr std::size_t index_of(OpKind kind) { return static_cast<std::size_t>(kind); }
constexpr std::string_view name_of(OpKind kind) { return op_kind_names[index_of(kind)]; }
constexpr bool is_edge_op(OpKind kind) { return kind >= OpKind::add_edge; }

struct Operation {
  OpKind kind = OpKind::add_vertex;
  Key u = 0;
  Key v = 0;  // Edge operations only.

  friend bool operator==(const Operation&, const Operation&) = default;
};

}  // namespace graphbench
