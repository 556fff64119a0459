// A list graph's memory as one thread sees it: create, retire, and a bounded round of collection.
//
// Removing a vertex leaves its edge list alone, so it costs the same at any degree. Operations that
// found the vertex earlier may still insert there. Once it has expired they have all ended, and the
// list is freed with it, a bounded piece at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "../../options.hpp"
#include "../memory/limbo.hpp"
#include "../memory/pool.hpp"
#include "nodes.hpp"
#include "ordered_list.hpp"

namespace wfgraph::detail {

template <class SyncPolicy>
class ListHeap {
 public:
  using Sync = SyncPolicy;

  /// What the heaps of one graph have in common.
  struct Shared {
    explicit Shared(const ThreadSlots<Sync>& slots) : eras(slots, 0, footprint) {}

    Footprint footprint;
    Eras<Sync> eras;
    PageHeap<Sync> vertex_pages{{.bytes_per_page = 2 * page_bytes}, footprint};
    PageHeap<Sync> other_pages{{.reserve_pages = 16}, footprint};
    typename Pool<Sync>::Queue vertices, edges, bags;
    SharedGarbage<Sync> garbage;
  };

  ListHeap(Shared& shared, Pin<Sync>& pin, const Options& options)
      : pin_(pin),
        eras_(shared.eras),
        footprint_(shared.footprint),
        vertex_regions_(shared.vertex_pages.regions),
        reclaims_(options.reclaim != Reclaim::none),
        frees_per_round_(frees_per_update * options.tuning.chore_period),
        vertex_pages_(shared.vertex_pages, options.tuning),
        other_pages_(shared.other_pages, options.tuning),
        vertices_(vertex_format, shared.vertices, vertex_pages_, shared.eras),
        edges_(edge_format, shared.edges, other_pages_, shared.eras),
        bags_({Bag<Sync>::slot_bytes}, shared.bags, other_pages_, shared.eras),
        limbo_(shared.garbage, shared.eras, bags_, options.tuning.bag_size) {}

  /// The caller is pinned, and holds the new node from then on.
  template <class Node, class... Fields>
  [[gnu::always_inline]] Node* create(Fields... fields) {
    auto* node = static_cast<Node*>(pool_of<Node>().allocate());
    node->initialise(pin_.extend(), fields...);
    return node;
  }

  /// For a node that was never published.
  template <class Node>
  void give_back(Node* node) {
    pool_of<Node>().free(node);
  }

  /// For a node that can no longer be reached, though other threads may still hold it.
  [[gnu::always_inline]] void retire(Edge<Sync>* edge) {
    if (reclaims_) add_to_limbo(address_of(edge), edge->birth(), 1);
  }

  [[gnu::always_inline]] void retire(Vertex<Sync>* vertex) {
    if (!reclaims_) return;
    const Era birth =
        vertex->body().birth.exchange(VertexBody<Sync>::retired, std::memory_order_seq_cst);
    add_to_limbo(address_of(vertex) | vertex_tag, birth, weigh(*vertex));
    limbo_.share_if_overfull();
    ++waiting_vertices_;
  }

  /// Call after reading a vertex that may have been freed, since its page may have been discarded.
  void note_outlived(Vertex<Sync>& vertex) {
    if (vertex.body().birth.load() == 0) vertex_regions_.note_stale_read();
  }

  void note_purged(const Edge<Sync>& edge) { note_outlived(*edge.target()); }
  void note_purged(const Vertex<Sync>& /*vertex*/) {}

  /// No list is longer than this now.
  std::int64_t most_nodes() const {
    return static_cast<std::int64_t>(footprint_.bytes() / sizeof(Vertex<Sync>));
  }

  /// One round, whose work is bounded by that of the updates since the last.
  [[gnu::noinline]] void maintain() {
    if (!reclaims_) return;
    const std::size_t new_pages = vertex_pages_.count_taken() + other_pages_.count_taken();
    const bool are_slots_due = are_vertex_slots_due();
    if (limbo_.is_collection_due(new_pages) || are_slots_due) collect();
    if (++rounds_ % rounds_per_era == 0) keep_era_moving();
    vertex_pages_.trim();
    other_pages_.trim();
  }

 private:
  static constexpr std::int64_t frees_per_update = 64;
  static constexpr unsigned rounds_per_era = 32;
  static constexpr std::uint64_t vertices_per_collection = 24;
  static constexpr Word vertex_tag = 1;

  template <class Node>
  static void construct_all(std::byte* page) {
    std::uninitialized_default_construct_n(reinterpret_cast<Node*>(page + cache_line),
                                           PageHeader<Sync>::usable_bytes / sizeof(Node));
  }

  // A page is filled again as soon as a little of it is free, which keeps the list dense. Vertices
  // are constructed only once, since orphans and approaches may be reading them.
  static constexpr SlotFormat<Sync> vertex_format = {
      .slot_bytes = sizeof(Vertex<Sync>), .refill_percent = 10, .on_join = [](Page<Sync>& page) {
        if (!page.is_new) return;
        construct_all<Vertex<Sync>>(page.start);
        construct_all<VertexBody<Sync>>(page.start + page_bytes);
      }};

  static constexpr SlotFormat<Sync> edge_format = {
      .slot_bytes = sizeof(Edge<Sync>),
      .on_join = [](Page<Sync>& page) { construct_all<Edge<Sync>>(page.start); }};

  template <class Node>
  Pool<Sync>& pool_of() {
    return std::is_same_v<Node, Vertex<Sync>> ? vertices_ : edges_;
  }

  [[gnu::always_inline]] void add_to_limbo(Word node, Era birth, Weight weight) noexcept {
    limbo_.add(node, birth, weight, Readers::threads, [this] { collect(); });
  }

  // The list stays dense only if slots are soon used again, and a thread that is preempted keeps
  // those of its garbage. So vertices are collected a few at a time. But a new era costs each
  // running thread a cache miss, so they wait longer while eras pass quickly.
  bool are_vertex_slots_due() {
    const Era now = eras_.now();
    const Era new_eras = now - std::exchange(era_of_last_round_, now);
    return waiting_vertices_ >= vertices_per_collection * std::max<Era>(new_eras, 1);
  }

  // Collections advance the era, but a list that only grows has none. All its new nodes would be
  // born in the era of a thread that has stopped, which would hold on to them.
  void keep_era_moving() {
    const Era now = eras_.now();
    era_seen_ = now == era_seen_ ? eras_.advance() + 1 : now;
  }

  // A hub has more edges than one round can free.
  Weight weigh(Vertex<Sync>& vertex) const {
    std::size_t bytes = 0;
    Walk walk(pin_, HopBudget(frees_per_round_));
    scan<Edge<Sync>>(vertex.edges(), walk, [&](const Edge<Sync>& edge, Link /*state*/) {
      bytes += sizeof edge;
      return true;
    });
    return walk.is_cut_short() ? unweighed : weight_of(bytes);
  }

  [[gnu::noinline]] void collect() noexcept {
    waiting_vertices_ = 0;
    std::int64_t budget = frees_per_round_;
    limbo_.collect([&](Word node) {
      if ((node & vertex_tag) == 0) return dispose(reinterpret_cast<Edge<Sync>*>(node));
      return dispose_with_edges(reinterpret_cast<Vertex<Sync>*>(node - vertex_tag), budget);
    });
    for (Pool<Sync>* pool : {&vertices_, &edges_, &bags_}) pool->flush();
  }

  template <class Node>
  Disposal dispose(Node* node) {
    if (limbo_.scan().points_into(node, sizeof(Node))) return Disposal::held;
    pool_of<Node>().free(node);
    return Disposal::freed;
  }

  Disposal dispose_with_edges(Vertex<Sync>* vertex, std::int64_t& budget) {
    for (Link link = vertex->edges().load(); link.leads_to_node();) {
      if (--budget < 0) return Disposal::unfinished;
      auto* edge = link.node<Edge<Sync>>();
      link = edge->next.load().target();
      if (dispose(edge) == Disposal::held) return Disposal::held;
      vertex->edges().initialise(link);
    }
    return dispose(vertex);
  }

  Pin<Sync>& pin_;
  Eras<Sync>& eras_;
  const Footprint& footprint_;
  const Regions<Sync>& vertex_regions_;
  bool reclaims_;
  std::int64_t frees_per_round_;
  PageSource<Sync> vertex_pages_, other_pages_;
  Pool<Sync> vertices_, edges_, bags_;
  Limbo<Sync> limbo_;
  unsigned rounds_ = 0;
  Era era_seen_ = 0;
  Era era_of_last_round_ = 0;
  std::uint64_t waiting_vertices_ = 0;  // Retired since the last collection.
};

}  // namespace wfgraph::detail
