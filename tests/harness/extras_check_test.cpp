// What `verify` and `progress` make of values and in-edges, on histories and toy graphs whose
// faults are known.
#include <map>
#include <set>

#include "harness/check/linearizability/linearizability.hpp"
#include "harness/check/linearizability/model_snapshot.hpp"
#include "harness/check/linearizability/snapshot_reading.hpp"
#include "harness/check/linearizability/verify.hpp"
#include "harness/check/progress/progress.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"
#include "tests/graphs/support.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

using testing::HasSubstr;

constexpr Extras both_extras = {.values = true, .in_edges = true};

Event answered(std::string_view text, Result result, std::vector<Value> values = {}) {
  const Action action = parse_action(text).value_or(Action{});
  return {.operation = action.operation,
          .result = result,
          .verb = action.verb,
          .use = action.use,
          .values = std::move(values)};
}

Event traversal_of(std::string_view text, std::vector<Key> visited,
                   std::vector<Value> values = {}) {
  Event event = answered(text, Result::no, std::move(values));
  event.visited = std::move(visited);
  return event;
}

/// The edge from 1 to 2 comes with 7 at time 30, gets 8 at 40, and goes at 50. Thread 1 makes
/// `event`.
History beside_an_edge(Event event, std::uint64_t call, std::uint64_t response) {
  History history = {answered("add_vertex 1", Result::yes), answered("add_vertex 2", Result::yes),
                     answered("add_edge 1 2 7", Result::added),
                     answered("replace_edge 1 2 7 8", Result::yes),
                     answered("remove_edge_if 1 2 8", Result::yes)};
  for (std::size_t index = 0; index < history.size(); ++index) {
    history[index].call = 10 * (index + 1);
    history[index].response = history[index].call + 1;
  }
  event.thread = 1;
  event.call = call;
  event.response = response;
  history.push_back(std::move(event));
  return history;
}

bool fits_between(std::uint64_t call, std::uint64_t response, Event event) {
  return is_linearizable(beside_an_edge(std::move(event), call, response));
}

TEST(ValueHistory, AValueIsThatOfAnInstantWithinTheCall) {
  EXPECT_TRUE(fits_between(35, 45, answered("edge_value 1 2", Result::yes, {7})));
  EXPECT_TRUE(fits_between(35, 45, answered("edge_value 1 2", Result::yes, {8})));
  EXPECT_FALSE(fits_between(35, 45, answered("edge_value 1 2", Result::no)));
  EXPECT_FALSE(fits_between(42, 55, answered("edge_value 1 2", Result::yes, {7})));
  EXPECT_FALSE(fits_between(1, 99, answered("edge_value 1 2", Result::yes, {0})));
  EXPECT_FALSE(fits_between(1, 99, answered("edge_value 1 2", Result::yes, {9})));
}

TEST(ValueHistory, AnUpdateSucceedsOnlyWithTheValueThatItExpects) {
  EXPECT_TRUE(fits_between(32, 38, answered("add_edge 1 2 9", Result::already_present)));
  EXPECT_TRUE(fits_between(32, 38, answered("replace_edge 1 2 7 7", Result::yes)));
  EXPECT_TRUE(fits_between(32, 38, answered("remove_edge_if 1 2 8", Result::no)));
  EXPECT_TRUE(fits_between(1, 99, answered("replace_edge 1 3 0 1", Result::no)));
  EXPECT_FALSE(fits_between(32, 38, answered("remove_edge_if 1 2 7", Result::no)));
  EXPECT_FALSE(fits_between(1, 99, answered("replace_edge 1 2 7 8", Result::yes)));  // Both won.
  EXPECT_FALSE(fits_between(52, 99, answered("replace_edge 1 2 0 1", Result::yes)));
}

TEST(ValueHistory, ATraversalIsRightAboutEachValueAndEachInEdge) {
  EXPECT_TRUE(fits_between(35, 45, traversal_of("out_edges 1", {2}, {8})));
  EXPECT_FALSE(fits_between(32, 38, traversal_of("out_edges 1", {2}, {8})));
  EXPECT_FALSE(fits_between(35, 45, traversal_of("out_edges 1", {})));
  EXPECT_FALSE(fits_between(35, 45, traversal_of("out_edges 1", {2, 2}, {7, 8})));
  EXPECT_TRUE(fits_between(35, 45, traversal_of("neighbors 1", {2})));
  EXPECT_TRUE(fits_between(35, 45, traversal_of("in_neighbors 2", {1})));
  EXPECT_TRUE(fits_between(35, 55, traversal_of("in_neighbors 2", {})));
  EXPECT_FALSE(fits_between(35, 45, traversal_of("in_neighbors 2", {})));
  EXPECT_FALSE(fits_between(52, 99, traversal_of("in_neighbors 2", {1})));
  EXPECT_FALSE(fits_between(1, 99, traversal_of("in_neighbors 1", {2})));
}

TEST(ValueHistory, ASnapshotShowsTheValuesOfItsInstant) {
  const Event snapshot{.is_snapshot = true, .contents = Contents{{1, 2}, {{1, 2, 7}}}};
  EXPECT_TRUE(fits_between(35, 45, snapshot));
  EXPECT_FALSE(fits_between(42, 48, snapshot));
  const History history = beside_an_edge(snapshot, 35, 36);
  EXPECT_THAT(timeline(history), HasSubstr("snapshot -> {1, 2, 1->2=7}"));
  EXPECT_THAT(to_json_line("x", history), HasSubstr(R"("edges":[[1,2]],"values":[7]})"));
}

TEST(ValueCases, SurviveBeingWrittenAndRead) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    TestCase test = random_case(random, {.threads = 3, .longest_script = 4});
    add_library_features(test, random);
    add_extras(test, both_extras, random);
    const TestCase read = parse_case(to_text(test));
    ASSERT_TRUE(read.setup == test.setup && read.threads == test.threads) << to_text(test);
  }
  for (const std::string action : {"edge_value 1", "edge_value 1 2 3", "replace_edge 1 2 3",
                                   "add_edge 1 2 -1", "add_edge 1 2 0x", "remove_edge 1 2 3",
                                   "in_neighbors", "add_edge 1 2 0xdbdbdbdbdbdbdbdb"}) {
    EXPECT_THROW(parse_case("| | " + action), InputError) << action;
  }
}

// One member answers for a graph with another value, and one more edge.
class ValuedLiar : public ModelSnapshot {
 public:
  explicit ValuedLiar(std::string_view member)
      : ModelSnapshot({{1, 2, 3}, {{1, 2, 7}, {2, 3, 7}}}, both_extras), member_(member) {}

  std::optional<Value> edge_value(Key u, Key v) const override {
    return as("edge_value").edge_value(u, v);
  }
  Contents dense_with_values() const override { return as("for_each_out_edge").contents(); }
  Contents in_csr() const override { return as("in_csr").contents(); }
  Contents csr() const override { return as("csr").contents(); }
  std::vector<Key> in_neighbors(Key v) const override {
    return as("for_each_in_neighbor").in_neighbors(v);
  }
  std::size_t in_degree(Key v) const override { return as("in_degree").in_degree(v); }

  // Right about every edge, and wrong about the path of two.
  bool reachable(Key u, Key v) const override {
    return member_ == "reachable" ? u == v || contains_edge(u, v) : ModelSnapshot::reachable(u, v);
  }

 private:
  ModelSnapshot as(std::string_view member) const {
    Contents lie = contents();
    if (member == member_) lie.edges.front().value = 8;
    if (member == member_ && member.find("in_") != std::string_view::npos)
      lie.edges.push_back({3, 2, 7});
    return ModelSnapshot(lie, both_extras);
  }

  std::string_view member_;
};

TEST(ValueReading, NamesTheMemberThatDisagrees) {
  const auto lookups = parse_case("| | add_edge 1 2, add_edge 2 3").lookups();
  EXPECT_EQ(read_snapshot(ValuedLiar(""), lookups, {}, true).contradiction, "");
  for (const std::string member : {"edge_value", "for_each_out_edge", "csr", "in_csr",
                                   "for_each_in_neighbor", "in_degree", "reachable"}) {
    EXPECT_THAT(read_snapshot(ValuedLiar(member), lookups, {}, true).contradiction,
                HasSubstr(member + "("));
  }
}

enum class Lapse : std::uint8_t {
  none,
  blind_replacement,  // It compares, and writes a step later.
  late_hint,          // A removal takes the in-edge away a step later, even if it is back by then.
  restless_removal,   // `remove_edge_if` tries again if any value was replaced meanwhile.
};

/// Each operation is one step, but for the lapse.
template <Lapse lapse>
class ToyGraph {
  using Ends = std::pair<Key, Key>;
  using enum wfgraph::EdgeResult;

 public:
  explicit ToyGraph(const wfgraph::Options& /*options*/) {}

  struct Handle {
    bool add_vertex(Key key) { return graph.vertices_.insert(key).second; }
    bool contains_vertex(Key key) const { return graph.vertices_.contains(key); }
    bool contains_edge(Key from, Key to) const { return graph.edges_.contains({from, to}); }

    bool remove_vertex(Key key) {
      const auto touches = [&](Ends ends) { return ends.first == key || ends.second == key; };
      std::erase_if(graph.edges_, [&](const auto& edge) { return touches(edge.first); });
      return graph.vertices_.erase(key) != 0;
    }

    wfgraph::EdgeResult add_edge(Key from, Key to, Value value = 0) {
      if (!contains_vertex(from) || !contains_vertex(to)) return vertex_missing;
      graph.hints_.insert({from, to});
      return graph.edges_.try_emplace({from, to}, value).second ? added : already_present;
    }

    void add_edges(const std::vector<std::tuple<Key, Key, Value>>& edges, auto results) {
      for (const auto& [from, to, value] : edges) *results++ = add_edge(from, to, value);
    }

    wfgraph::EdgeResult remove_edge(Key from, Key to) {
      if (!contains_vertex(from) || !contains_vertex(to)) return vertex_missing;
      if (graph.edges_.erase({from, to}) == 0) return edge_missing;
      if (lapse == Lapse::late_hint) graph.replacements_.load();
      graph.hints_.erase({from, to});
      return removed;
    }

    std::optional<Value> edge_value(Key from, Key to) const {
      return contains_edge(from, to) ? std::optional(graph.edges_.at({from, to})) : std::nullopt;
    }

    bool replace_edge(Key from, Key to, Value expected, Value desired) {
      if (lapse != Lapse::blind_replacement) graph.replacements_.fetch_add(1);
      if (edge_value(from, to) != expected) return false;
      if (lapse == Lapse::blind_replacement) graph.replacements_.fetch_add(1);
      if (contains_edge(from, to)) graph.edges_[{from, to}] = desired;
      return true;
    }

    bool remove_edge_if(Key from, Key to, Value expected) {
      while (lapse == Lapse::restless_removal) {
        std::uint64_t seen = graph.replacements_.load();
        if (edge_value(from, to) != expected) return false;
        if (graph.replacements_.compare_exchange_strong(seen, seen)) break;
      }
      return edge_value(from, to) == expected && remove_edge(from, to) == removed;
    }

    void for_each_vertex(auto visit) const { std::ranges::for_each(graph.vertices_, visit); }

    void for_each_neighbor(Key key, auto visit) const {
      for_each_out_edge(key, [&](Key to, Value /*value*/) { visit(to); });
    }

    void for_each_out_edge(Key key, auto visit) const {
      for (const auto& [ends, value] : graph.edges_) {
        if (ends.first == key) visit(ends.second, value);
      }
    }

    void for_each_in_neighbor(Key key, auto visit) const {
      for (const auto& [from, to] : graph.hints_) {
        if (to == key && contains_edge(from, to)) visit(from);
      }
    }

    ToyGraph& graph;
  };

  Handle attach() { return {*this}; }

 private:
  std::set<Key> vertices_;
  std::map<Ends, Value> edges_;
  std::set<Ends> hints_;
  ScheduledSync::Atomic<std::uint64_t> replacements_{0};
};

template <Lapse lapse>
std::string replay_of_a_violation(std::uint64_t schedules) {
  const GraphFactory make = make_graph<ToyGraph<lapse>>;
  const Implementation toy{.name = "toy",
                           .description = "",
                           .make = make,
                           .make_scheduled = make,
                           .is_sequential = true};
  return verify(toy, {.schedules = schedules}).violation.value_or(Violation{}).replay;
}

TEST(VerifyExtras, RandomCasesFindABlindReplacementAndALostHint) {
  EXPECT_EQ(replay_of_a_violation<Lapse::none>(1000), "");
  EXPECT_THAT(replay_of_a_violation<Lapse::blind_replacement>(20'000), HasSubstr("replace_edge"));
  EXPECT_THAT(replay_of_a_violation<Lapse::late_hint>(20'000), HasSubstr("remove_edge"));
}

TEST(VerifyExtras, AWatcherSeesAHintThatIsLostForAFewSteps) {
  // The last addition brings the hint back, so nothing is amiss at the end.
  TestCase test = parse_case(
      "| add_vertex 1, add_edge 1 1 | remove_edge 1 1, replace_edge 1 1 5 5, add_edge 1 1 | "
      "add_edge 1 1");
  Explorer explorer(make_graph<ToyGraph<Lapse::late_hint>>);
  EXPECT_FALSE(explorer.exhaust(test, 2));
  test.is_watched = true;
  EXPECT_TRUE(explorer.exhaust(test, 2));
}

TEST(ProgressWithValues, AValueThatKeepsComingBackStarvesARetry) {
  const auto verdict = [](GraphFactory make) {
    return measure_series(make, ValueOp::remove_edge_if, Adversary::conflict).verdict();
  };
  EXPECT_EQ(verdict(make_graph<ToyGraph<Lapse::none>>), Verdict::bounded);
  EXPECT_EQ(verdict(make_graph<ToyGraph<Lapse::restless_removal>>), Verdict::starved);
}

// Without the garbage under a stall, which takes over a minute.
TEST(ProgressWithValues, TheGraphWithValuesAndInEdgesIsBounded) {
  const auto all = measure_progress(find_implementation("wf-hash-both")->make_scheduled);
  EXPECT_EQ(std::ranges::count(all, Victim(ValueOp::replace_edge), &Series::operation), 4);
  for (const Series& series : all) {
    EXPECT_EQ(series.verdict(), Verdict::bounded)
        << name_of(series.operation) << " against " << name_of(series.adversary);
  }
}

}  // namespace
}  // namespace graphbench
