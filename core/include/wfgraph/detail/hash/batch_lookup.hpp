// Looks up many edges at once. In a large graph one lookup is a chain of cache misses: the
// endpoints' slots, the source's anchor, its directories, the edge's slot. Here a group of lookups
// takes each of those steps together, so that their misses overlap.
//
// Each makes the reads that it would make alone, but may see its target before its source. The
// argument for lookups in engine.hpp does not depend on that order; the one for updates does.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "../../types.hpp"
#include "threads/store.hpp"

namespace wfgraph::detail {

struct EdgeQuery {
  Key from;
  Key to;
  bool is_present;
};

/// Enough misses at once to keep a core busy.
inline constexpr std::size_t queries_per_group = 32;

/// Passes `pairs` to `answer(queries)` in groups, and writes the answers to `out`. The iterators
/// are the user's code, so they are never used during `answer`.
template <class Pairs, class Out, class Answer>
Out answer_in_groups(Pairs&& pairs, Out out, Answer answer) {
  std::array<EdgeQuery, queries_per_group> queries;
  std::size_t count = 0;
  const auto flush = [&] {
    const auto group = std::span(queries).first(count);
    answer(group);
    for (const EdgeQuery& query : group) *out++ = query.is_present;
    count = 0;
  };
  for (const auto& [from, to] : pairs) {
    queries[count++] = {static_cast<Key>(from), static_cast<Key>(to), false};
    if (count == queries.size()) flush();
  }
  if (count != 0) flush();
  return out;
}

/// `Reader` is one for trie.hpp that also has `life_in(reading)`, `try_hold(life)` and
/// `is_edge(reading)`.
template <class Sync, class Reader>
class BatchLookup {
  using Ref = BlockRef<Sync>;
  using Vertices = VertexTable<Sync>;
  using Edges = EdgeTable<Sync>;

 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the searches are written before read.
  BatchLookup(const HashStore<Sync>& store, Reader& reader) : store_(store), reader_(reader) {}

  /// For one group, whose answers start as false.
  void run(std::span<EdgeQuery> queries) {
    std::array<std::array<VertexSearch, 2>, queries_per_group> endpoints;
    for (std::size_t index = 0; index < queries.size(); ++index) {
      endpoints[index] = {start(queries[index].from), start(queries[index].to)};
    }
    for (std::size_t index = 0; index < queries.size(); ++index) {
      const Life source = finish(endpoints[index][0]);
      start(queries[index], source, finish(endpoints[index][1]));
    }
    while (pending_ != 0) {
      std::size_t left = 0;
      for (EdgeSearch& search : std::span(searches_).first(pending_)) {
        if (advance(search)) searches_[left++] = search;
      }
      pending_ = left;
    }
  }

 private:
  struct VertexSearch {
    Rank rank;
    Word leaf;
  };

  struct EdgeSearch {
    EdgeQuery* query;
    Name target;
    Rank rank;
    const BlockLink<Sync>* link;  // The next to read; null once `leaf` is known.
    unsigned depth;
    Word leaf;
  };

  VertexSearch start(Key key) {
    const Rank rank = store_.hash.rank(key);
    const Ref leaf = locate(store_.vertices, rank, reader_).ref;
    Leaf<Vertices>(leaf).prefetch(rank);
    return {rank, leaf.word()};
  }

  Life finish(VertexSearch search) {
    const Ref leaf(search.leaf);
    if (!leaf.is_leaf()) return Life(0);
    return reader_.life_in(Leaf<Vertices>(leaf).find(search.rank, Vertices::key_of(search.rank)));
  }

  void start(EdgeQuery& query, Life source, Life target) {
    if (!source.is_anchored() || !target.is_anchored() || !reader_.try_hold(source)) return;
    const Edges edges = store_.edges_of(source);
    const Rank rank = edges.rank_of(target.name());
    prefetch_for_read(&edges.root(rank));
    searches_[pending_++] = {&query, target.name(), rank, &edges.root(rank), 0, 0};
  }

  // Reads what has been prefetched, and prefetches what comes next. False once it has the answer.
  bool advance(EdgeSearch& search) {
    if (search.link == nullptr) {
      const Leaf<Edges> leaf{Ref(search.leaf)};
      search.query->is_present = reader_.is_edge(leaf.find(search.rank, search.target));
      return false;
    }
    const Cell cell = search.depth == 0 ? Edges::root_cell : Cell::directory_link;
    const Ref ref = reader_.load(*search.link, cell);
    if (ref.is_directory()) {
      search.link = &BlockLink<Sync>::in(ref)[digit_of(search.rank, search.depth)];
      search.depth += directory_bits;
      prefetch_for_read(search.link);
      return true;
    }
    search.link = nullptr;
    search.leaf = ref.word();
    Leaf<Edges>(ref).prefetch(search.rank);
    return ref.is_leaf();
  }

  const HashStore<Sync>& store_;
  Reader& reader_;
  std::size_t pending_ = 0;
  std::array<EdgeSearch, queries_per_group> searches_;
};

/// The live graph, as a pinned thread reads it.
template <class Sync>
struct LiveReader {
  auto load(const BlockLink<Sync>& link, Cell cell) const { return thread.load(link, cell); }
  bool try_hold(Life life) const { return store.try_hold(life, thread); }

  static Life life_in(Reading<Sync> reading) {
    return Life(VertexTable<Sync>::value_in(reading.word));
  }

  static bool is_edge(Reading<Sync> reading) {
    return EdgeTable<Sync>::value_in(reading.word) != 0;
  }

  const HashStore<Sync>& store;
  HashThread<Sync>& thread;
};

}  // namespace wfgraph::detail
