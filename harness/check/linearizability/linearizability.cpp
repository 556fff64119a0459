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

namespace graphbench {
namespace {

/// The sequential specification, for keys from 0 to 6. Byte u holds the edges out of u, and byte 7
/// the vertices.
class Specification {
 public:
  std::uint64_t state() const { return bits_; }

  /// A bit for each key that a traversal of this graph visits.
  std::uint8_t keys_under(const Operation& traversal) const {
    return static_cast<std::uint8_t>(bits_ >> 8 * (is_edge_op(traversal.kind) ? traversal.u : 7));
  }

  Result apply(const Operation& operation) {
    const auto [kind, u, v] = operation;
    const bool has_endpoints = has(vertex(u)) && has(vertex(v));
    switch (kind) {
      case OpKind::add_vertex: return to_result(add(vertex(u)));
      case OpKind::remove_vertex: return to_result(remove(vertex(u), row << 8 * u | column << u));
      case OpKind::contains_vertex: return to_result(has(vertex(u)));
      case OpKind::contains_edge: return to_result(has(edge(u, v)));
      case OpKind::add_edge:
        if (!has_endpoints) return Result::vertex_missing;
        return add(edge(u, v)) ? Result::added : Result::already_present;
      case OpKind::remove_edge:
        if (!has_endpoints) return Result::vertex_missing;
        return remove(edge(u, v), edge(u, v)) ? Result::removed : Result::edge_missing;
    }
    __builtin_unreachable();
  }

 private:
  static constexpr std::uint64_t row = 0xff;
  static constexpr std::uint64_t column = 0x0101'0101'0101'0101;

  static std::uint64_t edge(Key u, Key v) { return std::uint64_t{1} << (8 * u + v); }
  static std::uint64_t vertex(Key u) { return edge(7, u); }

  bool has(std::uint64_t bit) const { return (bits_ & bit) != 0; }
  bool add(std::uint64_t bit) { return (std::exchange(bits_, bits_ | bit) & bit) == 0; }

  bool remove(std::uint64_t bit, std::uint64_t all_that_goes) {
    return (std::exchange(bits_, bits_ & ~all_that_goes) & bit) != 0;
  }

  std::uint64_t bits_ = 0;
};

constexpr std::size_t history_columns = max_history_threads + 1;  // And a watcher.

class Search {
 public:
  explicit Search(const History& history) {
    for (const Event& event : history) {
      Call call{.event = &event, .operation = event.operation};
      auto& [kind, u, v] = call.operation;
      if (event.visited) {
        u = is_edge_op(kind) ? number_of(u) : 0;
      } else if (!event.is_snapshot) {
        u = number_of(u);
        v = is_edge_op(kind) ? number_of(v) : 0;
      }
      threads_.at(event.thread).push_back(call);
    }
    for (std::vector<Call>& calls : threads_) {
      for (Call& call : calls) {
        if (call.event->contents) call.shown = state_of(*call.event->contents);
        if (call.event->visited) call.shown = bits_of(*call.event->visited);
      }
    }
  }

  /// For each thread that is in a traversal, a bit for each key that has been as it says.
  using Witnessed = std::array<std::uint8_t, history_columns>;

  bool can_finish(Specification graph = {}, Witnessed witnessed = {}) {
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
      if (!call->shown) return false;
      witnessed[thread] |=
          static_cast<std::uint8_t>(~(*call->shown ^ graph.keys_under(call->operation)));
      if (witnessed[thread] != 0xff) continue;
      witnessed[thread] = 0;
      return can_finish_after(thread, graph, witnessed);
    }

    const Configuration configuration(done_, graph.state(), witnessed);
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
  using Configuration = std::tuple<Done, std::uint64_t, Witnessed>;

  /// An event with its keys numbered.
  struct Call {
    const Event* event = nullptr;
    Operation operation;
    std::optional<std::uint64_t> shown =
        {};  // By a snapshot or a traversal, unless no graph could show that.

    bool is_explained_by(Specification& graph) const {
      if (!event->is_snapshot) return graph.apply(operation) == event->result;
      return !event->contents || shown == graph.state();
    }
  };

  bool can_finish_after(std::size_t thread, Specification graph, Witnessed witnessed) {
    ++done_[thread];
    const bool can = can_finish(graph, witnessed);
    --done_[thread];
    return can;
  }

  /// None if one is visited twice, or no operation names it.
  std::optional<std::uint64_t> bits_of(const std::vector<Key>& visited) const {
    std::uint64_t bits = 0;
    for (const Key key : visited) {
      const auto number = std::ranges::find(keys_, key) - keys_.begin();
      if (number == std::ssize(keys_) || (bits >> number & 1) != 0) return std::nullopt;
      bits |= std::uint64_t{1} << number;
    }
    return bits;
  }

  /// None if they have a key that no operation names, or an edge without its endpoints.
  std::optional<std::uint64_t> state_of(const Contents& contents) {
    Specification graph;
    const auto is_named = [&](Key key) { return std::ranges::count(keys_, key) != 0; };
    for (const Key key : contents.vertices) {
      if (!is_named(key)) return std::nullopt;
      graph.apply({OpKind::add_vertex, number_of(key)});
    }
    for (const auto& [from, to] : contents.edges) {
      if (!is_named(from) || !is_named(to) ||
          graph.apply({OpKind::add_edge, number_of(from), number_of(to)}) != Result::added) {
        return std::nullopt;
      }
    }
    return graph.state();
  }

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
