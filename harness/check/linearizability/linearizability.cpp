// Wing and Gong's search, with Lowe's cache of the configurations already seen.
#include "harness/check/linearizability/linearizability.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "harness/check/linearizability/edge_specification.hpp"

namespace graphbench {
namespace {

/// Of a vertex or an edge: zero if it is absent, and otherwise one more than its value.
using Cell = std::uint8_t;

/// What a traversal makes of each key.
using Cells = std::array<Cell, max_history_keys>;

/// The sequential specification, for keys and values that are numbered from zero.
class Specification {
 public:
  /// A bit for each key on which a traversal of this graph would agree with `shown`.
  std::uint8_t agreement(Verb traversal, Key key, const Cells& shown) const {
    std::uint8_t bits = 0;
    for (std::size_t other = 0; other < max_history_keys; ++other) {
      Cell cell = traversal == Verb::in_neighbors
                      ? cells_[place(other, key)]
                      : cells_[place(traversal == Verb::vertices ? vertex_row : key, other)];
      if (traversal != Verb::out_edges && cell != 0) cell = 1;
      if (cell == shown[other]) bits |= 1U << other;
    }
    return bits;
  }

  Reply apply(const Operation& operation, const ValueUse& use = {}) {
    const auto [kind, u, v] = operation;
    Cell& vertex = cells_[place(vertex_row, u)];
    switch (kind) {
      case OpKind::add_vertex: return {to_result(std::exchange(vertex, 1) == 0)};
      case OpKind::contains_vertex: return {to_result(vertex != 0)};
      case OpKind::remove_vertex:
        for (std::size_t other = 0; other < max_history_keys; ++other) {
          cells_[place(u, other)] = cells_[place(other, u)] = 0;
        }
        return {to_result(std::exchange(vertex, 0) != 0)};
      default: break;
    }
    Cell& cell = cells_[place(u, v)];
    std::optional<Value> edge;
    if (cell != 0) edge = cell - 1;
    const Reply reply =
        apply_to_edge(kind, use, vertex != 0 && cells_[place(vertex_row, v)] != 0, edge);
    cell = edge ? static_cast<Cell>(*edge + 1) : 0;
    return reply;
  }

  friend auto operator<=>(const Specification&, const Specification&) = default;

 private:
  // Row u holds the edges out of u, and the last row the vertices.
  static constexpr Key vertex_row = max_history_keys;

  static std::size_t place(auto row, auto column) {
    return static_cast<std::size_t>(row) * max_history_keys + static_cast<std::size_t>(column);
  }

  std::array<Cell, (max_history_keys + 1) * max_history_keys> cells_{};
};

constexpr std::uint8_t every_key = (1U << max_history_keys) - 1;

constexpr std::size_t history_columns = max_history_threads + 1;  // And a watcher.

class Search {
 public:
  explicit Search(const History& history) {
    for (const Event& event : history) {
      Call call{.event = &event, .operation = event.operation};
      auto& [kind, u, v] = call.operation;
      if (event.visited) {
        u = traverses_edges(event.verb) ? number_of(u) : 0;
      } else if (!event.is_snapshot) {
        u = number_of(u);
        v = is_edge_op(kind) ? number_of(v) : 0;
      }
      if (!is_written(event.use.desired)) values_.push_back(event.use.desired);
      if (values_.size() > max_history_values)
        throw std::length_error("too many values in a history");
      threads_.at(event.thread).push_back(call);
    }
    for (std::vector<Call>& calls : threads_) {
      for (Call& call : calls) number_the_rest(call);
    }
  }

  /// For each thread that is in a traversal, a bit for each key that has been as it says.
  using Witnessed = std::array<std::uint8_t, history_columns>;

  bool can_finish(const Specification& graph = {}, Witnessed witnessed = {}) {
    std::uint64_t earliest_response = never;
    for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
      if (const Call* call = next_of(thread)) {
        earliest_response = std::min(earliest_response, call->event->response);
      }
    }
    if (earliest_response == never) return true;

    // A traversal is a lookup of each key, at instants of their own. It changes nothing, so the
    // first instant that fits a key is as good as any.
    for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
      const Call* call = next_of(thread);
      if (call == nullptr || !call->event->visited || call->event->call > earliest_response)
        continue;
      if (!call->visits) return false;
      witnessed[thread] |= graph.agreement(call->event->verb, call->operation.u, *call->visits);
      if (witnessed[thread] != every_key) continue;
      witnessed[thread] = 0;
      return can_finish_after(thread, graph, witnessed);
    }

    const Configuration configuration(done_, graph, witnessed);
    if (dead_ends_.contains(configuration)) return false;
    for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
      const Call* call = next_of(thread);
      if (call == nullptr || call->event->visited || call->event->call > earliest_response)
        continue;
      Specification after = graph;
      if (call->is_explained_by(after) && can_finish_after(thread, after, witnessed)) return true;
    }
    dead_ends_.insert(configuration);
    return false;
  }

 private:
  static constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

  using Done = std::array<std::uint16_t, history_columns>;
  using Configuration = std::tuple<Done, Specification, Witnessed>;

  /// An event with its keys and values numbered.
  struct Call {
    const Event* event = nullptr;
    Operation operation;
    ValueUse use = {};
    Reply reply = {};

    // Of a snapshot and of a traversal, unless no graph could show that.
    std::optional<Specification> shown = {};
    std::optional<Cells> visits = {};

    bool is_explained_by(Specification& graph) const {
      if (!event->is_snapshot) return graph.apply(operation, use) == reply;
      return !event->contents || shown == graph;
    }
  };

  /// Call once all keys that are named, and all values that are written, have their numbers.
  void number_the_rest(Call& call) {
    const Event& event = *call.event;
    call.use = {event.use.op, number_of_value(event.use.expected),
                number_of_value(event.use.desired)};
    call.reply = {event.result};
    if (!event.values.empty()) call.reply.value = number_of_value(event.values[0]);
    if (event.contents) call.shown = state_of(*event.contents);
    if (event.visited) call.visits = cells_of(*event.visited, event.values);
  }

  bool can_finish_after(std::size_t thread, const Specification& graph, Witnessed witnessed) {
    ++done_[thread];
    const bool can = can_finish(graph, witnessed);
    --done_[thread];
    return can;
  }

  /// None if one is visited twice, or no operation names it.
  std::optional<Cells> cells_of(const std::vector<Key>& visited,
                                const std::vector<Value>& values) const {
    Cells cells{};
    for (std::size_t index = 0; index < visited.size(); ++index) {
      const auto number =
          static_cast<std::size_t>(std::ranges::find(keys_, visited[index]) - keys_.begin());
      if (number == keys_.size() || cells[number] != 0) return std::nullopt;
      cells[number] = static_cast<Cell>(1 + (values.empty() ? 0 : number_of_value(values[index])));
    }
    return cells;
  }

  /// None if they have a key that no operation names, or an edge without its endpoints.
  std::optional<Specification> state_of(const Contents& contents) {
    Specification graph;
    const auto is_named = [&](Key key) { return std::ranges::count(keys_, key) != 0; };
    for (const Key key : contents.vertices) {
      if (!is_named(key)) return std::nullopt;
      graph.apply({OpKind::add_vertex, number_of(key)});
    }
    for (const auto& [from, to, value] : contents.edges) {
      if (!is_named(from) || !is_named(to)) return std::nullopt;
      const Reply reply =
          graph.apply({OpKind::add_edge, number_of(from), number_of(to)},
                      {.op = ValueOp::add_edge, .desired = number_of_value(value.value_or(0))});
      if (reply.result != Result::added) return std::nullopt;
    }
    return graph;
  }

  /// All values that nothing writes share one number, which no edge ever has.
  Value number_of_value(Value value) const {
    return static_cast<Value>(std::ranges::find(values_, value) - values_.begin());
  }

  bool is_written(Value value) const { return number_of_value(value) < values_.size(); }

  Key number_of(Key key) {
    const Key number = std::ranges::find(keys_, key) - keys_.begin();
    if (number == std::ssize(keys_)) keys_.push_back(key);
    if (keys_.size() > max_history_keys) throw std::length_error("too many keys in a history");
    return number;
  }

  const Call* next_of(std::size_t thread) const {
    return done_[thread] < threads_[thread].size() ? &threads_[thread][done_[thread]] : nullptr;
  }

  std::vector<Key> keys_;
  std::vector<Value> values_ = {0};
  std::array<std::vector<Call>, history_columns> threads_;
  Done done_{};
  std::set<Configuration> dead_ends_;
};

}  // namespace

bool is_linearizable(const History& history) { return Search(history).can_finish(); }

// Two cuts leave a linearizable history linearizable: dropping all that follows an instant when
// nothing is running, and dropping an operation that changed nothing.
History essence_of(History violation, std::size_t context) {
  // Through a map, because GCC 12 warns falsely of swapping events under the sanitizers.
  std::map<std::uint64_t, Event> by_call;
  for (const Event& event : violation) by_call.emplace(event.call, event);
  violation.clear();
  for (const auto& [call, event] : by_call) violation.push_back(event);

  std::uint64_t busy_until = 0;
  for (auto event = violation.begin(); event != violation.end(); ++event) {
    if (event->call > busy_until && !is_linearizable({violation.begin(), event})) {
      violation.erase(event, violation.end());
      break;
    }
    busy_until = std::max(busy_until, event->response);
  }

  for (auto index = std::ssize(violation); std::cmp_greater(index--, context);) {
    History shorter = violation;
    const auto event = shorter.begin() + index;
    const bool is_update = !event->is_snapshot && !is_lookup(event->operation.kind);
    if (is_update && is_success(event->result)) continue;
    shorter.erase(event);
    if (!is_linearizable(shorter)) violation = std::move(shorter);
  }
  return violation;
}

}  // namespace graphbench
