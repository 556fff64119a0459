// WfHash's six operations, each a few reads and CASes of the tables, none of which it repeats
// without bound.
//
// An edge belongs to one life of each endpoint. An update reads the source, the target, and the
// source again, and so knows an instant at which both lived; whenever it takes up another value of
// the source, it reads the target anew. A lookup need not: lives that never met have no edge.
//
// If one of the lives ends before an operation gets to the edge's word, then the end lies within
// the operation, and within every other that gets there later. All of them are ordered just before
// the end, in the order in which they came to the word. Only an edge that has been purged by then
// has lost its history, and its operations are ordered after the end.
#pragma once

#include <algorithm>
#include <array>

#include "../../options.hpp"
#include "../../types.hpp"
#include "../operation.hpp"
#include "../scope_guard.hpp"
#include "audit.hpp"
#include "store.hpp"
#include "sweeper.hpp"
#include "tables.hpp"
#include "updater.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

template <class Sync>
class HashEngine {
 public:
  using Thread = HashWorker<Sync>;

  explicit HashEngine(const Options& options) : store(options), updater_(store.slots, options) {}

  template <Op op>
  [[gnu::always_inline]] Outcome run(Thread& thread, Key u, Key v = 0) {
    if (!is_lookup(op) && thread.is_maintenance_due()) maintain(thread);
    // Before the pin, since no load may pass it.
    const Rank first_rank = store.hash.rank(u);
    const Rank second_rank = store.hash.rank(v);
    const auto guard = store.pin(thread);
    Vertex first = store.find_vertex(first_rank);
    if constexpr (op == Op::contains_vertex) return to_outcome(first.life().is_present());
    if constexpr (op == Op::add_vertex) return add_vertex(first, thread);
    if constexpr (op == Op::remove_vertex) return remove_vertex(first, thread);
    Vertex second = store.find_vertex(second_rank);
    if constexpr (op == Op::contains_edge) return contains_edge(first, second);
    if constexpr (op == Op::add_edge) return add_edge(first, second, thread);
    return remove_edge(first, second, thread);
  }

  void audit() { detail::audit(store); }

  HashStore<Sync> store;

 private:
  using Vertex = VertexLookup<Sync>;
  using Edges = EdgeTable<Sync>;

  static constexpr Word stamps_per_batch = Word{1} << 16;

  [[gnu::always_inline]] Outcome add_vertex(const Vertex& vertex, Thread& thread) {
    if (vertex.life().is_present()) return Outcome::no;
    return change_life(vertex, Life<Sync>(new_stamp(thread)), thread);
  }

  [[gnu::always_inline]] Outcome remove_vertex(Vertex& vertex, Thread& thread) {
    if (!vertex.life().is_present()) return Outcome::no;
    while (change_life(vertex, Life<Sync>(Word{0}), thread) != Outcome::yes) [[unlikely]] {
      if (!try_follow(vertex)) return Outcome::no;
    }
    if (vertex.life().is_anchored()) {
      vertex.life().anchor().end_life();
      thread.heap.retire(vertex.life().anchor());
    }
    return Outcome::yes;
  }

  [[gnu::always_inline]] Outcome contains_edge(const Vertex& from, const Vertex& to) const {
    return to_outcome(are_anchored(from, to) &&
                      store.has_edge(from.life().anchor(), to.life().anchor().name()));
  }

  [[gnu::always_inline]] Outcome add_edge(Vertex& from, Vertex& to, Thread& thread) {
    if (!are_present(from, to)) return Outcome::vertex_missing;
    if (!from.life().is_anchored()) {
      from.reading = anchor(from.rank, from.reading, thread);
      to = store.look_again(to);
      if (!from.life().is_anchored() || !to.life().is_present()) return Outcome::vertex_missing;
    }
    if (!to.life().is_anchored()) to.reading = anchor(to.rank, to.reading, thread);
    if (!to.life().is_anchored() || !is_unchanged(from)) return Outcome::vertex_missing;
    return change_edge<Op::add_edge>(from.life().anchor(), to.life().anchor(), thread);
  }

  [[gnu::always_inline]] Outcome remove_edge(Vertex& from, Vertex& to, Thread& thread) {
    if (from.reading.holder == nullptr) return Outcome::vertex_missing;
    while (!is_unchanged(from)) [[unlikely]] {
      if (!are_present(from, to) || !try_follow(from)) return Outcome::vertex_missing;
      to = store.look_again(to);
    }
    if (!are_anchored(from, to)) {
      static constexpr std::array outcomes = {Outcome::vertex_missing, Outcome::no};
      return outcomes[are_present(from, to)];
    }
    return change_edge<Op::remove_edge>(from.life().anchor(), to.life().anchor(), thread);
  }

  [[gnu::always_inline]] Outcome change_life(const Vertex& vertex, Life<Sync> life,
                                             Thread& thread) {
    Change change{vertex.rank, store.vertices.key_of(vertex.rank), vertex.life().value(),
                  life.value()};
    return updater_.apply(store.vertices, vertex.reading, change, thread);
  }

  template <Op op>
  [[gnu::always_inline]] Outcome change_edge(Anchor<Sync>& source, const Anchor<Sync>& target,
                                             Thread& thread) {
    constexpr Word expected = is_add(op) ? 0 : Edges::present;
    Edges edges = store.edges_of(source);
    const Word name = target.name();
    Reading<Sync> reading = read(edges, name, name);
    if (Edges::value_in(reading.word) != expected) {
      // An edge that is not found may have been purged.
      return is_add(op) || target.answers_to(name) ? Outcome::no : Outcome::vertex_missing;
    }
    return updater_.apply(edges, reading, {name, name, expected, expected ^ Edges::present},
                          thread);
  }

  // These make one test of two, for neither is easy to predict.
  static bool are_present(const Vertex& from, const Vertex& to) {
    return std::min(from.life().value(), to.life().value()) != 0;
  }

  static bool are_anchored(const Vertex& from, const Vertex& to) {
    return Life<Sync>(from.life().value() & to.life().value()).is_anchored();
  }

  [[gnu::always_inline]] bool is_unchanged(const Vertex& vertex) const {
    return store.look_again(vertex).life() == vertex.life();
  }

  // For a vertex whose value has changed. True if it now has an anchor that it lacked, perhaps in a
  // later life; so a loop on this runs twice at most. If false, its life has ended.
  [[gnu::always_inline]] bool try_follow(Vertex& vertex) const {
    if (vertex.life().is_anchored()) return false;
    vertex = store.look_again(vertex);
    return vertex.life().is_anchored();
  }

  // Gives a bare vertex an anchor. The result may be of a later life, and lacks one only if this
  // life has ended.
  [[gnu::noinline]] Reading<Sync> anchor(Rank rank, Reading<Sync> reading, Thread& thread) {
    const Vertex vertex{rank, reading};
    Anchor<Sync>& anchor = thread.heap.create_anchor(rank, store.hash);
    ScopeGuard rollback([&] { thread.heap.give_back(anchor); });
    if (change_life(vertex, Life<Sync>(&anchor), thread) == Outcome::yes) rollback.cancel();
    return store.look_again(vertex).reading;
  }

  // Stamps have 62 bits: over a century of one every nanosecond.
  Word new_stamp(Thread& thread) {
    if (thread.next_stamp % stamps_per_batch == 0) [[unlikely]] {
      thread.next_stamp = next_stamps_.fetch_add(stamps_per_batch);
    }
    return thread.next_stamp++ * Life<Sync>::one_stamp;
  }

  [[gnu::noinline]] void maintain(Thread& thread) {
    thread.collect();
    HashSweeper<Sync>::sweep(store, updater_, thread);
  }

  Updater<Thread> updater_;
  alignas(contention_span) typename Sync::template Atomic<Word> next_stamps_{stamps_per_batch};
};

}  // namespace wfgraph::detail
