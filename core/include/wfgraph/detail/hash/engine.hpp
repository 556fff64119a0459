// WfHash's operations, each a few reads and CASes of the tables, none of which it repeats
// without bound.
//
// An edge belongs to one life of each endpoint. An update reads the source, the target, and the
// source again, and so knows an instant at which both lived; whenever it takes up another value of
// the source, it reads the target anew. A lookup need not: if the two lives that it has read never
// overlapped, no edge between them was ever added.
//
// If one of the lives ends before an operation gets to the edge's word, then the end lies within
// the operation, and within every other that gets there later. All of them are ordered just before
// the end, in the order in which they came to the word. Only an edge that has been purged by then
// has lost its history, and its operations are ordered after the end. So is an update that notices
// the end before it has changed anything.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <type_traits>

#include "../../options.hpp"
#include "../../types.hpp"
#include "../memory/scope_guard.hpp"
#include "../operation.hpp"
#include "audit.hpp"
#include "batch.hpp"
#include "sweep/sweeper.hpp"
#include "table/tables.hpp"
#include "threads/hash_thread.hpp"
#include "threads/store.hpp"
#include "traversal.hpp"
#include "update/in_edge.hpp"
#include "update/updater.hpp"

namespace wfgraph::detail {

/// The payloads that an operation on an edge with a value is given.
struct Operands {
  Word expected = 0;
  Word desired = 0;
};

template <class Sync, class Value = void, Direction direction = Direction::out>
class HashEngine {
 public:
  using Store = HashStore<Sync, Value, direction>;
  using Thread = HashThread<Sync>;

  explicit HashEngine(const Options& options) : store(options) {}

  template <Op op>
  [[gnu::always_inline]] Outcome run(Thread& thread, Key u, Key v = 0, Operands operands = {}) {
    // Hash before pinning: the pin is a fence, and would hold back the loads of the seed.
    const Rank first_rank = store.hash.rank(u);
    const Rank second_rank = store.hash.rank(v);
    if constexpr (is_on_edge(op)) store.prefetch_edge(first_rank, second_rank);
    if constexpr (changes_in_edge(op)) {
      store.template prefetch_edge<InEdges>(second_rank, first_rank);
    }
    if constexpr (op == Op::add_edge) thread.finish_gathering();
    if (!is_lookup(op) && thread.is_maintenance_due()) maintain(thread, first_rank);
    const auto guard = thread.pin.enter();
    Vertex first = store.find_vertex(first_rank, thread);
    if constexpr (op == Op::contains_vertex) {
      return to_outcome(first.life().is_present());
    } else if constexpr (!is_on_edge(op)) {
      return is_add(op) ? add_vertex(first, thread) : remove_vertex(first, thread);
    } else if constexpr (Vertex second = store.find_vertex(second_rank, thread); is_lookup(op)) {
      return to_outcome(Edges::value_in(find_edge(first, second, thread).word) != 0);
    } else {
      return update_edge<op>(first, second, operands, thread);
    }
  }

  [[gnu::always_inline]] std::optional<Word> payload_of(Thread& thread, Key u, Key v) {
    const Rank source = store.hash.rank(u);
    const Rank target = store.hash.rank(v);
    store.prefetch_edge(source, target);
    const auto guard = thread.pin.enter();
    const Vertex from = store.find_vertex(source, thread);
    const Reading<Sync> edge = find_edge(from, store.find_vertex(target, thread), thread);
    if (Edges::value_in(edge.word) == 0) return std::nullopt;
    return edge.payload();
  }

  /// One group of a batch. Updates take effect in their order; if one throws, it and those after it
  /// stay undecided.
  template <Op op>
  void run_group(Thread& thread, std::span<EdgeRequest> requests) {
    if constexpr (op == Op::add_edge) thread.finish_gathering();
    for (const EdgeRequest& request : requests) {
      if (!is_lookup(op) && thread.is_maintenance_due()) {
        maintain(thread, store.hash.rank(request.from));
      }
    }
    const auto guard = thread.pin.enter();
    LiveReader<Store> reader{store, thread};
    BatchSearch search(store, reader);
    if constexpr (is_lookup(op)) return search.look_up(requests);
    search.fetch(requests);
    if constexpr (changes_in_edge(op)) search.fetch_in_edges();
    for (std::size_t index = 0; index < requests.size(); ++index) {
      // An ordinary update, which is only spared the way to its vertices' slots.
      Vertex from = store.look_again_or_search(search.source(index), thread);
      Vertex to = store.look_again_or_search(search.target(index), thread);
      requests[index].outcome =
          update_edge<op>(from, to, {.desired = requests[index].payload}, thread);
    }
  }

  template <class Visit>
  void for_each_vertex(Thread& thread, Visit visit) {
    visit_vertices(store, thread, visit);
  }

  template <class Visit>
  void for_each_neighbor(Thread& thread, Key key, Visit visit) {
    EdgeTraversal<Store, Edges, Word>(store, thread, key).run(visit);
  }

  template <class Visit>
  void for_each_out_edge(Thread& thread, Key key, Visit visit) {
    EdgeTraversal<Store, Edges, ValuedTarget>(store, thread, key).run(visit);
  }

  template <class Visit>
  void for_each_in_neighbor(Thread& thread, Key key, Visit visit) {
    EdgeTraversal<Store, InEdges, Word>(store, thread, key).run(visit);
  }

  void audit() { detail::audit(store); }

  Store store;

 private:
  using Vertex = VertexLookup<Sync>;
  using Vertices = VertexTable<Sync>;
  using Edges = typename Store::Edges;
  using InEdges = typename Store::InEdges;

  static constexpr Word stamps_per_batch = Word{1} << 16;

  static constexpr bool changes_in_edge(Op op) {
    return Store::has_in_edges && is_on_edge(op) && !is_lookup(op) && op != Op::replace_edge;
  }

  [[gnu::always_inline]] Outcome add_vertex(const Vertex& vertex, Thread& thread) {
    if (vertex.life().is_present()) return Outcome::no;
    thread.sweep_account.template note_update<Op::add_vertex>();
    return change_life(vertex, Life(new_stamp(thread)), thread);
  }

  [[gnu::always_inline]] Outcome remove_vertex(Vertex& vertex, Thread& thread) {
    if (!vertex.life().is_present()) return Outcome::no;
    thread.sweep_account.template note_update<Op::remove_vertex>();
    if (!vertex.life().is_anchored()) {
      if (change_life(vertex, Life(0), thread) == Outcome::yes) return Outcome::yes;
      if (!try_follow(vertex, thread)) return Outcome::no;
    }
    if (!store.try_hold(vertex.life(), thread)) return Outcome::no;
    // Mark the anchor `dying` first. A traversal that finds no mark then knows, without a search,
    // that the vertex is present.
    Anchor<Sync>& anchor = store.anchor(vertex.life().name());
    prefetch_for_write(vertex.reading.holder);
    anchor.state.fetch_or(Anchor<Sync>::dying);
    if (change_life(vertex, Life(0), thread) != Outcome::yes) return Outcome::no;
    anchor.state.store(vertex.life().name() | Anchor<Sync>::ended);
    thread.heap.retire(anchor);
    return Outcome::yes;
  }

  [[gnu::always_inline]] Reading<Sync> find_edge(const Vertex& from, const Vertex& to,
                                                 Thread& thread) const {
    if (!are_anchored(from, to) || !store.try_hold(from.life(), thread)) return {};
    return read(store.edges_of(from.life()), to.rank, to.life().name(), thread);
  }

  template <Op op>
  [[gnu::always_inline]] Outcome update_edge(Vertex& from, Vertex& to, Operands operands,
                                             Thread& thread) {
    if constexpr (is_add(op)) {
      return add_edge(from, to, operands, thread);
    } else {
      return update_present_edge<op>(from, to, operands, thread);
    }
  }

  [[gnu::always_inline]] Outcome add_edge(Vertex& from, Vertex& to, Operands operands,
                                          Thread& thread) {
    if (!are_present(from, to)) return Outcome::vertex_missing;
    if (!from.life().is_anchored()) {
      from.reading = give_anchor(from.rank, from.reading, thread);
      to = store.look_again(to, thread);
      if (!from.life().is_anchored() || !to.life().is_present()) return Outcome::vertex_missing;
    }
    if (!to.life().is_anchored()) to.reading = give_anchor(to.rank, to.reading, thread);
    if (!to.life().is_anchored() || !is_unchanged(from, thread)) return Outcome::vertex_missing;
    return change_edge<Op::add_edge>(from, to, operands, thread);
  }

  template <Op op>
  [[gnu::always_inline]] Outcome update_present_edge(Vertex& from, Vertex& to, Operands operands,
                                                     Thread& thread) {
    if (from.reading.holder == nullptr) return Outcome::vertex_missing;
    while (!is_unchanged(from, thread)) [[unlikely]] {
      if (!are_present(from, to) || !try_follow(from, thread)) return Outcome::vertex_missing;
      to = store.look_again(to, thread);
    }
    if (!are_anchored(from, to)) {
      static constexpr std::array outcomes = {Outcome::vertex_missing, Outcome::no};
      return outcomes[are_present(from, to)];
    }
    return change_edge<op>(from, to, operands, thread);
  }

  [[gnu::always_inline]] Outcome change_life(const Vertex& vertex, Life life, Thread& thread) {
    const Change change{vertex.rank, Vertices::key_of(vertex.rank), vertex.life().value(),
                        life.value()};
    return Updater<Vertices>::apply(store.vertices, vertex.reading, change, store.options.max_fail,
                                    thread);
  }

  template <Op op>
  [[gnu::always_inline]] Outcome change_edge(const Vertex& from, const Vertex& to,
                                             Operands operands, Thread& thread) {
    const Life source = from.life();
    if (!store.try_hold(source, thread)) return Outcome::vertex_missing;
    if constexpr (changes_in_edge(op)) {
      if (!store.try_hold(to.life(), thread)) return Outcome::vertex_missing;
      prefetch_for_read(&store.template root_of<InEdges>(to.life().name()));
    }
    store.renew_hint(from, thread);
    // It counts down as it goes out of scope, if it then owns a count.
    using Counter = std::conditional_t<changes_in_edge(op), InEdge<Store>, NoInEdge>;
    Counter in_edge(store, from, to, thread);
    constexpr Word expected = is_add(op) ? 0 : edge_present;
    const Name target = to.life().name();
    const std::size_t reach = is_add(op) ? Updater<Edges>::reach(thread.tuning) : 0;
    const BlockRef<Sync> leaf = locate(store.edges_of(source), to.rank, thread).ref;
    if constexpr (Store::has_values) Leaf<Edges>(leaf).prefetch(to.rank);
    // Asked after the link was read. If the target has gone, the edge may have been purged from
    // this leaf while it was present, and would then be missed, or added twice.
    if (!is_unchanged(to, thread)) return Outcome::vertex_missing;
    const Reading<Sync> reading = Leaf<Edges>(leaf).find(to.rank, target, reach);
    if (Edges::value_in(reading.word) != expected) return Outcome::no;
    if (op != Op::replace_edge) thread.sweep_account.template note_update<op>();
    if (is_add(op) && !in_edge.try_count_up()) return Outcome::vertex_missing;
    const Outcome outcome = Updater<Edges>::apply(store.edges_of(source), reading,
                                                  change_for<op>(to.rank, target, operands),
                                                  store.options.max_fail, thread);
    // An addition leaves its count to the edge, and a removal takes the edge's.
    if (outcome == Outcome::yes) in_edge.set_owned(!is_add(op));
    return outcome;
  }

  template <Op op>
  static Change change_for(Rank rank, Name target, Operands operands) {
    if (op == Op::remove_edge) return {rank, target, edge_present, 0};
    if (!Store::has_values) return {rank, target, 0, edge_present};
    const Edit edit = is_add(op)               ? Edit::add
                      : op == Op::replace_edge ? Edit::replace
                                               : Edit::remove_if;
    return {rank, target, operands.expected, operands.desired, edit};
  }

  // Each of these two tests both vertices with one branch, because neither is easy to predict.
  static bool are_present(const Vertex& from, const Vertex& to) {
    return std::min(from.life().value(), to.life().value()) != 0;
  }

  static bool are_anchored(const Vertex& from, const Vertex& to) {
    return Life(from.life().value() & to.life().value()).is_anchored();
  }

  [[gnu::always_inline]] bool is_unchanged(const Vertex& vertex, Thread& thread) const {
    return store.look_again(vertex, thread).life() == vertex.life();
  }

  // Rereads a vertex whose value has changed. True if it was bare and now has an anchor, perhaps in
  // a later life; false if the life that was read has ended. It cannot be true twice in a row.
  [[gnu::always_inline]] bool try_follow(Vertex& vertex, Thread& thread) const {
    if (vertex.life().is_anchored()) return false;
    vertex = store.look_again(vertex, thread);
    return vertex.life().is_anchored();
  }

  // Gives a bare vertex an anchor, and rereads it. The new reading may be of a later life, and
  // lacks an anchor only if this life has ended.
  [[gnu::noinline]] Reading<Sync> give_anchor(Rank rank, Reading<Sync> reading, Thread& thread) {
    const Vertex vertex{rank, reading};
    prefetch_for_write(reading.holder);
    const Name name = thread.heap.create_anchor(store.hash.key(rank));
    ScopeGuard rollback([&] { thread.heap.give_back(store.anchor(name)); });
    if (change_life(vertex, Life::anchored_as(name), thread) == Outcome::yes) rollback.cancel();
    return store.look_again(vertex, thread).reading;
  }

  // Stamps have 62 bits: over a century of one every nanosecond.
  Word new_stamp(Thread& thread) {
    if (thread.next_stamp % stamps_per_batch == 0) [[unlikely]] {
      thread.next_stamp = next_stamps_.fetch_add(stamps_per_batch);
    }
    return thread.next_stamp++ * Life::one_stamp;
  }

  [[gnu::noinline]] void maintain(Thread& thread, Rank rank) {
    thread.heap.maintain();
    store.hints.fit();
    if (store.options.reclaim != Reclaim::none) HashSweeper<Store>::sweep(store, thread, rank);
  }

  alignas(contention_span) AtomicWord<Sync> next_stamps_{stamps_per_batch};
};

}  // namespace wfgraph::detail
