#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/check/linearizability/action.hpp"
#include "harness/graph/any_snapshot.hpp"
#include "harness/graph/graph_concept.hpp"

namespace graphbench {

struct Event {
  unsigned thread = 0;
  Operation operation = {};
  Result result = Result::no;
  std::uint64_t call = 0;  // On a clock that all threads share, and that never repeats a time.
  std::uint64_t response = 0;

  // Taking a snapshot has no `operation` or `result`. Its answer is the graph that it shows, which
  // is missing only if a violation ended the run before it was read.
  bool is_snapshot = false;
  std::optional<Contents> contents = {};

  // A traversal of the live graph has no `result`, but the keys that it visited, sorted. Its
  // `operation` has only the vertex whose edges it follows.
  Verb verb = Verb::operate;
  std::optional<std::vector<Key>> visited = {};

  ValueUse use = {};
  std::vector<Value> values = {};  // That `edge_value` found, or `out_edges` with each key.
};

/// Finished operations on a graph that started empty. Each thread's are in the order it made them.
using History = std::vector<Event>;

/// As in a trace: "add_edge 1 2".
std::string to_text(const Operation& operation);

/// As in "{1, 2, 1->2}", or with values "{1, 2, 1->2=7}".
std::string to_text(const Contents& contents);

/// A column for each thread, with time running down.
std::string timeline(const History& history);

/// One line of `verify --histories`.
std::string to_json_line(std::string_view implementation, const History& history);

}  // namespace graphbench
