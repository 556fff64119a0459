#pragma once

#include <iterator>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <type_traits>

#include <wfgraph/wfgraph.hpp>

#include "harness/graph/any_graph.hpp"
#include "harness/registry/snapshot_adapter.hpp"
#include "harness/run/measuring_loop.hpp"

namespace graphbench {

struct SortedOrder {
  explicit SortedOrder(const wfgraph::Options& /*options*/) {}

  static std::uint64_t rank(Key key) { return static_cast<std::uint64_t>(key); }
  static Key key(std::uint64_t place, std::uint64_t /*salt*/) { return static_cast<Key>(place); }
};

template <class G>
concept HasSnapshots = requires(G& graph) { graph.attach().snapshot(); };

template <class G>
inline constexpr bool is_library_graph = false;

template <class Layout, wfgraph::Variant variant>
inline constexpr bool is_library_graph<wfgraph::Graph<Layout, variant>> = true;

// Of the library's graphs, the hashed ones are those with snapshots.
template <class G>
using KeyOrderOf = std::conditional_t<is_library_graph<G> && HasSnapshots<G>,
                                      wfgraph::detail::KeyHash, SortedOrder>;

/// Without `is_timed` there is no measuring loop, which is most of the time spent compiling.
template <ConcurrentGraph G, bool is_timed>
class Adapter final : public AnyGraph {
 public:
  explicit Adapter(const wfgraph::Options& options) : graph_(options), order_(options) {}

  std::unique_ptr<AnyHandle> attach() override { return std::make_unique<Handle>(graph_); }

  bool has_snapshots() const override { return HasSnapshots<G>; }
  Extras extras() const override { return extras_of<Attached>; }
  bool is_from_library() const override { return is_library_graph<G>; }

  void audit() override {
    if constexpr (requires { graph_.audit(); }) graph_.audit();
  }

  std::size_t reserved_bytes() const override {
    if constexpr (requires { graph_.reserved_bytes(); }) return graph_.reserved_bytes();
    return 0;
  }

  void preload(std::span<const Key> keys) override {
    if constexpr (requires { graph_.preload(keys); }) graph_.preload(keys);
  }

  Key key_at(std::uint64_t place, std::optional<Key> source) const override {
    return order_.key(place, source ? order_.rank(*source) : 0);
  }

 private:
  using Attached = decltype(std::declval<G&>().attach());

  class alignas(wfgraph::detail::contention_span) Handle final : public AnyHandle {
   public:
    explicit Handle(G& graph) : handle_(graph.attach()) {}

    [[gnu::noinline]] Result apply(const Operation& operation) override {
      return graphbench::apply(handle_, operation);
    }

    std::uint64_t apply_each(std::span<const Operation> operations) override {
      if constexpr (is_timed) {
        Tally tally;
        perform_inlined(handle_, operations, false, tally);
        return std::reduce(tally.succeeded.begin(), tally.succeeded.end());
      }
      return AnyHandle::apply_each(operations);
    }

    std::vector<Key> vertices() override {
      std::vector<Key> keys;
      handle_.for_each_vertex([&](Key key) { keys.push_back(key); });
      return keys;
    }

    std::vector<Key> neighbors(Key source) override {
      std::vector<Key> keys;
      handle_.for_each_neighbor(source, [&](Key key) { keys.push_back(key); });
      return keys;
    }

    std::vector<bool> contains_edges(std::span<const std::pair<Key, Key>> pairs) override {
      std::vector<bool> answers;
      if constexpr (requires { handle_.contains_edges(pairs, std::back_inserter(answers)); }) {
        handle_.contains_edges(pairs, std::back_inserter(answers));
        return answers;
      }
      return AnyHandle::contains_edges(pairs);
    }

    void update_edges(OpKind kind, std::span<const std::pair<Key, Key>> pairs,
                      std::vector<wfgraph::EdgeResult>& results) override {
      const auto out = std::back_inserter(results);
      if constexpr (requires { handle_.add_edges(pairs, out), handle_.remove_edges(pairs, out); }) {
        kind == OpKind::add_edge ? handle_.add_edges(pairs, out) : handle_.remove_edges(pairs, out);
      } else {
        AnyHandle::update_edges(kind, pairs, results);
      }
    }

    wfgraph::Counters counters() const override {
      if constexpr (requires { handle_.counters(); }) return handle_.counters();
      return {};
    }

    NamedCounters named_counters() override {
      NamedCounters all = counters();
      const auto add = [&](std::string_view name, std::uint64_t count) { all.add(name, count); };
      if constexpr (requires { handle_.for_each_counter(add); }) handle_.for_each_counter(add);
      return all;
    }

    std::unique_ptr<AnySnapshot> snapshot() override {
      if constexpr (HasSnapshots<G>) return to_any_snapshot(handle_.snapshot());
      return AnyHandle::snapshot();
    }

    Reply apply_with(const Operation& operation, const ValueUse& use) override {
      if constexpr (extras_of<Attached>.values) return graphbench::apply(handle_, operation, use);
      return AnyHandle::apply_with(operation, use);
    }

    void add_edges(std::span<const Edge> edges,
                   std::vector<wfgraph::EdgeResult>& results) override {
      if constexpr (extras_of<Attached>.values) {
        std::vector<std::tuple<Key, Key, Value>> triples;
        for (const auto& [from, to, value] : edges)
          triples.emplace_back(from, to, value.value_or(0));
        handle_.add_edges(triples, std::back_inserter(results));
      } else {
        AnyHandle::add_edges(edges, results);
      }
    }

    std::vector<Edge> out_edges(Key key) override { return gather_out_edges(handle_, key); }
    std::vector<Key> in_neighbors(Key key) override { return gather_in_neighbors(handle_, key); }

    void work([[maybe_unused]] WorkerContext& context) override {
      if constexpr (!is_timed) {
        throw std::logic_error("this graph was not built to be timed");
      } else if (context.latency == nullptr) {
        measuring_loop(handle_, context);
      } else {
        latency_loop(*this, context);
      }
    }

   private:
    Attached handle_;
  };

  G graph_;
  KeyOrderOf<G> order_;
};

template <ConcurrentGraph G, bool is_timed = false>
std::unique_ptr<AnyGraph> make_graph(const wfgraph::Options& options) {
  return std::make_unique<Adapter<G, is_timed>>(options);
}

}  // namespace graphbench
