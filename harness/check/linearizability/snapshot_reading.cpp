// The same questions go to the snapshot and to a model of its contents.
#include "harness/check/linearizability/snapshot_reading.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/check/linearizability/history.hpp"
#include "harness/check/linearizability/model_snapshot.hpp"
#include "harness/check/scheduler/scheduler.hpp"

namespace graphbench {
namespace {

/// A member's result as numbers, in a form that has only one right value.
struct Answer {
  const char* member;
  const Operation* about;  // The lookup whose keys it was given, if it takes any.
  std::vector<Key> values;
};

class Interview {
 public:
  Interview(const AnySnapshot& snapshot, std::span<const Operation> lookups, Members members)
      : snapshot_(snapshot), extras_(snapshot.extras()), members_(members) {
    answers_.reserve(2 * lookups.size() + 2);
    ask_about_the_whole();
    for (const Operation& lookup : lookups) {
      about_ = &lookup;
      if (is_edge_op(lookup.kind)) {
        ask_about_pair(lookup.u, lookup.v);
      } else {
        ask_about_vertex(lookup.u);
      }
    }
  }

  /// Empty if the two agree.
  std::string difference_from(const Interview& model) const {
    for (std::size_t index = 0; index < answers_.size(); ++index) {
      const auto& [member, about, values] = answers_[index];
      const std::vector<Key>& owed = model.answers_[index].values;
      if (values == owed) continue;
      std::string keys = about == nullptr ? "" : std::to_string(about->u);
      if (about != nullptr && is_edge_op(about->kind)) keys += fmt::format(", {}", about->v);
      return fmt::format("{}({}) gives {}, not {}", member, keys, values, owed);
    }
    return "";
  }

 private:
  void ask_about_the_whole() {
    if (members_ == Members::traversals) note_set("for_each_vertex", snapshot_.vertices());
    if (members_ == Members::dense) note_contents("dense", snapshot_.dense());
    if (members_ == Members::dense && extras_.values) {
      note_contents("dense for_each_out_edge", snapshot_.dense_with_values());
    }
    if (members_ == Members::csr) note_contents("csr", snapshot_.csr());
    if (members_ == Members::csr && extras_.any()) note_contents("in_csr", snapshot_.in_csr());
    if (members_ == Members::counts) {
      note_number("vertex_count", snapshot_.vertex_count());
      note_number("edge_count", snapshot_.edge_count());
    }
  }

  void ask_about_vertex(Key key) {
    if (members_ == Members::lookups)
      note_number("contains_vertex", snapshot_.contains_vertex(key));
    if (members_ == Members::traversals) note_set("for_each_neighbor", snapshot_.neighbors(key));
    if (members_ == Members::counts) note_number("out_degree", snapshot_.out_degree(key));
    if (members_ == Members::searches) note_visits(snapshot_.breadth_first(key));
    if (members_ == Members::dense) {
      const std::optional<Key> found = snapshot_.through_index(key);
      note("key_of index_of", found ? std::vector{*found} : std::vector<Key>{});
      note_number("stopped traversals", snapshot_.visits_until_stopped(key));
    }
    if (members_ == Members::traversals && extras_.values) {
      note_contents("for_each_out_edge", {{}, snapshot_.out_edges(key)});
    }
    if (extras_.in_edges) {
      if (members_ == Members::traversals)
        note_set("for_each_in_neighbor", snapshot_.in_neighbors(key));
      if (members_ == Members::counts) note_number("in_degree", snapshot_.in_degree(key));
    }
  }

  void ask_about_pair(Key from, Key to) {
    if (members_ == Members::lookups) {
      note_number("contains_edge", snapshot_.contains_edge(from, to));
      note_number("contains_edges", snapshot_.contains_edge_in_a_batch(from, to));
    }
    if (members_ == Members::lookups && extras_.values) {
      const std::optional<Value> value = snapshot_.edge_value(from, to);
      note("edge_value", value ? std::vector{static_cast<Key>(*value)} : std::vector<Key>{});
    }
    if (members_ == Members::searches) {
      note_number("reachable", snapshot_.reachable(from, to));
      note_path(snapshot_.shortest_path(from, to));
    }
  }

  void note(const char* member, std::vector<Key> values) {
    answers_.push_back({member, about_, std::move(values)});
  }

  void note_number(const char* member, auto number) { note(member, {static_cast<Key>(number)}); }

  void note_set(const char* member, std::vector<Key> keys) {
    std::ranges::sort(keys);
    note(member, std::move(keys));
  }

  /// The vertices, and then the ends of each edge, with its value if it has one.
  void note_contents(const char* member, Contents contents) {
    std::ranges::sort(contents.vertices);
    std::ranges::sort(contents.edges);
    std::vector<Key>& values = contents.vertices;
    for (const auto& [from, to, value] : contents.edges) {
      values.insert(values.end(), {from, to});
      if (value) values.push_back(static_cast<Key>(*value));
    }
    note(member, std::move(values));
  }

  /// The distances in the order of the visits, and then each key with its distance.
  void note_visits(AnySnapshot::Distances visits) {
    std::vector<Key> values;
    values.reserve(3 * visits.size());
    for (const auto& [key, distance] : visits) values.push_back(static_cast<Key>(distance));
    std::ranges::sort(visits);
    for (const auto& [key, distance] : visits) {
      values.insert(values.end(), {key, static_cast<Key>(distance)});
    }
    note("breadth_first", std::move(values));
  }

  /// Shortest paths may differ. So: the two ends, and for each hop whether it is an edge.
  void note_path(const std::vector<Key>& path) {
    std::vector<Key> values;
    if (!path.empty()) values = {path.front(), path.back()};
    for (std::size_t hop = 1; hop < path.size(); ++hop) {
      values.push_back(snapshot_.contains_edge(path[hop - 1], path[hop]) ? 1 : 0);
    }
    note("shortest_path", std::move(values));
  }

  const AnySnapshot& snapshot_;
  Extras extras_;
  Members members_;
  const Operation* about_ = nullptr;
  std::vector<Answer> answers_;
};

Contents traverse(const AnySnapshot& snapshot) {
  Contents contents{.vertices = snapshot.vertices(), .edges = {}};
  for (const Key from : contents.vertices) {
    if (snapshot.extras().values) {
      for (const Edge& edge : snapshot.out_edges(from)) contents.edges.push_back(edge);
    } else {
      for (const Key to : snapshot.neighbors(from)) contents.edges.push_back({from, to});
    }
  }
  return contents;
}

/// `lookups`, and every other pair that a path could join.
std::vector<Operation> with_distant_pairs(std::span<const Operation> lookups,
                                          const Contents& contents) {
  std::vector<Operation> all(lookups.begin(), lookups.end());
  for (const Edge& first : contents.edges) {
    for (const Edge& last : contents.edges) {
      const Operation pair{OpKind::contains_edge, first.from, last.to};
      if (std::ranges::count(all, pair) == 0) all.push_back(pair);
    }
  }
  return all;
}

}  // namespace

Reading read_snapshot(const AnySnapshot& snapshot, std::span<const Operation> lookups,
                      std::optional<Members> interleaved, bool is_thorough) {
  std::optional<Interview> first;
  if (interleaved) first.emplace(snapshot, lookups, *interleaved);

  Reading reading;
  Scheduler::in_one_step([&] {
    const ModelSnapshot model(traverse(snapshot), snapshot.extras());
    reading.contents = model.contents();
    std::string difference;
    if (first) difference = first->difference_from({model, lookups, *interleaved});
    std::vector<Operation> all;
    if (is_thorough) all = with_distant_pairs(lookups, model.contents());
    for (std::size_t group = 0; is_thorough && group < member_group_count; ++group) {
      if (!difference.empty()) break;
      const auto members = static_cast<Members>(group);
      difference = Interview(snapshot, all, members).difference_from({model, all, members});
    }
    if (difference.empty()) return;
    reading.contradiction =
        fmt::format("a snapshot shows {}, but its {}", to_text(reading.contents), difference);
  });
  return reading;
}

}  // namespace graphbench
