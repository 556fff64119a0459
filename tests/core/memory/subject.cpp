#include "tests/core/memory/subject.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <wfgraph/wfgraph.hpp>

namespace graphbench {
namespace {

template <class Handle>
class HandleOf final : public SubjectHandle {
 public:
  explicit HandleOf(Handle handle) : handle_(std::move(handle)) {}

  bool add_vertex(Key key) override { return handle_.add_vertex(key); }
  bool remove_vertex(Key key) override { return handle_.remove_vertex(key); }
  bool contains_edge(Key from, Key to) override { return handle_.contains_edge(from, to); }

  bool add_edge(Key from, Key to) override {
    return handle_.add_edge(from, to) == wfgraph::EdgeResult::added;
  }

  bool remove_edge(Key from, Key to) override {
    return handle_.remove_edge(from, to) == wfgraph::EdgeResult::removed;
  }

  void for_each_vertex(const Visitor& visit) override { handle_.for_each_vertex(visit); }

  void for_each_neighbor(Key key, const Visitor& visit) override {
    handle_.for_each_neighbor(key, visit);
  }

  wfgraph::Counters counters() const override { return handle_.counters(); }

  std::unique_ptr<SubjectHandle> move_out() override {
    return std::make_unique<HandleOf>(std::move(handle_));
  }

  std::function<std::size_t()> snapshot() override {
    if constexpr (requires { handle_.snapshot(); }) {
      return [held = handle_.snapshot()] { return held.edge_count(); };
    } else {
      throw std::logic_error("this graph has no snapshots");
    }
  }

 private:
  Handle handle_;
};

template <class Graph>
class GraphOf final : public SubjectGraph {
 public:
  explicit GraphOf(const wfgraph::Options& options) : graph_(options) {}

  static std::unique_ptr<SubjectGraph> make(const wfgraph::Options& options) {
    return std::make_unique<GraphOf>(options);
  }

  std::unique_ptr<SubjectHandle> attach() override {
    return std::make_unique<HandleOf<typename Graph::Handle>>(graph_.attach());
  }

  std::size_t reserved_bytes() const override { return graph_.reserved_bytes(); }
  void audit() override { graph_.audit(); }

 private:
  Graph graph_;
};

constexpr std::array all_subjects = {
    Subject{"WfHash", false, GraphOf<wfgraph::BasicWfHash<HookedSync>>::make},
    Subject{"WfWoh", true, GraphOf<wfgraph::BasicWfWoh<HookedSync>>::make},
    Subject{"WfWh", true, GraphOf<wfgraph::BasicWfWh<HookedSync>>::make},
    Subject{"OwfWoh", true, GraphOf<wfgraph::BasicOwfWoh<HookedSync>>::make},
    Subject{"OwfWh", true, GraphOf<wfgraph::BasicOwfWh<HookedSync>>::make},
};

}  // namespace

std::span<const Subject> subjects() { return all_subjects; }
const Subject& hash_subject() { return all_subjects.front(); }

void SubjectHandle::run(Churn& churn, std::int64_t updates) {
  const auto draw_key = [&] {
    const std::uint64_t index = churn.random.below(static_cast<std::uint64_t>(churn.keys));
    return static_cast<Key>(index) * churn.stride;
  };
  for (; updates > 0; --updates) {
    const Key u = draw_key();
    switch (churn.random.below(churn.is_of_edges_only ? 2 : 4)) {
      case 0: add_edge(u, draw_key()); break;
      case 1: remove_edge(u, draw_key()); break;
      case 2: add_vertex(u); break;
      default: remove_vertex(u);
    }
  }
}

void SubjectHandle::add_band(Key vertices, Key degree) {
  for (Key from = vertices; from-- > 0;) {
    add_vertex(from);
    for (Key to = std::min(from + degree, vertices - 1); to > from; --to) add_edge(from, to);
  }
}

void SubjectHandle::remove_keys(Key first, Key end) {
  for (Key key = first; key < end; ++key) remove_vertex(key);
}

}  // namespace graphbench
