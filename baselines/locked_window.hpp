// Two adjacent links of a sorted list, held under their locks. The lock is a bit of the link, so
// the locking graphs have the same 16-byte nodes to walk as the others. Locks are taken in list
// order, and a thread holds them in one list at a time.
#pragma once

#include <atomic>

#include <wfgraph/detail/list/link.hpp>

namespace graphbench {

using wfgraph::detail::AtomicLink;
using wfgraph::detail::Link;
using wfgraph::detail::Rank;

template <class Sync>
struct SpinLocks {
  static constexpr Link::Word locked = Link::fill_unclaimed;  // No helpers here, so it is free.

  /// Returns the link without the lock's bit.
  static Link acquire(AtomicLink<Sync>& holder) {
    for (unsigned tries = 0;; ++tries) {
      const Link link = holder.load();
      if (link.has(locked)) {
        Sync::wait(tries);
      } else if (holder.replace(link, link.with(locked))) {
        return link;
      }
    }
  }

  // Release: pairs with the CAS in `acquire`. It changes nothing that a lookup goes by.
  static void release(AtomicLink<Sync>& holder, Link link) {
    holder.store(link, std::memory_order_release);
  }
};

template <class Sync>
struct NoLocks {
  static constexpr Link::Word locked = 0;

  static Link acquire(AtomicLink<Sync>& holder) { return holder.load(); }
  static void release(AtomicLink<Sync>& /*holder*/, Link /*link*/) {}
};

template <class Node, class Locks, class Thread>
class LockedWindow {
  using Holder = AtomicLink<typename Thread::Sync>;

 public:
  LockedWindow(Holder& before, Thread& thread)
      : thread_(thread), before_(&before), before_link_(Locks::acquire(before)) {
    if (is_in_list()) lock_next();
  }
  LockedWindow(const LockedWindow&) = delete;
  LockedWindow& operator=(const LockedWindow&) = delete;

  ~LockedWindow() {
    if (node_ != nullptr) Locks::release(node_->next, node_link_);
    Locks::release(*before_, before_link_);
  }

  /// False if the first link's node was removed before it could be locked.
  bool is_in_list() const { return !before_link_.has(Link::removed); }

  bool has_reached(Rank rank) const { return node_ == nullptr || node_->rank >= rank; }
  Node* match(Rank rank) const { return node_ != nullptr && node_->rank == rank ? node_ : nullptr; }

  bool try_purge_orphan() {
    if (node_ == nullptr || !node_->is_orphan()) return false;
    erase();
    return true;
  }

  /// Hand over hand.
  void advance_to(Rank rank) {
    for (purge_orphans(); !has_reached(rank); purge_orphans()) {
      Locks::release(*before_, before_link_);
      before_ = &node_->next;
      before_link_ = node_link_;
      lock_next();
    }
  }

  /// The last thing to do with a window.
  void insert(Node* node) {
    node->next.initialise(before_link_);
    redirect(Link::to(node));
  }

  /// Removes the second node. It is marked first, for those who reach it without a lock.
  void erase() {
    Node* erased = node_;
    const Link marked = node_link_.with(Link::removed);
    erased->next.store(marked.with(Locks::locked), std::memory_order_seq_cst);
    redirect(node_link_);
    // Only now, so that a thread waiting for it does not restart and find it again.
    Locks::release(erased->next, marked);
    lock_next();
    thread_.heap.retire(erased);
  }

 private:
  void purge_orphans() {
    while (try_purge_orphan()) {
    }
  }

  void lock_next() {
    if (!before_link_.leads_to_node()) [[unlikely]] {
      node_ = nullptr;
      return;
    }
    node_ = before_link_.template flagless_node<Node>();
    node_link_ = Locks::acquire(node_->next);
  }

  void redirect(Link link) {
    before_link_ = link;
    before_->store(link.with(Locks::locked), std::memory_order_seq_cst);
  }

  Thread& thread_;
  Holder* before_;
  Link before_link_;
  Node* node_ = nullptr;
  Link node_link_;
};

}  // namespace graphbench
