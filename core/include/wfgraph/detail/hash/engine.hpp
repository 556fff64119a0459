// WfHash's six operations, each a few reads and CASes of the tables, none of which it repeats
// without bound.
//
// An edge belongs to one life of each endpoint, and an operation reaches it only after it has seen
// both. If one ends before the operation gets to the edge's word, then the end lies within the
// operation, and within every other that gets there later. All of them are ordered just before the
// end, in the order in which they came to the word. So nothing is checked afterwards.
#pragma once

#include "../../options.hpp"
#include "../../types.hpp"
#include "../operation.hpp"
#include "../undo.hpp"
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
    if (!is_lookup(op) && thread.has_chores_due()) do_chores(thread);
    // Before the pin, since no load may pass it.
    const Rank first_rank = store.hash.rank(u);
    const Rank second_rank = store.hash.rank(v);
    const auto guard = store.pin(thread);
    const Vertex first = store.find_vertex(first_rank);
    if constexpr (op == Op::contains_vertex) return to_outcome(first.life().is_present());
    if constexpr (op == Op::add_vertex) return add_vertex(first, thread);
    if constexpr (op == Op::remove_vertex) return remove_vertex(first, thread);
    const Vertex second = store.find_vertex(second_rank);
    if constexpr (op == Op::contains_edge) return contains_edge(first.life(), second.life());
    // One branch, not two, for it is hard to predict.
    if (!(first.life().is_present() & second.life().is_present())) return Outcome::vertex_missing;
    return op == Op::add_edge ? add_edge(first, second, thread)
                              : remove_edge(first, second, thread);
  }

  void audit() { detail::audit(store); }

  HashStore<Sync> store;

 private:
  using Vertex = Sighting<Sync>;
  using Edges = EdgeTable<Sync>;

  static constexpr Word stamps_per_batch = Word{1} << 16;

  [[gnu::always_inline]] Outcome add_vertex(const Vertex& vertex, Thread& thread) {
    if (vertex.life().is_present()) return Outcome::no;
    return change_life(vertex, Life<Sync>(new_stamp(thread)), thread);
  }

  [[gnu::always_inline]] Outcome remove_vertex(Vertex vertex, Thread& thread) {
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

  [[gnu::always_inline]] Outcome contains_edge(Life<Sync> source, Life<Sync> target) const {
    return to_outcome((source.is_anchored() & target.is_anchored()) &&
                      store.has_edge(source.anchor(), target.anchor().name()));
  }

  [[gnu::always_inline]] Outcome add_edge(const Vertex& from, const Vertex& to, Thread& thread) {
    const Life<Sync> source = from.life().is_anchored() ? from.life() : anchor(from, thread);
    const Life<Sync> target = to.life().is_anchored() ? to.life() : anchor(to, thread);
    // The source again, to know that it lived when the target was seen.
    if (!source.is_anchored() || !target.is_anchored() || store.look_again(from) != source) {
      return Outcome::vertex_missing;
    }
    return change_edge<Op::add_edge>(source.anchor(), target.anchor(), thread);
  }

  [[gnu::always_inline]] Outcome remove_edge(Vertex from, Vertex to, Thread& thread) {
    while (store.look_again(from) != from.life()) [[unlikely]] {
      if (!try_follow(from)) return Outcome::vertex_missing;
      to = find_again(to);
      if (!to.life().is_present()) return Outcome::vertex_missing;
    }
    if (!(from.life().is_anchored() & to.life().is_anchored())) return Outcome::no;
    return change_edge<Op::remove_edge>(from.life().anchor(), to.life().anchor(), thread);
  }

  [[gnu::always_inline]] Outcome change_life(const Vertex& vertex, Life<Sync> life,
                                             Thread& thread) {
    const Change change{vertex.rank, store.vertices.key_of(vertex.rank), vertex.life().value(),
                        life.value()};
    return updater_.apply(store.vertices, vertex.reading, change, thread);
  }

  template <Op op>
  [[gnu::always_inline]] Outcome change_edge(Anchor<Sync>& source, const Anchor<Sync>& target,
                                             Thread& thread) {
    constexpr Word expected = is_add(op) ? 0 : Edges::present;
    const Edges edges = store.edges_of(source);
    const Word name = target.name();
    const Reading<Sync> reading = read(edges, name, name);
    if (Edges::value_in(reading.word) != expected) {
      // An edge that is not found may have been purged.
      return is_add(op) || target.answers_to(name) ? Outcome::no : Outcome::vertex_missing;
    }
    return updater_.apply(edges, reading, {name, name, expected, expected ^ Edges::present},
                          thread);
  }

  // For a vertex whose value has changed. False if its life has ended. True if it may only have got
  // an anchor, which it then has; so a loop on this runs twice at most.
  [[gnu::always_inline]] bool try_follow(Vertex& vertex) const {
    if (vertex.life().is_anchored()) return false;
    vertex = find_again(vertex);
    return vertex.life().is_anchored();
  }

  [[gnu::noinline]] Vertex find_again(Vertex vertex) const {
    return store.find_vertex(vertex.rank);
  }

  // Gives a bare vertex an anchor. A result without one means that its life has ended.
  [[gnu::noinline]] Life<Sync> anchor(Vertex vertex, Thread& thread) {
    Anchor<Sync>& anchor = thread.heap.create_anchor(vertex.rank, store.hash);
    Undo undo([&] { thread.heap.give_back(anchor); });
    const Life<Sync> anchored(&anchor);
    if (change_life(vertex, anchored, thread) != Outcome::yes) return store.look_again(vertex);
    undo.cancel();
    return anchored;
  }

  // Stamps have 62 bits: over a century of one every nanosecond.
  Word new_stamp(Thread& thread) {
    if (thread.next_stamp % stamps_per_batch == 0) [[unlikely]] {
      thread.next_stamp = next_stamps_.fetch_add(stamps_per_batch);
    }
    return thread.next_stamp++ * Life<Sync>::one_stamp;
  }

  [[gnu::noinline]] void do_chores(Thread& thread) {
    HashSweeper<Sync>::sweep(store, updater_, thread);
    thread.collect();
  }

  Updater<Thread> updater_;
  alignas(contention_span) typename Sync::template Atomic<Word> next_stamps_{stamps_per_batch};
};

}  // namespace wfgraph::detail
