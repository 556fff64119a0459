// A lock-free graph on lists that only grow. It frees nothing until it is destroyed.
//
//   bucket -> Vertex -> Vertex
//               |
//              Life -> Life       the newest first; only that one can be alive
//               |
//              Edge -> Edge       each names a life of its target
//
// An edge joins two lives, so a vertex that is removed and added again has none of its old edges.
// An operation on an edge first sees both lives alive at once, and then takes effect in one access.
// If a life has ended by then, the operation is ordered just before that end.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <utility>

#include <wfgraph/options.hpp>
#include <wfgraph/types.hpp>

template <class Sync>
class MyGraph {
  using Key = wfgraph::Key;
  using enum wfgraph::EdgeResult;

  // Where you would write std::atomic. Through it, `verify` chooses which thread goes next.
  template <class T>
  using Atomic = typename Sync::template Atomic<T>;

  template <class Node>
  struct List {
    ~List() {
      for (Node* node = first(); node != nullptr;) delete std::exchange(node, node->next);
    }

    Node* first() const { return head.load(); }

    Atomic<Node*> head = nullptr;
  };

  struct Life;

  struct Edge {
    const Life* key;
    Atomic<bool> is_present = false;
    Edge* next = nullptr;
  };

  struct Life {
    Key key;
    Atomic<bool> is_alive = true;
    List<Edge> edges = {};
    Life* next = nullptr;
  };

  struct Vertex {
    Key key;
    List<Life> lives = {};
    Vertex* next = nullptr;
  };

  using Buckets = std::array<List<Vertex>, 1 << 14>;

 public:
  /// Each thread has one.
  class Handle {
   public:
    explicit Handle(Buckets& buckets) : buckets_(buckets) {}

    bool add_vertex(Key key) {
      List<Life>& lives = find_or_insert(bucket_of(key), key).lives;
      return insert_unless(lives, key, [](Life* newest) { return if_alive(newest); }).second;
    }

    bool remove_vertex(Key key) {
      Life* life = life_of(key);
      return life != nullptr && life->is_alive.exchange(false);
    }

    bool contains_vertex(Key key) { return life_of(key) != nullptr; }

    wfgraph::EdgeResult add_edge(Key from, Key to) {
      const auto [source, target] = lives_of(from, to);
      if (source == nullptr) return vertex_missing;
      Edge& edge = find_or_insert(source->edges, target);
      return edge.is_present.exchange(true) ? already_present : added;
    }

    wfgraph::EdgeResult remove_edge(Key from, Key to) {
      const auto [source, target] = lives_of(from, to);
      if (source == nullptr) return vertex_missing;
      Edge* edge = find(source->edges.first(), target);
      return edge != nullptr && edge->is_present.exchange(false) ? removed : edge_missing;
    }

    bool contains_edge(Key from, Key to) {
      const auto [source, target] = lives_of(from, to);
      const Edge* edge = source != nullptr ? find(source->edges.first(), target) : nullptr;
      return edge != nullptr && edge->is_present.load();
    }

    // The two traversals are called only while nothing else runs.
    void for_each_vertex(auto&& visit) {
      for (const List<Vertex>& bucket : buckets_) {
        for (Vertex* vertex = bucket.first(); vertex != nullptr; vertex = vertex->next) {
          if (if_alive(vertex->lives.first()) != nullptr) visit(vertex->key);
        }
      }
    }

    void for_each_neighbor(Key key, auto&& visit) {
      const Life* life = life_of(key);
      if (life == nullptr) return;
      for (Edge* edge = life->edges.first(); edge != nullptr; edge = edge->next) {
        if (edge->is_present.load() && edge->key->is_alive.load()) visit(edge->key->key);
      }
    }

    // Optional. The results have each under its name, summed over the threads.
    void for_each_counter(auto&& visit) const {
      visit("failed_cas", failed_cas_);
      visit("hops", hops_);
    }

   private:
    static Life* if_alive(Life* life) {
      return life != nullptr && life->is_alive.load() ? life : nullptr;
    }

    List<Vertex>& bucket_of(Key key) {
      return buckets_[(static_cast<std::uint64_t>(key) * 0x9e37'79b9'7f4a'7c15 >> 32) %
                      buckets_.size()];
    }

    Life* life_of(Key key) {
      const Vertex* vertex = find(bucket_of(key).first(), key);
      return vertex != nullptr ? if_alive(vertex->lives.first()) : nullptr;
    }

    /// Both, if they were alive at one moment, or else neither.
    std::pair<Life*, const Life*> lives_of(Key from, Key to) {
      Life* source = life_of(from);
      const Life* target = life_of(to);
      if (target == nullptr || if_alive(source) == nullptr) return {};
      return {source, target};
    }

    template <class Node>
    Node* find(Node* node, auto key) {
      for (; node != nullptr && node->key != key; node = node->next) ++hops_;
      return node;
    }

    /// Puts a new node first, unless `search` finds one, given the present first. Returns either
    /// node, and whether it is new.
    template <class Node>
    std::pair<Node*, bool> insert_unless(List<Node>& list, auto key, auto search) {
      std::unique_ptr<Node> fresh;
      for (Node* first = list.first();; ++failed_cas_) {
        if (Node* found = search(first)) return {found, false};
        if (!fresh) fresh.reset(new Node{key});
        fresh->next = first;
        if (list.head.compare_exchange_weak(first, fresh.get())) return {fresh.release(), true};
      }
    }

    template <class Node>
    Node& find_or_insert(List<Node>& list, auto key) {
      return *insert_unless(list, key, [&](Node* first) { return find(first, key); }).first;
    }

    Buckets& buckets_;
    std::uint64_t failed_cas_ = 0;
    std::uint64_t hops_ = 0;
  };

  explicit MyGraph(const wfgraph::Options& /*options*/) {}

  Handle attach() { return Handle(buckets_); }

 private:
  Buckets buckets_;
};
