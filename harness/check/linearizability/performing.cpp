#include "harness/check/linearizability/performing.hpp"

#include <algorithm>
#include <utility>

namespace graphbench {
namespace {

Event traverse_with(auto& reader, const Action& traversal) {
  Event event{.operation = traversal.operation, .verb = traversal.verb};
  const Key key = traversal.operation.u;
  std::vector<Key>& visited = event.visited.emplace();
  if (event.verb == Verb::vertices) visited = reader.vertices();
  if (event.verb == Verb::neighbors) visited = reader.neighbors(key);
  if (event.verb == Verb::in_neighbors) visited = reader.in_neighbors(key);
  std::ranges::sort(visited);
  if (event.verb == Verb::out_edges) {
    std::vector<Edge> edges = reader.out_edges(key);
    std::ranges::sort(edges, {}, &Edge::to);
    for (const Edge& edge : edges) {
      visited.push_back(edge.to);
      event.values.push_back(edge.value.value_or(0));
    }
  }
  return event;
}

}  // namespace

Reply reply_to(const Action& action, AnyHandle& handle) {
  if (action.use.op == ValueOp::none) return {handle.apply(action.operation)};
  return handle.apply_with(action.operation, action.use);
}

Event event_of(const Action& action, const Reply& reply) {
  Event event{.operation = action.operation, .result = reply.result, .use = action.use};
  if (reply.value) event.values.push_back(*reply.value);
  return event;
}

Event perform(const Action& action, AnyHandle& handle) {
  if (action.verb != Verb::operate) return traverse_with(handle, action);
  return event_of(action, reply_to(action, handle));
}

Event perform(const Action& traversal, const AnySnapshot& snapshot) {
  return traverse_with(snapshot, traversal);
}

bool can_be_batched(const Action& action) {
  const OpKind kind = action.operation.kind;
  return action.verb == Verb::operate && is_edge_op(kind) && !is_lookup(kind) &&
         !action.use.expects();
}

void perform_as_a_batch(OpKind kind, std::span<const Action> actions, AnyHandle& handle,
                        std::vector<wfgraph::EdgeResult>& results) {
  if (std::ranges::any_of(actions, &ValueUse::writes, &Action::use)) {
    std::vector<Edge> edges;
    for (const Action& one : actions)
      edges.push_back({one.operation.u, one.operation.v, one.use.desired});
    return handle.add_edges(edges, results);
  }
  std::vector<std::pair<Key, Key>> pairs;
  for (const Action& one : actions) pairs.emplace_back(one.operation.u, one.operation.v);
  handle.update_edges(kind, pairs, results);
}

}  // namespace graphbench
