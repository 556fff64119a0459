#pragma once

#include <cstdint>

namespace wfgraph::detail {

enum class Op : std::uint8_t {
  add_vertex,
  remove_vertex,
  contains_vertex,
  add_edge,
  remove_edge,
  contains_edge,
  replace_edge,  // These two are for edges with values.
  remove_edge_if,
};

constexpr bool is_add(Op op) { return op == Op::add_vertex || op == Op::add_edge; }
constexpr bool is_lookup(Op op) { return op == Op::contains_vertex || op == Op::contains_edge; }
constexpr bool is_on_edge(Op op) { return op >= Op::add_edge; }

enum class Outcome : std::uint8_t { undecided, no, yes, vertex_missing, cancelled };

/// Arithmetic, so that compilers do not branch on the answer.
constexpr Outcome to_outcome(bool answer) {
  return static_cast<Outcome>(static_cast<unsigned>(Outcome::no) + static_cast<unsigned>(answer));
}

constexpr bool is_yes(Outcome outcome) { return outcome == Outcome::yes; }

/// A key's place in a list or a table. Each layout maps keys to ranks one to one.
using Rank = std::uint64_t;

}  // namespace wfgraph::detail
