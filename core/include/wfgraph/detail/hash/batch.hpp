// Works on many edges at once. In a large graph one search is a chain of cache misses: the
// endpoints' slots, the source's anchor, its directories, the edge's slot. Here a group of searches
// takes each of those steps together, so that their misses overlap.
//
// A lookup makes the reads that it would make alone, but may see its target before its source. The
// argument for lookups in engine.hpp does not depend on that order. For updates the searches only
// fetch the lines, and each update then reads them again in its turn.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>
#include <span>
#include <utility>

#include "../../types.hpp"
#include "threads/store.hpp"

namespace wfgraph::detail {

struct EdgeRequest {
  Key from;
  Key to;
  Word payload;  // Of an edge that is to be added.
  Outcome outcome;
};

inline constexpr auto request_for_pair = [](const auto& pair) {
  const auto& [from, to] = pair;
  return EdgeRequest{static_cast<Key>(from), static_cast<Key>(to), 0, Outcome::undecided};
};

/// Enough misses at once to keep a core busy.
inline constexpr std::size_t requests_per_group = 32;

/// Passes `pairs` to `run(requests)` in groups, and writes `to_answer(outcome)` for each to `out`.
/// The iterators are the user's code, so they are never used during `run`.
template <class Pairs, class Out, class Run, class ToAnswer,
          class ToRequest = decltype(request_for_pair)>
Out run_in_groups(Pairs&& pairs, Out out, Run run, ToAnswer to_answer, ToRequest to_request = {}) {
  std::array<EdgeRequest, requests_per_group> requests;
  std::size_t count = 0;
  const auto deliver = [&] {
    for (const EdgeRequest& request : std::span(requests).first(std::exchange(count, 0))) {
      if (request.outcome != Outcome::undecided) *out++ = to_answer(request.outcome);
    }
  };
  const auto flush = [&] {
    try {
      run(std::span(requests).first(count));
    } catch (const std::bad_alloc&) {
      deliver();  // The caller must learn which updates were made.
      throw;
    }
    deliver();
  };
  for (const auto& pair : pairs) {
    requests[count++] = to_request(pair);
    if (count == requests.size()) flush();
  }
  if (count != 0) flush();
  return out;
}

/// The searches of one group. `Reader` is one for trie.hpp that also has `life_in(reading)`,
/// `is_present(name)`, `try_hold(life)` and `is_edge(reading)`.
template <class Store, class Reader>
class BatchSearch {
  using Sync = typename Store::Sync;
  using Ref = BlockRef<Sync>;
  using Vertices = VertexTable<Sync>;
  using Edges = typename Store::Edges;

 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the searches are written before read.
  BatchSearch(const Store& store, Reader& reader) : store_(store), reader_(reader) {}

  /// Finds the endpoints and the edges' leaves, and prefetches the edges' buckets.
  void fetch(std::span<const EdgeRequest> requests) {
    for (std::size_t index = 0; index < requests.size(); ++index) {
      start(ends_[2 * index], requests[index].from);
      start(ends_[2 * index + 1], requests[index].to);
    }
    for (std::size_t index = 0; index < requests.size(); ++index) {
      const Life source = finish(ends_[2 * index]);
      const Life target = finish(ends_[2 * index + 1]);
      start<Edges>(index, source, target, ends_[2 * index + 1].rank);
    }
    descend<Edges>();
  }

  /// After `fetch`, does the same for the in-edges of those whose endpoints have anchors.
  void fetch_in_edges() {
    using InEdges = typename Store::InEdges;
    for (const EdgeSearch& search : std::span(edges_).first(std::exchange(edge_count_, 0))) {
      const Life target = Life::anchored_as(search.target);
      start<InEdges>(search.request, target, target, ends_[2 * search.request].rank);
    }
    descend<InEdges>();
  }

  void look_up(std::span<EdgeRequest> requests) {
    fetch(requests);
    for (EdgeRequest& request : requests) request.outcome = Outcome::no;
    for (const EdgeSearch& search : std::span(edges_).first(edge_count_)) {
      requests[search.request].outcome = to_outcome(finish(search));
    }
  }

  /// Moves those `sources` that have an edge to `target` to the front, and returns how many they
  /// are. They may be orphans. `rank` is the target's.
  std::size_t keep_sources_of(Name target, Rank rank, std::span<Name> sources) {
    std::size_t kept = 0;
    for (std::size_t first = 0; first < sources.size(); first += requests_per_group) {
      const std::size_t end = std::min(first + requests_per_group, sources.size());
      for (std::size_t index = first; index < end; ++index) {
        prefetch_for_read(&store_.anchor(sources[index]));
        prefetch_for_read(&store_.root_of(sources[index]));
      }
      edge_count_ = 0;
      for (std::size_t index = first; index < end; ++index) {
        if (!reader_.is_present(sources[index])) continue;
        start<Edges>(index, Life::anchored_as(sources[index]), Life::anchored_as(target), rank);
      }
      descend<Edges>();
      for (const EdgeSearch& search : std::span(edges_).first(edge_count_)) {
        if (finish(search)) sources[kept++] = sources[search.request];
      }
    }
    return kept;
  }

  // Where `fetch` found a request's endpoints. Their values are to be read again.
  VertexLookup<Sync> source(std::size_t request) const { return ends_[2 * request].found(); }
  VertexLookup<Sync> target(std::size_t request) const { return ends_[2 * request + 1].found(); }

 private:
  struct VertexSearch {
    VertexLookup<Sync> found() const { return {rank, {holder}}; }

    Rank rank;
    Word leaf;
    AtomicWord<Sync>* holder;
  };

  struct EdgeSearch {
    std::size_t request;
    Name target;
    Rank rank;
    const BlockLink<Sync>* link;  // The next to read.
    Word ref;                     // What the last one held.
  };

  [[gnu::always_inline]] void start(VertexSearch& search, Key key) {
    search.rank = store_.hash.rank(key);
    const Ref leaf = locate(store_.vertices, search.rank, reader_).ref;
    search.leaf = leaf.word();
    // A probe often goes a slot or two past its home, which may be in the next line.
    const Word home = address_of(Leaf<Vertices>(leaf).home(search.rank));
    prefetch_for_read(home);
    prefetch_for_read(home + 2 * Vertices::slot_words * sizeof(Word));
  }

  [[gnu::always_inline]] Life finish(VertexSearch& search) {
    const Reading<Sync> reading =
        Leaf<Vertices>(Ref(search.leaf)).find(search.rank, Vertices::key_of(search.rank));
    search.holder = reading.holder;
    return reader_.life_in(reading);
  }

  template <class Table>
  [[gnu::always_inline]] void start(std::size_t request, Life owner, Life target, Rank rank) {
    if (!owner.is_anchored() || !target.is_anchored() || !reader_.try_hold(owner)) return;
    const BlockLink<Sync>& root = store_.template root_of<Table>(owner.name());
    prefetch_for_read(&root);
    edges_[edge_count_++] = {request, target.name(), rank, &root, 0};
  }

  [[gnu::always_inline]] bool finish(const EdgeSearch& search) {
    return reader_.is_edge(Leaf<Edges>(Ref(search.ref)).find(search.rank, search.target));
  }

  // Takes the edges' searches down their tries, a level at a time. Whether a link leads to a leaf
  // cannot be predicted, so nothing branches on it.
  template <class Table>
  void descend() {
    std::array<EdgeSearch*, requests_per_group> pending;
    std::size_t count = edge_count_;
    for (std::size_t index = 0; index < count; ++index) pending[index] = &edges_[index];
    for (unsigned depth = 0; count != 0; depth += directory_bits) {
      const Cell cell = depth == 0 ? Edges::root_cell : Cell::directory_link;
      for (EdgeSearch* search : std::span(pending).first(std::exchange(count, 0))) {
        const Ref ref = reader_.load(*search->link, cell);
        // A directory has no slots, and so its "home" is its start.
        const std::size_t digit = digit_of(search->rank, depth) * ref.is_directory();
        const auto* next = Leaf<Table>(ref).home(search->rank) + digit;
        prefetch_for_read(next);
        // A full bucket spills into the next line.
        prefetch_for_read(address_of(next) + cache_line * ref.is_leaf());
        search->ref = ref.word();
        search->link = reinterpret_cast<const BlockLink<Sync>*>(next);
        pending[count] = search;
        count += ref.is_directory() ? 1 : 0;
      }
    }
  }

  const Store& store_;
  Reader& reader_;
  std::size_t edge_count_ = 0;
  std::array<VertexSearch, 2 * requests_per_group> ends_;
  std::array<EdgeSearch, requests_per_group> edges_;
};

/// The live graph, as a pinned thread reads it.
template <class Store>
struct LiveReader {
  using Sync = typename Store::Sync;

  auto load(const BlockLink<Sync>& link, Cell cell) const { return thread.load(link, cell); }
  bool try_hold(Life life) const { return store.try_hold(life, thread); }

  bool is_present(Name name) const {
    return !store.edges_of(Life::anchored_as(name)).is_orphan(name, thread);
  }

  static Life life_in(Reading<Sync> reading) {
    return Life(VertexTable<Sync>::value_in(reading.word));
  }

  static bool is_edge(Reading<Sync> reading) {
    return EdgeTable<Sync>::value_in(reading.word) != 0;
  }

  const Store& store;
  HashThread<Sync>& thread;
};

}  // namespace wfgraph::detail
