// What graphbench asks of an implementation.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <string_view>

#include <wfgraph/options.hpp>
#include <wfgraph/types.hpp>

#include "workloads/operation.hpp"

namespace graphbench {

/// The traversals are only called while nothing else runs, and their visitors call nothing back.
/// A graph may also have `audit()` and `reserved_bytes()`, and its handle `counters()`,
/// `for_each_counter(visit)` and `snapshot()`.
template <class G>
concept ConcurrentGraph =
    std::constructible_from<G, const wfgraph::Options&> &&
    requires(decltype(std::declval<G&>().attach()) handle, Key key, void (&visit)(Key)) {
      { handle.add_vertex(key) } -> std::same_as<bool>;
      { handle.remove_vertex(key) } -> std::same_as<bool>;
      { handle.contains_vertex(key) } -> std::same_as<bool>;
      { handle.add_edge(key, key) } -> std::same_as<wfgraph::EdgeResult>;
      { handle.remove_edge(key, key) } -> std::same_as<wfgraph::EdgeResult>;
      { handle.contains_edge(key, key) } -> std::same_as<bool>;
      handle.for_each_vertex(visit);
      handle.for_each_neighbor(key, visit);
    };

/// The answer of any operation. The edge results come first, in the order of EdgeResult.
enum class Result : std::uint8_t {
  added,
  already_present,
  removed,
  edge_missing,
  vertex_missing,
  no,
  yes,
};

constexpr std::string_view name_of(Result result) {
  constexpr std::array<std::string_view, 7> words = {
      "added", "already_present", "removed", "edge_missing", "vertex_missing", "false", "true"};
  return words[static_cast<std::size_t>(result)];
}

// Arithmetic, here and in `is_success`: compilers make a choice into a branch on the answer, and
// every graph would be charged for mispredicting it.
constexpr Result to_result(bool answer) {
  return static_cast<Result>(static_cast<unsigned>(Result::no) + static_cast<unsigned>(answer));
}

constexpr Result to_result(wfgraph::EdgeResult answer) { return static_cast<Result>(answer); }

constexpr bool is_success(Result result) {
  constexpr auto bit = [](Result one) { return 1U << static_cast<unsigned>(one); };
  constexpr unsigned successes = bit(Result::yes) | bit(Result::added) | bit(Result::removed);
  return (successes >> static_cast<unsigned>(result) & 1) != 0;
}

constexpr bool is_lookup(OpKind kind) {
  return kind == OpKind::contains_vertex || kind == OpKind::contains_edge;
}

template <class Handle>
Result apply(Handle& graph, const Operation& operation) {
  const auto [kind, u, v] = operation;
  switch (kind) {
    case OpKind::add_vertex: return to_result(graph.add_vertex(u));
    case OpKind::remove_vertex: return to_result(graph.remove_vertex(u));
    case OpKind::contains_vertex: return to_result(graph.contains_vertex(u));
    case OpKind::add_edge: return to_result(graph.add_edge(u, v));
    case OpKind::remove_edge: return to_result(graph.remove_edge(u, v));
    case OpKind::contains_edge: return to_result(graph.contains_edge(u, v));
  }
  __builtin_unreachable();
}

}  // namespace graphbench
