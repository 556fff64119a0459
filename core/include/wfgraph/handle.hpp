#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "detail/hash/batch.hpp"
#include "detail/operation.hpp"
#include "detail/thread_registry.hpp"
#include "detail/visiting.hpp"
#include "snapshot.hpp"
#include "types.hpp"

namespace wfgraph {

/// One thread's access to the graph. It may move between threads, but serves one at a time.
///
/// Each operation states its progress guarantee for the graphs in wfgraph.hpp. Without
/// `variant.slow_path`, what is wait-free is only lock-free. No guarantee covers the system's
/// allocator or a visitor. Once memory is refused, WfHash may wait for a rebuild (docs/memory.md).
///
/// An operation that throws `std::bad_alloc` has no effect.
///
/// An update that changes nothing is linearized at the read that told it so or, if it lost a race
/// to another update, just after that one. docs/algorithms.md has the points in full.
template <class Engine>
class BasicHandle {
  using Attachment = typename detail::ThreadRegistry<typename Engine::Thread>::Attachment;

  static constexpr bool has_batches =
      requires { &Engine::template run_group<detail::Op::add_edge>; };
  static constexpr bool has_in_edges = requires { requires Engine::Store::has_in_edges; };

 public:
  /// For a graph's `attach()`.
  explicit BasicHandle(Engine& engine) : engine_(&engine), thread_(engine.store.attach()) {}

  /// True if `key` was absent. Wait-free. Linearized at the CAS that makes it live.
  bool add_vertex(Key key) { return run<Op::add_vertex>(key) == Outcome::yes; }

  /// True if `key` was present; its edges in both directions go with it. Wait-free. Linearized
  /// at the CAS that marks its node, or clears its word.
  bool remove_vertex(Key key) { return run<Op::remove_vertex>(key) == Outcome::yes; }

  /// Wait-free with `variant.helped_lookups`. In WfWoh and OwfWoh it is lock-free: new keys that
  /// are inserted just ahead of it can keep it going. Linearized at an instant of its search at
  /// which what it found was current.
  bool contains_vertex(Key key) { return run<Op::contains_vertex>(key) == Outcome::yes; }

  /// Wait-free. Linearized at the CAS that makes the edge live or, if an endpoint is removed
  /// before that, just before the removal.
  EdgeResult add_edge(Key from, Key to) { return to_addition(run<Op::add_edge>(from, to)); }

  /// Wait-free. Linearized like `add_edge`, by the CAS that marks or clears the edge.
  EdgeResult remove_edge(Key from, Key to) {
    return to_result<EdgeResult::removed, EdgeResult::edge_missing>(run<Op::remove_edge>(from, to));
  }

  /// Wait-free where `contains_vertex` is, and otherwise lock-free. Linearized like it, or next
  /// to the removal of an endpoint.
  bool contains_edge(Key from, Key to) { return run<Op::contains_edge>(from, to) == Outcome::yes; }

  /// Writes `contains_edge(from, to)` to `answers` for each pair in turn, and returns the end of
  /// the answers. Each is linearized on its own, in no particular order, within this call. On a
  /// graph that outgrows the caches, this is several times faster than a loop. Wait-free.
  template <class Pairs, class Out>
  Out contains_edges(Pairs&& pairs, Out answers)
    requires has_batches
  {
    return run_batch<Op::contains_edge>(pairs, std::move(answers), detail::is_yes);
  }

  /// Calls `add_edge(from, to)` for each pair in turn, writes the results to `results`, and
  /// returns their end. Each is linearized on its own, in the order of the pairs. It is faster
  /// than a loop where `contains_edges` is. Wait-free. If the graph is refused memory, it throws
  /// `std::bad_alloc`, having made the updates whose results it has written and no others. If an
  /// iterator throws, the last few pairs may have been added with no result.
  template <class Pairs, class Out>
  Out add_edges(Pairs&& pairs, Out results)
    requires has_batches
  {
    return run_batch<Op::add_edge>(pairs, std::move(results), to_addition);
  }

  /// The same for `remove_edge`. Wait-free.
  template <class Pairs, class Out>
  Out remove_edges(Pairs&& pairs, Out results)
    requires has_batches
  {
    return run_batch<Op::remove_edge>(pairs, std::move(results),
                                      to_result<EdgeResult::removed, EdgeResult::edge_missing>);
  }

  /// Calls `visit(key)` once for each vertex that is present throughout, at most once for one
  /// that comes or goes meanwhile, and for no other. It is no snapshot. Lock-free: it is not
  /// helped, so new keys can keep it going. `visit` may return Control::stop. It may use this
  /// handle, move it or destroy it, but not pass it to another thread.
  template <class Visit>
  void for_each_vertex(Visit&& visit) {
    BasicHandle self(*engine_, *thread_);
    const auto is_present = [&](Key key) { return self.contains_vertex(key); };
    engine_->for_each_vertex(*thread_, skipping_removed(visit, is_present));
  }

  /// The same for the targets of the edges out of `key`; none if it is absent. Lock-free.
  template <class Visit>
  void for_each_neighbor(Key key, Visit&& visit) {
    BasicHandle self(*engine_, *thread_);
    const auto is_present = [&](Key target) { return self.contains_edge(key, target); };
    engine_->for_each_neighbor(*thread_, key, skipping_removed(visit, is_present));
  }

  /// The same for the sources of the edges into `key`, with Direction::both. Lock-free.
  template <class Visit>
  void for_each_in_neighbor(Key key, Visit&& visit)
    requires has_in_edges
  {
    BasicHandle self(*engine_, *thread_);
    const auto is_present = [&](Key source) { return self.contains_edge(source, key); };
    engine_->for_each_in_neighbor(*thread_, key, skipping_removed(visit, is_present));
  }

  /// The graph as it is at one instant within this call, which is wait-free and takes no longer
  /// for a larger graph. Throws `std::length_error` if as many are held as the larger of
  /// `max_threads` and `max_snapshots`.
  auto snapshot()
    requires requires(Engine& engine) { engine.snapshot(); }
  {
    return BasicSnapshot(engine_->snapshot());
  }

  /// Wait-free.
  Counters counters() const { return thread_->counters; }

 private:
  template <class, class>
  friend class ValuedHandle;

  using Op = detail::Op;
  using Outcome = detail::Outcome;

  // A traversal's own hold on the slot, in case its visitor does away with the handle.
  BasicHandle(Engine& engine, typename Engine::Thread& thread)
      : engine_(&engine), thread_(engine.store.attach_again(thread)) {}

  // Keys are gathered ahead of their visits. Once the visitor has made an update, each is looked
  // up again, so that it never meets a key that it has removed itself.
  template <class Visit, class IsPresent>
  auto skipping_removed(Visit& visit, const IsPresent& is_present) const {
    const std::uint64_t& updates = thread_->updates;
    return [&visit, &is_present, &updates, before = updates](Key key) {
      if (updates != before && !is_present(key)) [[unlikely]] {
        return Control::proceed;
      }
      return detail::call_visitor(visit, key) ? Control::proceed : Control::stop;
    };
  }

  template <Op op>
  [[gnu::always_inline]] Outcome run(Key u, Key v = 0, auto... operands) {
    return engine_->template run<op>(*thread_, u, v, operands...);
  }

  template <Op op, class Pairs, class Out>
  Out run_batch(Pairs& pairs, Out out, auto... conversions) {
    const auto run_group = [&](auto group) { engine_->template run_group<op>(*thread_, group); };
    return detail::run_in_groups(pairs, std::move(out), run_group, conversions...);
  }

  template <EdgeResult yes, EdgeResult no>
  static EdgeResult to_result(Outcome outcome) {
    // Indexed by Outcome: a table, because a branch on the outcome is often mispredicted.
    static constexpr std::array results = {no, no, yes, EdgeResult::vertex_missing};
    return results[static_cast<std::size_t>(outcome)];
  }

  static EdgeResult to_addition(Outcome outcome) {
    return to_result<EdgeResult::added, EdgeResult::already_present>(outcome);
  }

  Engine* engine_;
  Attachment thread_;
};

}  // namespace wfgraph
