#include "harness/check/linearizability/test_case.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/check/linearizability/linearizability.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "workloads/input_error.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr std::size_t longest_parsed_script = 1000;

constexpr std::array<std::string_view, 4> tuning_names = {"eager", "mixed", "standard", "cramped"};

wfgraph::Tuning values_of(CaseTuning tuning) {
  if (tuning == CaseTuning::standard) return {};
  wfgraph::Tuning values = wfgraph::Tuning::eager();
  if (tuning == CaseTuning::mixed) {
    values.chore_period = 8;
    values.walk_limit = 1;
    values.leaf_keys = 3;
  } else if (tuning == CaseTuning::cramped) {
    values.page_slots = 2;
    values.kept_pages = 0;
  }
  return values;
}

void for_each_action(const TestCase& test, auto visit) {
  std::ranges::for_each(test.setup, visit);
  for (const Script& script : test.threads) std::ranges::for_each(script, visit);
}

std::size_t count_of(Verb verb, const TestCase& test) {
  std::size_t count = 0;
  for_each_action(test, [&](const Action& action) { count += action.verb == verb ? 1 : 0; });
  return count;
}

std::set<Key> keys_of(const TestCase& test) {
  std::set<Key> keys;
  for_each_action(test, [&](const Action& action) {
    const auto [kind, u, v] = action.operation;
    if (action.verb == Verb::operate) keys.insert({u, is_edge_op(kind) ? v : u});
    if (traverses_edges(action.verb)) keys.insert(u);
  });
  return keys;
}

void require_usable_values(const TestCase& test) {
  std::set<Value> values = {0};
  for_each_action(test, [&](const Action& action) {
    values.insert({action.use.expected, action.use.desired});
  });
  if (values.size() > max_history_values) {
    throw InputError(fmt::format("--case takes at most {} different values", max_history_values));
  }
  if (values.contains(ScheduledSync::poison_word)) {
    throw InputError(fmt::format("--case cannot take the value {}, which marks freed memory",
                                 value_text(ScheduledSync::poison_word)));
  }
}

std::string script_text(const Script& script) {
  std::vector<std::string> actions;
  for (const Action& action : script) actions.push_back(to_text(action));
  return fmt::format("{}", fmt::join(actions, ", "));
}

[[noreturn]] void reject(std::string_view part, std::string_view expected) {
  throw InputError(fmt::format("--case: '{}' is not {}", part, expected));
}

Script parse_script(std::string_view text) {
  Script script;
  if (text.empty()) return script;
  for (const std::string_view part : split(text, ',')) {
    const std::optional<Action> action = parse_action(part);
    if (!action) {
      reject(
          part,
          "an operation such as 'add_edge 1 2', 'add_edge 1 2 VALUE', 'edge_value 1 2', "
          "'replace_edge 1 2 OLD NEW' or 'remove_edge_if 1 2 OLD', a traversal such as 'vertices', "
          "'neighbors 1', 'out_edges 1' or 'in_neighbors 1', "
          "or one of snapshot, read, release, hold and drop. The first three may go on with "
          "'by' and lookups, traversals, counts, dense, csr or searches");
    }
    script.push_back(*action);
  }
  return script;
}

void parse_setting(std::string_view text, TestCase& test) {
  const auto sides = split(text, '=');
  const auto number = to_number<std::uint32_t>(sides.size() == 2 ? sides[1] : "");
  const auto tuning = named<CaseTuning>(tuning_names, sides.back());
  if (number && sides[0] == "max_fail") {
    test.max_fail = *number;
  } else if (number && sides[0] == "hash_seed") {
    test.hash_seed = *number;
  } else if (number && sides[0] == "refuse_one_in" && *number != 1) {
    test.refusal_odds = *number;
  } else if (text == "batched") {
    test.is_batched = true;
  } else if (text == "watched") {
    test.is_watched = true;
  } else if (sides[0] == "tuning" && tuning) {
    test.tuning = *tuning;
  } else if (!text.empty()) {
    reject(text,
           "max_fail=N, hash_seed=N, refuse_one_in=N (not 1), batched, watched, or tuning= eager, "
           "mixed, "
           "standard or cramped");
  }
}

}  // namespace

wfgraph::Options TestCase::options() const {
  return {.max_threads = threads.size() + (is_watched ? 1 : 0),
          .max_fail = max_fail,
          .hash_seed = hash_seed,
          .tuning = values_of(tuning)};
}

std::vector<Operation> TestCase::lookups() const {
  std::vector<Operation> all;
  for (const Key key : keys_of(*this)) all.push_back({OpKind::contains_vertex, key});
  for_each_action(*this, [&](const Action& action) {
    const auto [kind, u, v] = action.operation;
    const Operation lookup{OpKind::contains_edge, u, v};
    if (kind == OpKind::add_edge && std::ranges::count(all, lookup) == 0) all.push_back(lookup);
  });
  return all;
}

Script TestCase::probes(Extras extras) const {
  Script all;
  std::set<Key> targets;
  for (const Operation& lookup : lookups()) {
    all.push_back({lookup});
    if (!is_edge_op(lookup.kind)) continue;
    if (extras.values) all.back().use.op = ValueOp::edge_value;
    if (extras.in_edges) targets.insert(lookup.v);
  }
  for (const Key target : targets) all.push_back({{.u = target}, Verb::in_neighbors});
  return all;
}

Extras TestCase::needed_extras() const {
  Extras needed{count_of(Verb::out_edges, *this) != 0, count_of(Verb::in_neighbors, *this) != 0};
  for_each_action(*this, [&](const Action& action) {
    if (action.use.op != ValueOp::none) needed.values = true;
  });
  return needed;
}

std::size_t TestCase::snapshots_taken() const {
  return count_of(Verb::snapshot, *this) + count_of(Verb::hold, *this);
}

bool TestCase::needs_the_library() const {
  return is_watched || refusal_odds != 0 || count_of(Verb::vertices, *this) != 0 ||
         count_of(Verb::neighbors, *this) != 0;
}

bool TestCase::has_extreme_key() const {
  const std::set<Key> keys = keys_of(*this);
  return keys.contains(least_key) || keys.contains(greatest_key);
}

std::string to_text(const TestCase& test) {
  std::string text =
      fmt::format("max_fail={} tuning={} hash_seed={}", test.max_fail,
                  tuning_names[static_cast<std::size_t>(test.tuning)], test.hash_seed);
  if (test.refusal_odds != 0) text += fmt::format(" refuse_one_in={}", test.refusal_odds);
  if (test.is_batched) text += " batched";
  if (test.is_watched) text += " watched";
  text += fmt::format(" | {}", script_text(test.setup));
  for (const Script& script : test.threads) text += fmt::format(" | {}", script_text(script));
  return text;
}

TestCase parse_case(std::string_view text) {
  const auto parts = split(text, '|');
  if (parts.size() < 3 || parts.size() > 2 + max_history_threads) {
    reject(text, fmt::format("'SETTINGS | SETUP | THREAD | ...' with 1 to {} threads",
                             max_history_threads));
  }
  TestCase test;
  for (const std::string_view setting : split(parts[0], ' ')) parse_setting(setting, test);
  test.setup = parse_script(parts[1]);
  for (const std::string_view part : std::span(parts).subspan(2)) {
    test.threads.push_back(parse_script(part));
  }
  if (keys_of(test).size() > max_history_keys ||
      std::cmp_greater(std::ranges::count(text, ','), longest_parsed_script)) {
    throw InputError(fmt::format("--case takes at most {} keys and {} operations", max_history_keys,
                                 longest_parsed_script));
  }
  if (count_of(Verb::hold, test) > max_held_snapshots) {
    throw InputError(fmt::format("--case takes 'hold' at most {} times", max_held_snapshots));
  }
  require_usable_values(test);
  return test;
}

}  // namespace graphbench
