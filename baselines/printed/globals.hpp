// The globals of the paper's Figure 1, and the memory behind its `new`.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory_resource>
#include <new>
#include <stdexcept>
#include <vector>

#include <wfgraph/options.hpp>
#include <wfgraph/sync.hpp>

#include "baselines/printed/structures.hpp"

namespace graphbench::printed {

/// Frees nothing until it is destroyed, and runs no destructor.
class BumpAllocator {
 public:
  template <class T, class... Arguments>
  T* create(Arguments... arguments) {
    bytes_ += sizeof(T);
    return new (memory_.allocate(sizeof(T), alignof(T))) T{arguments...};
  }

  std::size_t bytes() const { return bytes_; }

 private:
  std::size_t bytes_ = 0;
  std::pmr::monotonic_buffer_resource memory_{std::pmr::new_delete_resource()};
};

/// What belongs to one thread id. It outlives a handle, as the nodes made through it must.
template <class Sync>
struct ThreadRecord {
  VNode<Sync>* new_vertex(Key key) {
    auto* vertex = vertices.create<VNode<Sync>>(key);
    auto* tail = edges.create<ENode<Sync>>(plus_infinity);
    vertex->edges = edges.create<ENode<Sync>>(minus_infinity, tail);
    return vertex;
  }

  ENode<Sync>* new_edge(Key key) { return edges.create<ENode<Sync>>(key); }

  /// Counts a lost race, and passes the CAS's result on.
  bool counted(bool has_won) {
    counters.failed_cas += has_won ? 0 : 1;
    return has_won;
  }

  // state[tid], which every thread reads, is kept away from what only its owner touches.
  static constexpr Descriptor<Sync> idle = {};
  alignas(wfgraph::detail::contention_span)
      typename Sync::template Atomic<const Descriptor<Sync>*> state{&idle};

  // An allocator for each kind, so that descriptors do not spread a list over more cache lines.
  alignas(wfgraph::detail::contention_span) BumpAllocator vertices;
  BumpAllocator edges;
  BumpAllocator requests;
  wfgraph::Counters counters;
  std::atomic<bool> is_taken{false};
};

template <class Sync>
struct Store {
  explicit Store(const wfgraph::Options& options)
      : max_fail(options.max_fail), threads(options.max_threads) {}

  /// ThreadID.get(), once for each handle.
  ThreadRecord<Sync>& take_record() {
    for (ThreadRecord<Sync>& record : threads) {
      if (record.is_taken.exchange(true)) continue;
      record.counters = {};
      return record;
    }
    throw std::length_error("a printed graph has more handles than max_threads");
  }

  const unsigned max_fail;
  std::vector<ThreadRecord<Sync>> threads;
  VNode<Sync> tail{plus_infinity};
  VNode<Sync> head{minus_infinity, &tail};
  alignas(wfgraph::detail::contention_span)
      typename Sync::template Atomic<std::uint64_t> max_phase{0};
};

}  // namespace graphbench::printed
