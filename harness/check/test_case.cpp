#include "harness/check/test_case.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/check/linearizability.hpp"
#include "workloads/input_error.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr std::size_t longest_parsed_script = 1000;
constexpr Key least_key = std::numeric_limits<Key>::min();
constexpr Key greatest_key = std::numeric_limits<Key>::max();

constexpr std::array<std::string_view, 3> tuning_names = {"eager", "mixed", "standard"};

wfgraph::Tuning values_of(CaseTuning tuning) {
  if (tuning == CaseTuning::standard) return {};
  wfgraph::Tuning values = wfgraph::Tuning::eager();
  if (tuning == CaseTuning::mixed) {
    values.chore_period = 8;
    values.walk_limit = 1;
    values.leaf_keys = 3;
  }
  return values;
}

std::set<Key> keys_of(const TestCase& test) {
  std::set<Key> keys;
  const auto add = [&](const Script& script) {
    for (const auto [kind, u, v] : script) keys.insert({u, is_edge_op(kind) ? v : u});
  };
  add(test.setup);
  std::ranges::for_each(test.threads, add);
  return keys;
}

std::string script_text(const Script& script) {
  std::vector<std::string> operations;
  for (const Operation& operation : script) operations.push_back(to_text(operation));
  return fmt::format("{}", fmt::join(operations, ", "));
}

[[noreturn]] void reject(std::string_view part, std::string_view expected) {
  throw InputError(fmt::format("--case: '{}' is not {}", part, expected));
}

Operation parse_operation(std::string_view text) {
  auto words = split(text, ' ');
  std::erase(words, "");
  for (std::size_t index = 0; index < op_kind_count && words.size() >= 2; ++index) {
    const auto kind = static_cast<OpKind>(index);
    const auto u = to_number<Key>(words[1]);
    const auto v = to_number<Key>(words.back());
    if (words[0] == name_of(kind) && words.size() == (is_edge_op(kind) ? 3 : 2) && u && v) {
      return {kind, *u, is_edge_op(kind) ? *v : 0};
    }
  }
  reject(text, "an operation such as 'add_edge 1 2'");
}

Script parse_script(std::string_view text) {
  Script script;
  if (text.empty()) return script;
  for (const std::string_view part : split(text, ',')) script.push_back(parse_operation(part));
  return script;
}

void parse_setting(std::string_view text, TestCase& test) {
  const auto sides = split(text, '=');
  const auto number = to_number<std::uint32_t>(sides.size() == 2 ? sides[1] : "");
  const auto* tuning = std::ranges::find(tuning_names, sides.back());
  if (number && sides[0] == "max_fail") {
    test.max_fail = *number;
  } else if (number && sides[0] == "hash_seed") {
    test.hash_seed = *number;
  } else if (sides[0] == "tuning" && tuning != tuning_names.end()) {
    test.tuning = static_cast<CaseTuning>(tuning - tuning_names.begin());
  } else if (!text.empty()) {
    reject(text, "max_fail=N, hash_seed=N, or tuning= eager, mixed or standard");
  }
}

}  // namespace

wfgraph::Options TestCase::options() const {
  return {.max_threads = threads.size(),
          .max_fail = max_fail,
          .hash_seed = hash_seed,
          .tuning = values_of(tuning)};
}

Script TestCase::read_out() const {
  Script lookups;
  for (const Key key : keys_of(*this)) lookups.push_back({OpKind::contains_vertex, key});
  const auto add = [&](const Script& script) {
    for (const auto [kind, u, v] : script) {
      const Operation lookup{OpKind::contains_edge, u, v};
      if (kind == OpKind::add_edge && std::ranges::count(lookups, lookup) == 0) {
        lookups.push_back(lookup);
      }
    }
  };
  add(setup);
  std::ranges::for_each(threads, add);
  return lookups;
}

bool TestCase::has_extreme_key() const {
  const std::set<Key> keys = keys_of(*this);
  return keys.contains(least_key) || keys.contains(greatest_key);
}

TestCase random_case(Random& random, CaseSize size) {
  using enum OpKind;
  constexpr std::array failure_limits = {0U, 1U, wfgraph::Options{}.max_fail};
  constexpr std::array kinds = {add_vertex,  add_vertex,    remove_vertex,  remove_vertex,
                                add_edge,    add_edge,      add_edge,       remove_edge,
                                remove_edge, contains_edge, contains_vertex};
  TestCase test;
  test.max_fail = failure_limits[random.below(failure_limits.size())];
  test.tuning = random.one_in(8) ? CaseTuning::standard : static_cast<CaseTuning>(random.below(2));
  test.hash_seed = random.below(1000);

  // Enough keys, at times, to make a hashed graph split its leaves.
  std::vector<Key> keys = {1, 2, 3, 4, 5, 6};
  keys.resize(random.one_in(4) ? keys.size() : 2 + random.below(2));
  if (random.one_in(16)) {
    keys.front() = least_key;
    keys.back() = greatest_key;
  }
  const auto any_key = [&] { return keys[random.below(keys.size())]; };
  const Key source = any_key();
  const Key target = any_key();

  for (const Key key : keys) {
    if (!random.one_in(key == source || key == target ? 8 : 2))
      test.setup.push_back({add_vertex, key});
  }
  for (const Key key : keys) {
    if (random.one_in(3)) test.setup.push_back({add_edge, source, key});
  }
  // A hashed graph treats a vertex differently once it has had an edge.
  if (random.one_in(4)) test.setup.push_back({add_edge, target, target});
  test.threads.resize(size.threads);
  for (Script& script : test.threads) {
    script.resize(1 + random.below(size.longest_script));
    for (auto& [kind, u, v] : script) {
      kind = kinds[random.below(kinds.size())];
      u = is_edge_op(kind) || random.one_in(2) ? source : target;
      if (random.one_in(4)) u = any_key();
      if (is_edge_op(kind)) v = random.one_in(4) ? any_key() : target;
    }
  }
  return test;
}

TestCase plain_random_case(Random& random, CaseSize size) {
  TestCase test = random_case(random, size);
  const auto confine = [](Script& script) {
    std::erase_if(script,
                  [](const Operation& one) { return is_edge_op(one.kind) && one.u == one.v; });
    for (auto& [kind, u, v] : script) {
      // The other keys are 1 to 6, so this keeps their order.
      for (Key* key : {&u, &v}) *key = std::clamp<Key>(*key, 0, 7);
    }
  };
  confine(test.setup);
  std::ranges::for_each(test.threads, confine);
  return test;
}

std::string to_text(const TestCase& test) {
  std::string text = fmt::format("max_fail={} tuning={} hash_seed={} | {}", test.max_fail,
                                 tuning_names[static_cast<std::size_t>(test.tuning)],
                                 test.hash_seed, script_text(test.setup));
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
  return test;
}

}  // namespace graphbench
