// Takes and releases snapshots. A snapshot is a slot like a thread's: a reservation that keeps the
// blocks of its instant, and a heap with which it settles its log and later frees it.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../hash/threads/store.hpp"
#include "../hash/undo/write_barrier.hpp"
#include "../memory/scope_guard.hpp"
#include "dense_graph.hpp"
#include "view.hpp"

namespace wfgraph::detail {

/// Made on first use. Threads that race each make one, so that none waits for another.
template <class T>
class Cached {
 public:
  template <class Make>
  const T& get(Make make) {
    T* value = value_.load();
    if (value != nullptr) return *value;
    std::unique_ptr<T> made(new T(make()));
    return value_.compare_exchange_strong(value, made.get()) ? *made.release() : *value;
  }

  void clear() { delete value_.exchange(nullptr); }

 private:
  std::atomic<T*> value_{nullptr};
};

template <class Sync, class Value = void, Direction direction = Direction::out>
class SnapshotSlot {
  using Store = HashStore<Sync, Value, direction>;
  using Dense = BasicDenseGraph<Sync, Value, direction>;

 public:
  SnapshotSlot(Store& store, std::size_t index)
      : store_(store),
        index_(index),
        thread_(store.slots.limit() + index, store.shared, store.options) {}

  SnapshotView<Store> view() const { return {store_, *log_}; }

  /// If this throws, the caller still has to give up the slot.
  void open() {
    // A new era, so that no other snapshot starts with this one.
    first_era_ = store_.shared.eras.advance();
    Reservation<Sync>& reservation = thread_.pin.reservation();
    log_ = UndoLog<Sync>::create(thread_.heap.blocks(), first_era_, reservation);
    KeptBags(reservation).open(first_era_);
    reservation.upper.store(first_era_);
    reservation.lower.store(first_era_);
    store_.shared.undo_logs[index_].store(log_);
    ScopeGuard rollback([&] { close(); });
    Settlement<Sync>::run(*log_, store_.shared, thread_);
    rollback.cancel();
    owners_.store(1);
  }

  void add_owner() { owners_.fetch_add(1); }

  void drop_owner() noexcept {
    if (owners_.fetch_sub(1) != 1) return;
    close();
    store_.shared.eras.release_snapshot(index_);
  }

  Cached<std::size_t> vertex_count, edge_count;
  Cached<Dense> dense;
  Cached<typename Dense::Rows> csr;
  Cached<InCsr> in_csr;

 private:
  // The reader does the freeing, so that the memory comes back even if no update follows.
  void close() noexcept {
    vertex_count.clear();
    edge_count.clear();
    dense.clear();
    csr.clear();
    in_csr.clear();
    store_.shared.undo_logs[index_].store(nullptr);
    thread_.pin.reservation().lower.store(0);
    thread_.heap.retire_chain(log_->chain(), first_era_);
    thread_.heap.release(KeptBags(thread_.pin.reservation()).close());
  }

  Store& store_;
  std::size_t index_;
  Era first_era_ = 0;
  UndoLog<Sync>* log_ = nullptr;
  std::atomic<std::size_t> owners_{0};
  ThreadRecord<HashHeap<Sync>> thread_;
};

template <class Sync, class Value = void, Direction direction = Direction::out>
class SnapshotRegistry {
  using Store = HashStore<Sync, Value, direction>;
  using Slot = SnapshotSlot<Sync, Value, direction>;

 public:
  explicit SnapshotRegistry(Store& store) : store_(store), slots_(store.shared.undo_logs.size()) {}

  /// A new snapshot, with one owner.
  Slot& take() {
    const auto claimed = store_.shared.eras.claim_snapshot();
    if (!claimed) {
      throw std::length_error(
          "wfgraph: " + std::to_string(slots_.size()) +
          " snapshots are held already; release one, or raise Options::max_threads");
    }
    const std::size_t index = *claimed;
    ScopeGuard rollback([&] { store_.shared.eras.release_snapshot(index); });
    std::unique_ptr<Slot>& slot = slots_[index];
    if (!slot) slot = std::make_unique<Slot>(store_, index);
    slot->open();
    rollback.cancel();
    return *slot;
  }

 private:
  Store& store_;
  std::vector<std::unique_ptr<Slot>> slots_;
};

}  // namespace wfgraph::detail
