#pragma once

#include <cstddef>
#include <mutex>

#include "baselines/seq.hpp"

namespace graphbench {

/// Seq behind one mutex.
template <class Sync>
class Coarse {
  using Inner = BasicSeq<typename Sync::Guarded>;
  using EdgeResult = wfgraph::EdgeResult;
  using Key = wfgraph::Key;

  // Holds the mutex until the end of the expression that calls through it.
  struct Locked {
    typename Inner::Handle* operator->() const { return handle; }

    std::lock_guard<typename Sync::Mutex> lock;
    typename Inner::Handle* handle;
  };

 public:
  class Handle {
   public:
    explicit Handle(Coarse& graph) : graph_(graph) {}

    bool add_vertex(Key key) { return locked()->add_vertex(key); }
    bool remove_vertex(Key key) { return locked()->remove_vertex(key); }
    bool contains_vertex(Key key) { return locked()->contains_vertex(key); }
    EdgeResult add_edge(Key from, Key to) { return locked()->add_edge(from, to); }
    EdgeResult remove_edge(Key from, Key to) { return locked()->remove_edge(from, to); }
    bool contains_edge(Key from, Key to) { return locked()->contains_edge(from, to); }

    template <class Visit>
    void for_each_vertex(Visit&& visit) {
      locked()->for_each_vertex(visit);
    }

    template <class Visit>
    void for_each_neighbor(Key key, Visit&& visit) {
      locked()->for_each_neighbor(key, visit);
    }

   private:
    Locked locked() { return {std::lock_guard(graph_.mutex_), &graph_.handle_}; }

    Coarse& graph_;
  };

  explicit Coarse(const wfgraph::Options& options) : inner_(options), handle_(inner_.attach()) {}

  Handle attach() { return Handle(*this); }
  std::size_t reserved_bytes() const { return inner_.reserved_bytes(); }
  void audit() { inner_.audit(); }

 private:
  Inner inner_;
  typename Inner::Handle handle_;
  alignas(wfgraph::detail::contention_span) typename Sync::Mutex mutex_;
};

}  // namespace graphbench
