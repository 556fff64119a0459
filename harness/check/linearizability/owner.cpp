#include "harness/check/linearizability/owner.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>

#include <fmt/format.h>

#include "harness/check/linearizability/history.hpp"
#include "harness/check/linearizability/snapshot_reading.hpp"
#include "harness/check/linearizability/test_case.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t most_pairs_in_a_batch = 70;  // More than two of the library's groups.

using Pairs = std::set<std::pair<Key, Key>>;

std::vector<Key> seconds_of(Key first, const Pairs& pairs) {
  std::vector<Key> seconds;
  for (auto pair = pairs.lower_bound({first, least_key});
       pair != pairs.end() && pair->first == first; ++pair) {
    seconds.push_back(pair->second);
  }
  return seconds;
}

}  // namespace

Owner::Owner(Estate estate, AnyGraph& graph, std::unique_ptr<AnyHandle>& handle, Random random)
    : estate_(std::move(estate)),
      owned_(estate_.keys.begin(), estate_.keys.end()),
      graph_(graph),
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
  traverse(std::nullopt);
  for (const Key source : model_.vertices) traverse(source);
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
  if (random_.one_in(8)) std::swap(pair.first, pair.second);
  const auto next_edge = model_.edges.lower_bound(pair);
  return prefers_an_edge && next_edge != model_.edges.end() ? *next_edge : pair;
}

void Owner::act(OpKind favourite) {
  if (random_.one_in(64)) {
    handle_.reset();
    handle_ = graph_.attach();
  }
  // A reading takes as long as many operations, and more in a larger graph.
  if (random_.one_in(8 + estate_.keys.size() / 4)) {
    switch (random_.below(estate_.most_snapshots != 0 ? 6 : 4)) {
      case 0: return traverse(std::nullopt);
      case 1:
      case 2: return traverse(any_source());
      case 3: return look_up_a_batch();
      default: return use_a_snapshot();
    }
  }
  const auto kind =
      random_.one_in(8) ? static_cast<OpKind>(random_.below(op_kind_count)) : favourite;
  if (!is_edge_op(kind)) return operate({kind, any_key()});
  if (!is_lookup(kind) && random_.one_in(32)) return update_in_a_batch(kind);
  const auto [from, to] = any_pair(kind != OpKind::add_edge && !random_.one_in(4));
  operate({kind, from, to});
}

void Owner::operate(const Operation& operation) { expect(operation, handle_->apply(operation)); }

void Owner::update_in_a_batch(OpKind kind) {
  std::vector<std::pair<Key, Key>> pairs(random_.below(most_pairs_in_a_batch));
  for (auto& pair : pairs) pair = any_pair(kind == OpKind::remove_edge && !random_.one_in(4));
  std::vector<wfgraph::EdgeResult> results;
  try {
    handle_->update_edges(kind, pairs, results);
    if (results.size() != pairs.size()) throw std::logic_error("a batch has too few results");
  } catch (const std::bad_alloc&) {
    // It must have made the updates that have results, and no others.
    if (!estate_.may_lack_memory) throw;
  }
  for (std::size_t index = 0; index < results.size(); ++index) {
    expect({kind, pairs.at(index).first, pairs[index].second}, to_result(results[index]));
  }
}

void Owner::expect(const Operation& operation, Result result) {
  if (const Result owed = apply_to_model(operation); result != owed) {
    throw std::logic_error(
        fmt::format("{} gives {}, not {}", to_text(operation), name_of(result), name_of(owed)));
  }
}

Result Owner::apply_to_model(const Operation& operation) {
  const auto [kind, u, v] = operation;
  auto& [vertices, edges] = model_;
  const auto erase_edge = [&](Key from, Key to) {
    reversed_.erase({to, from});
    return model_.edges.erase({from, to}) != 0;
  };
  switch (kind) {
    case OpKind::contains_vertex: return to_result(vertices.contains(u));
    case OpKind::contains_edge: return to_result(edges.contains({u, v}));
    case OpKind::add_vertex: return to_result(vertices.insert(u).second);
    case OpKind::remove_vertex:
      for (const Key to : seconds_of(u, edges)) erase_edge(u, to);
      for (const Key from : seconds_of(u, reversed_)) erase_edge(from, u);
      return to_result(vertices.erase(u) != 0);
    default: break;
  }
  if (!vertices.contains(u) || !vertices.contains(v)) return Result::vertex_missing;
  if (kind == OpKind::remove_edge) return erase_edge(u, v) ? Result::removed : Result::edge_missing;
  reversed_.insert({v, u});
  return edges.insert({u, v}).second ? Result::added : Result::already_present;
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

void Owner::traverse(std::optional<Key> source) {
  expect_own("a traversal", source ? handle_->neighbors(*source) : handle_->vertices(), source,
             model_);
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
  expect_own("a snapshot", held.snapshot->vertices(), std::nullopt, held.owed);
  std::vector<Operation> lookups;
  for (int asked = 0; asked < 2; ++asked) {
    const auto [from, to] = any_pair(true);
    expect_own("a snapshot", held.snapshot->neighbors(from), from, held.owed);
    lookups.insert(lookups.end(), {{OpKind::contains_vertex, from},
                                   {OpKind::contains_vertex, to},
                                   {OpKind::contains_edge, from, to}});
  }
  if (!random_.one_in(4)) return;
  const auto members = static_cast<Members>(random_.below(member_group_count));
  const Reading reading = read_snapshot(*held.snapshot, lookups, members, false);
  if (!reading.contradiction.empty()) throw std::logic_error(reading.contradiction);
}

// `visited` are the vertices, or the neighbours of `source`. Others' keys may come and go, but no
// key is visited twice.
void Owner::expect_own(const char* what, std::vector<Key> visited, std::optional<Key> source,
                       const Holdings& owed) const {
  const auto fail = [&](const char* how, Key key) {
    throw std::logic_error(fmt::format("{} of {} {} {}", what,
                                       source ? fmt::format("{}'s edges", *source) : "the vertices",
                                       how, key));
  };
  std::ranges::sort(visited);
  if (const auto twin = std::ranges::adjacent_find(visited); twin != visited.end()) {
    fail("repeats", *twin);
  }
  const std::vector<Key> wanted = source ? seconds_of(*source, owed.edges)
                                         : std::vector(owed.vertices.begin(), owed.vertices.end());
  for (const Key key : wanted) {
    if (!std::ranges::binary_search(visited, key)) fail("misses", key);
  }
  for (const Key key : visited) {
    const bool is_its_business = owns(key) || (source && owns(*source));
    if (is_its_business && !std::ranges::binary_search(wanted, key)) fail("wrongly has", key);
  }
}

}  // namespace graphbench
