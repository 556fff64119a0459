#include "harness/check/linearizability/owner.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>

#include <fmt/format.h>

#include "harness/check/linearizability/edge_specification.hpp"
#include "harness/check/linearizability/performing.hpp"
#include "harness/check/linearizability/random_cases.hpp"
#include "harness/check/linearizability/snapshot_reading.hpp"
#include "harness/check/linearizability/test_case.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t most_pairs_in_a_batch = 70;  // More than two of the library's groups.

constexpr Action all_vertices = {.verb = Verb::vertices};

std::pair<Key, Key> ends_of(std::pair<Key, Key> ends) { return ends; }
std::pair<Key, Key> ends_of(const std::pair<const std::pair<Key, Key>, Value>& edge) {
  return edge.first;
}

std::vector<Key> seconds_of(Key first, const auto& pairs) {
  std::vector<Key> seconds;
  for (auto pair = pairs.lower_bound({first, least_key});
       pair != pairs.end() && ends_of(*pair).first == first; ++pair) {
    seconds.push_back(ends_of(*pair).second);
  }
  return seconds;
}

std::string reply_text(const Reply& reply) {
  return reply.value ? value_text(*reply.value) : std::string(name_of(reply.result));
}

}  // namespace

std::vector<Key> Owner::Holdings::under(const Action& traversal) const {
  const Key key = traversal.operation.u;
  if (traversal.verb == Verb::vertices) return {vertices.begin(), vertices.end()};
  return traversal.verb == Verb::in_neighbors ? seconds_of(key, reversed) : seconds_of(key, edges);
}

Owner::Owner(Estate estate, AnyGraph& graph, std::unique_ptr<AnyHandle>& handle, Random random)
    : estate_(std::move(estate)),
      owned_(estate_.keys.begin(), estate_.keys.end()),
      graph_(graph),
      extras_(graph.extras()),
      handle_(handle),
      random_(random) {
  model_.vertices.insert(estate_.hubs.begin(), estate_.hubs.end());
}

void Owner::play(std::uint64_t actions, const std::atomic<bool>& stop) {
  using enum OpKind;
  constexpr std::array phases = {add_vertex, add_edge, remove_edge, add_edge, remove_vertex};
  for (std::size_t phase = 0; actions > 0; ++phase) {
    const OpKind favourite = phases[(random_.one_in(8) ? random_.next() : phase) % phases.size()];
    // Long enough, at times, to reach nearly every key.
    const std::uint64_t length = estate_.keys.size() << random_.below(3);
    for (std::uint64_t done = 0; done < length && actions > 0; ++done, --actions) {
      if (stop.load(std::memory_order_relaxed)) return;
      try {
        act(favourite);
      } catch (const std::bad_alloc&) {
        // It must have had no effect, which the later answers show.
        if (!estate_.may_lack_memory) throw;
      }
    }
  }
}

void Owner::finish() {
  traverse(all_vertices);
  for (const Key key : model_.vertices) traverse_at(key);
  for (; !held_.empty(); held_.pop_front()) check_snapshot(held_.front());
}

// Its first key is a hub too, but one that comes and goes.
Key Owner::any_source() {
  switch (random_.below(3)) {
    case 0: return estate_.hubs[random_.below(estate_.hubs.size())];
    case 1: return estate_.keys.front();
    default: return any_key();
  }
}

std::pair<Key, Key> Owner::any_pair(bool prefers_an_edge) {
  std::pair pair(any_source(), any_key());
  // With in-edges, hubs are targets as often as sources.
  if (random_.one_in(extras_.in_edges ? 2 : 8)) std::swap(pair.first, pair.second);
  const auto next_edge = model_.edges.lower_bound(pair);
  return prefers_an_edge && next_edge != model_.edges.end() ? next_edge->first : pair;
}

Action Owner::on_an_edge(OpKind kind, bool prefers_an_edge, bool is_in_a_batch) {
  const auto [from, to] = any_pair(prefers_an_edge);
  if (!extras_.values || random_.one_in(4)) return {{kind, from, to}};
  if (is_lookup(kind)) return with_values(from, to, {ValueOp::edge_value});
  if (kind == OpKind::add_edge)
    return with_values(from, to, {ValueOp::add_edge, 0, random_value(random_)});
  if (is_in_a_batch) return {{kind, from, to}};
  const auto edge = model_.edges.find({from, to});
  const bool is_a_guess = edge == model_.edges.end() || random_.one_in(8);
  const Value expected = is_a_guess ? random_value(random_) : edge->second;
  if (random_.one_in(2)) return with_values(from, to, {ValueOp::remove_edge_if, expected});
  return with_values(from, to, {ValueOp::replace_edge, expected, random_value(random_)});
}

Script Owner::traversals_at(Key key) const {
  Script traversals = {{{.u = key}, Verb::neighbors}};
  if (extras_.values) traversals.push_back({{.u = key}, Verb::out_edges});
  if (extras_.in_edges) traversals.push_back({{.u = key}, Verb::in_neighbors});
  return traversals;
}

void Owner::act(OpKind favourite) {
  if (random_.one_in(64)) {
    handle_.reset();
    handle_ = graph_.attach();
  }
  // A reading takes as long as many operations, and more in a larger graph.
  if (random_.one_in(8 + estate_.keys.size() / 4)) {
    switch (random_.below(estate_.most_snapshots != 0 ? 6 : 4)) {
      case 0: return traverse(all_vertices);
      case 1:
      case 2: return traverse_at(any_source());
      case 3: return look_up_a_batch();
      default: return use_a_snapshot();
    }
  }
  const auto kind =
      random_.one_in(8) ? static_cast<OpKind>(random_.below(op_kind_count)) : favourite;
  if (!is_edge_op(kind)) return operate({{kind, any_key()}});
  if (!is_lookup(kind) && random_.one_in(32)) return update_in_a_batch(kind);
  operate(on_an_edge(kind, kind != OpKind::add_edge && !random_.one_in(4), false));
}

void Owner::operate(const Action& action) { expect(action, reply_to(action, *handle_)); }

void Owner::update_in_a_batch(OpKind kind) {
  Script actions(random_.below(most_pairs_in_a_batch));
  for (Action& action : actions) {
    action = on_an_edge(kind, kind == OpKind::remove_edge && !random_.one_in(4), true);
  }
  std::vector<wfgraph::EdgeResult> results;
  try {
    perform_as_a_batch(kind, actions, *handle_, results);
    if (results.size() != actions.size()) throw std::logic_error("a batch has too few results");
  } catch (const std::bad_alloc&) {
    // It must have made the updates that have results, and no others.
    if (!estate_.may_lack_memory) throw;
  }
  for (std::size_t index = 0; index < results.size(); ++index) {
    expect(actions.at(index), {to_result(results[index])});
  }
}

void Owner::expect(const Action& action, const Reply& reply) {
  if (const Reply owed = apply_to_model(action); reply != owed) {
    throw std::logic_error(
        fmt::format("{} gives {}, not {}", to_text(action), reply_text(reply), reply_text(owed)));
  }
}

Reply Owner::apply_to_model(const Action& action) {
  const auto [kind, u, v] = action.operation;
  auto& [vertices, edges, reversed] = model_;
  switch (kind) {
    case OpKind::contains_vertex: return {to_result(vertices.contains(u))};
    case OpKind::add_vertex: return {to_result(vertices.insert(u).second)};
    case OpKind::remove_vertex:
      for (const Key to : seconds_of(u, edges)) set_edge(u, to, std::nullopt);
      for (const Key from : seconds_of(u, reversed)) set_edge(from, u, std::nullopt);
      return {to_result(vertices.erase(u) != 0)};
    default: break;
  }
  std::optional<Value> edge;
  if (const auto found = edges.find({u, v}); found != edges.end()) edge = found->second;
  const Reply reply =
      apply_to_edge(kind, action.use, vertices.contains(u) && vertices.contains(v), edge);
  set_edge(u, v, edge);
  return reply;
}

void Owner::set_edge(Key from, Key to, std::optional<Value> value) {
  if (value) {
    model_.edges[{from, to}] = *value;
    model_.reversed.insert({to, from});
  } else {
    model_.edges.erase({from, to});
    model_.reversed.erase({to, from});
  }
}

void Owner::look_up_a_batch() {
  std::vector<std::pair<Key, Key>> pairs(random_.below(most_pairs_in_a_batch));
  std::vector<bool> owed;
  for (auto& pair : pairs) {
    pair = any_pair(random_.one_in(2));
    owed.push_back(model_.edges.contains(pair));
  }
  if (handle_->contains_edges(pairs) != owed) throw std::logic_error("contains_edges is wrong");
}

void Owner::traverse(const Action& traversal) {
  expect_own("the graph's", perform(traversal, *handle_), model_);
}

void Owner::traverse_at(Key key) {
  for (const Action& traversal : traversals_at(key)) traverse(traversal);
}

void Owner::use_a_snapshot() {
  if (held_.size() < estate_.most_snapshots && (held_.empty() || random_.one_in(2))) {
    return held_.push_back({handle_->snapshot(), model_});
  }
  const auto held = held_.begin() + static_cast<std::ptrdiff_t>(random_.below(held_.size()));
  check_snapshot(*held);
  if (!random_.one_in(4)) held_.erase(held);
}

void Owner::check_snapshot(const Held& held) {
  expect_own("a snapshot's", perform(all_vertices, *held.snapshot), held.owed);
  std::vector<Operation> lookups;
  for (int asked = 0; asked < 2; ++asked) {
    const auto [from, to] = any_pair(true);
    for (const Action& traversal : traversals_at(from)) {
      expect_own("a snapshot's", perform(traversal, *held.snapshot), held.owed);
    }
    lookups.insert(lookups.end(), {{OpKind::contains_vertex, from},
                                   {OpKind::contains_vertex, to},
                                   {OpKind::contains_edge, from, to}});
  }
  if (!random_.one_in(4)) return;
  // Keys that are seldom neighbours, for searches of many hops.
  for (int asked = 0; extras_.any() && asked < 4; ++asked) {
    lookups.push_back({OpKind::contains_edge, any_key(), any_key()});
  }
  const auto members = static_cast<Members>(random_.below(member_group_count));
  const Reading reading = read_snapshot(*held.snapshot, lookups, members, false);
  if (!reading.contradiction.empty()) throw std::logic_error(reading.contradiction);
}

// Others' keys may come and go, but no key is visited twice.
void Owner::expect_own(const char* whose, const Event& traversal, const Holdings& owed) const {
  const Action action{traversal.operation, traversal.verb};
  const auto fail = [&](const char* how, Key key) {
    throw std::logic_error(
        fmt::format("{} traversal '{}' {} {}", whose, to_text(action), how, key));
  };
  const std::vector<Key> visited = traversal.visited.value_or(std::vector<Key>{});
  if (const auto twin = std::ranges::adjacent_find(visited); twin != visited.end()) {
    fail("repeats", *twin);
  }
  const std::vector<Key> wanted = owed.under(action);
  for (const Key key : wanted) {
    if (!std::ranges::binary_search(visited, key)) fail("misses", key);
  }
  const Key start = action.operation.u;
  const bool owns_all = traverses_edges(action.verb) && owns(start);
  for (std::size_t index = 0; index < visited.size(); ++index) {
    const Key key = visited[index];
    if (!owns_all && !owns(key)) continue;
    if (!std::ranges::binary_search(wanted, key)) fail("wrongly has", key);
    if (action.verb == Verb::out_edges && traversal.values[index] != owed.edges.at({start, key})) {
      fail("has the wrong value for", key);
    }
  }
}

}  // namespace graphbench
