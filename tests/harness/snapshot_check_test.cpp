// What `verify` and `progress` make of snapshots, on toy graphs whose faults are known.
#include <functional>

#include "examples/set_graph.hpp"
#include "harness/check/linearizability/linearizability.hpp"
#include "harness/check/linearizability/model_snapshot.hpp"
#include "harness/check/linearizability/snapshot_reading.hpp"
#include "harness/check/linearizability/verify.hpp"
#include "harness/check/progress/progress.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using testing::HasSubstr;

Event snapshot_event(std::uint64_t call, std::uint64_t response, const Contents& contents) {
  return {
      .thread = 1, .call = call, .response = response, .is_snapshot = true, .contents = contents};
}

TEST(SnapshotHistory, ASnapshotShowsOneInstantWithinItsCall) {
  const auto fits = [](std::uint64_t call, std::uint64_t response, const Contents& contents) {
    return is_linearizable({{0, {OpKind::add_vertex, 8}, Result::yes, 10, 20},
                            {0, {OpKind::add_vertex, 9}, Result::yes, 30, 40},
                            {0, {OpKind::add_edge, 8, 9}, Result::added, 50, 60},
                            snapshot_event(call, response, contents)});
  };
  EXPECT_TRUE(fits(1, 99, {}));
  EXPECT_TRUE(fits(25, 35, {{8}, {}}));
  EXPECT_TRUE(fits(25, 55, {{8, 9}, {{8, 9}}}));
  EXPECT_FALSE(fits(25, 35, {}));                  // Too early.
  EXPECT_FALSE(fits(25, 45, {{8, 9}, {{8, 9}}}));  // Too late.
  EXPECT_FALSE(fits(1, 99, {{9}, {}}));
  EXPECT_FALSE(fits(1, 99, {{8, 9}, {{9, 8}}}));
  EXPECT_FALSE(fits(1, 99, {{8}, {{8, 9}}}));
  EXPECT_FALSE(fits(1, 99, {{7, 8}, {}}));
}

TEST(SnapshotHistory, IsWrittenWithTheGraphThatItShows) {
  const History history = {snapshot_event(1, 2, {{1, 2}, {{1, 2}, {2, 2}}})};
  EXPECT_THAT(timeline(history), HasSubstr("snapshot -> {1, 2, 1->2, 2->2}\n"));
  EXPECT_EQ(to_json_line("x", history),
            R"({"impl":"x","ops":[{"thread":1,"op":"snapshot","u":null,"v":null,)"
            R"("result":{"vertices":[1,2],"edges":[[1,2],[2,2]]},"call":1,"return":2}]})"
            "\n");
}

// One member answers for another graph, or visits a neighbour twice.
class Liar : public ModelSnapshot {
 public:
  explicit Liar(std::string_view member) : ModelSnapshot({{1, 2, 3}, {{1, 3}}}), member_(member) {}

  bool contains_vertex(Key u) const override { return as("contains_vertex").contains_vertex(u); }
  bool contains_edge(Key u, Key v) const override {
    return as("contains_edge").contains_edge(u, v);
  }
  std::size_t vertex_count() const override { return as("vertex_count").vertex_count(); }
  std::size_t edge_count() const override { return as("edge_count").edge_count(); }
  std::size_t out_degree(Key u) const override { return as("out_degree").out_degree(u); }
  Contents dense() const override { return as("dense").dense(); }
  Contents csr() const override { return as("csr").csr(); }
  std::optional<Key> through_index(Key u) const override { return as("index_of").through_index(u); }
  Distances breadth_first(Key u) const override { return as("breadth_first").breadth_first(u); }
  bool reachable(Key u, Key v) const override { return as("reachable").reachable(u, v); }
  std::vector<Key> shortest_path(Key u, Key v) const override {
    return as("shortest_path").shortest_path(u, v);
  }

  std::vector<Key> neighbors(Key u) const override {
    std::vector<Key> keys = ModelSnapshot::neighbors(u);
    if (member_ == "for_each_neighbor" && !keys.empty()) keys.push_back(keys.front());
    return keys;
  }

 private:
  ModelSnapshot as(std::string_view member) const {
    return ModelSnapshot(member == member_ ? Contents{{1, 2, 3, 4, 5}, {{1, 4}, {5, 1}}}
                                           : contents());
  }

  std::string_view member_;
};

TEST(SnapshotReading, NamesTheMemberThatDisagrees) {
  const auto lookups = parse_case("| | add_edge 1 3, add_vertex 5").lookups();
  EXPECT_EQ(read_snapshot(Liar(""), lookups, Members::searches, true).contradiction, "");
  for (const std::string member :
       {"contains_vertex", "contains_edge", "for_each_neighbor", "vertex_count", "edge_count",
        "out_degree", "dense", "csr", "index_of", "breadth_first", "reachable", "shortest_path"}) {
    EXPECT_THAT(read_snapshot(Liar(member), lookups, {}, true).contradiction,
                HasSubstr(member + "("));
  }
  EXPECT_EQ(read_snapshot(Liar("edge_count"), lookups, Members::counts, false).contradiction,
            "a snapshot shows {1, 2, 3, 1->3}, but its edge_count() gives [2], not [1]");
}

enum class Flaw : std::uint8_t {
  none,
  piecemeal,  // It lets go of the lock between two vertices.
  late,       // It copies when it is first read.
  live,       // It copies whenever it is traversed.
};

/// Copies the graph when `copy` says, which may be later than it should.
class Copy : public ModelSnapshot {
 public:
  Copy(std::function<Contents()> copy, Flaw flaw)
      : ModelSnapshot(flaw < Flaw::late ? copy() : Contents{}),
        copy_(std::move(copy)),
        flaw_(flaw) {}

  std::vector<Key> vertices() const override {
    if (flaw_ == Flaw::live || (flaw_ == Flaw::late && !std::exchange(was_read_, true))) {
      const_cast<ModelSnapshot&>(static_cast<const ModelSnapshot&>(*this)) = ModelSnapshot(copy_());
    }
    return ModelSnapshot::vertices();
  }

 private:
  std::function<Contents()> copy_;
  Flaw flaw_;
  mutable bool was_read_ = false;
};

template <Flaw flaw>
struct CopyingGraph : SetGraph<ScheduledSync> {
  struct CopyingHandle : Handle {
    Copy snapshot() {
      return {[this] { return copy(); }, flaw};
    }

    Contents copy() {
      Contents contents;
      for (Key from = least_key;;) {
        const auto held = lock();
        for (auto vertex = out.lower_bound(from);; ++vertex) {
          if (vertex == out.end()) return contents;
          contents.vertices.push_back(vertex->first);
          for (const Key to : vertex->second) contents.edges.emplace_back(vertex->first, to);
          if (flaw != Flaw::piecemeal || vertex->first == greatest_key) continue;
          from = vertex->first + 1;
          break;
        }
      }
    }
  };

  using SetGraph::SetGraph;
  CopyingHandle attach() { return {SetGraph::attach()}; }
};

// Marked sequential, so that `verify` gives its plain atomics only one real thread.
template <Flaw flaw>
constexpr Implementation copying = {.name = "copying",
                                    .description = "",
                                    .make = make_graph<CopyingGraph<flaw>>,
                                    .make_scheduled = make_graph<CopyingGraph<flaw>>,
                                    .is_sequential = true};

TEST(VerifySnapshots, AboutHalfOfTheCasesTakeOneUnlessToldNotTo) {
  std::uint64_t with_snapshots = 0;
  VerifySettings settings{.schedules = 4000, .on_history = [&](const History& history) {
                            with_snapshots += std::ranges::any_of(history, &Event::is_snapshot);
                          }};
  EXPECT_FALSE(verify(copying<Flaw::none>, settings).violation);
  EXPECT_THAT(with_snapshots, testing::AllOf(testing::Gt(1000), testing::Lt(3000)));

  with_snapshots = 0;
  settings.allows_snapshots = false;
  EXPECT_FALSE(verify(copying<Flaw::none>, settings).violation);
  EXPECT_EQ(with_snapshots, 0);
}

TEST(VerifySnapshots, ACopyMadePiecemealOrLateIsFoundAndReplayed) {
  for (const Implementation& graph : {copying<Flaw::piecemeal>, copying<Flaw::late>}) {
    const Violation found = verify(graph, {.schedules = 100'000}).violation.value_or(Violation{});
    ASSERT_THAT(found.timeline, HasSubstr("snapshot"));
    const std::string& command = found.replay;
    const std::size_t open = command.find('\'') + 1;
    const Verification again =
        verify(graph, {.test = parse_case(command.substr(open, command.rfind('\'') - open)),
                       .schedule = parse_schedule(command.substr(command.rfind(' ') + 1))});
    EXPECT_EQ(again.violation.value_or(Violation{}).timeline, found.timeline);
  }
}

TEST(VerifySnapshots, AHeldSnapshotMustNotChange) {
  const TestCase test = parse_case("| add_vertex 1 | hold, read, add_edge 1 1");
  EXPECT_EQ(execute_on_threads(copying<Flaw::none>.make, test).violation, "");
  EXPECT_EQ(execute_on_threads(copying<Flaw::live>.make, test).violation,
            "a snapshot changed from {1} to {1, 1->1}");
}

// No graph, only the counters by which a careless one would notice the other side and try again.
struct Retrying : SetGraph<ScheduledSync> {
  using Counter = ScheduledSync::Atomic<std::uint64_t>;

  static void await_calm(const Counter& other_side, Counter& own) {
    while (other_side.load() != other_side.load()) {  // NOLINT(misc-redundant-expression)
    }
    own.fetch_add(1);
  }

  struct RetryingHandle : Handle {
    bool add_vertex(Key /*key*/) {
      await_calm(graph.snapshots, graph.updates);
      return true;
    }

    bool remove_vertex(Key key) { return add_vertex(key); }

    ModelSnapshot snapshot() {
      await_calm(graph.updates, graph.snapshots);
      return ModelSnapshot({});
    }

    Retrying& graph;
  };

  using SetGraph::SetGraph;
  RetryingHandle attach() { return {SetGraph::attach(), *this}; }

  Counter updates{0};
  Counter snapshots{0};
};

TEST(ProgressWithSnapshots, EitherSideCanStarveOrBlockTheOther) {
  const auto verdict = [](GraphFactory make, Victim victim, Adversary adversary) {
    return measure_series(make, victim, adversary).verdict();
  };
  const GraphFactory retrying = make_graph<Retrying>;
  EXPECT_EQ(verdict(retrying, taking_a_snapshot, Adversary::conflict), Verdict::starved);
  EXPECT_EQ(verdict(retrying, OpKind::add_vertex, Adversary::snapshot), Verdict::starved);
  EXPECT_EQ(verdict(retrying, taking_a_snapshot, Adversary::freeze), Verdict::bounded);
  EXPECT_EQ(verdict(copying<Flaw::none>.make, taking_a_snapshot, Adversary::freeze),
            Verdict::blocked);
}

}  // namespace
}  // namespace graphbench
