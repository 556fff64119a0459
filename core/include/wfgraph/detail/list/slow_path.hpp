// The wait-free algorithm: take a phase, announce a descriptor, and help every operation that is
// as old or older. Helping has three stages, and any number of threads may be in each:
//
//  1. Search, and put the finding in the descriptor with a CAS: an answer, or a chosen node.
//     The search began after the announcement and the CAS precedes the return, so what it saw was
//     true at an instant within the operation.
//  2. Fill or mark the chosen node, flagging the change as unclaimed. Nodes change state once, so
//     a helper that slept can do no harm. If the node is withdrawn instead, go back to 1.
//  3. The owner alone claims the flag. Several operations may have chosen the node, and the fast
//     path leaves no flag; every one of them saw it unchanged, so the change lies within each.
//     The winner takes effect at the change, and the others fail just after it.
//
// A helper repeats a stage only because some operation changed a link. Each other thread starts a
// bounded number of operations before it joins in, and each of those changes a bounded number.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include "descriptor.hpp"
#include "fast_path.hpp"
#include "search.hpp"
#include "worker.hpp"

namespace wfgraph::detail {

template <class Sync>
class SlowPath {
  using Thread = Worker<Sync>;
  using Request = Descriptor<Sync>;
  using Node = ListNode<Sync>;

 public:
  explicit SlowPath(Store<Sync, Thread>& store)
      : store_(store), announcements_(store.slots.limit()) {}

  /// The caller is pinned.
  template <Op op>
  [[gnu::noinline]] Outcome run(Thread& thread, Key u, Key v) {
    ++thread.counters.slow_path;
    auto* request = thread.heap.template create<Request>(next_phase_.fetch_add(1), op, u, v);
    auto& announcement = announcements_[thread.slot].request;
    announcement.store(request);
    try {
      help_older(thread, request->phase());
      complete<op>(thread, *request);
    } catch (const std::bad_alloc&) {
      // Helpers may be at work on it, so it has to be decided one way or the other.
      drive<op>(thread, *request, [&](Status status) {
        request->status.compare_exchange_strong(status, Status(Outcome::cancelled));
      });
    }
    announcement.store(nullptr);
    const Status status = request->status.load();
    thread.heap.retire(request);
    if (status.outcome() == Outcome::cancelled) throw std::bad_alloc();
    Node* chosen = status.chosen<Node>();
    return chosen != nullptr ? claim<op>(thread, *chosen) : status.outcome();
  }

  /// The fast path's share of the helping: one slot a call, each in turn.
  void help_next(Thread& thread) {
    std::size_t slot = store_.slots.next_in_use(thread.next_to_check);
    if (slot == store_.slots.limit()) slot = store_.slots.next_in_use(0);
    thread.next_to_check = slot + 1;
    if (Request* request = announcements_[slot].request.load()) help(thread, *request);
  }

 private:
  struct alignas(contention_span) Announcement {
    typename Sync::template Atomic<Request*> request{nullptr};
  };

  // A helper's hop limit: it walks on for as long as the operation needs the search.
  class HelperLimit {
   public:
    HelperLimit(const Request& request, Status status) : request_(request), status_(status) {}

    bool hop(Rank /*reached*/) {
      if (++hops_ % hops_between_looks == 0) [[unlikely]] {
        is_spent_ = is_spent_ || request_.status.load() != status_;
        return !is_spent_;
      }
      return true;
    }

    bool is_spent() const { return is_spent_; }
    std::int64_t hops() const { return static_cast<std::int64_t>(hops_); }

   private:
    static constexpr std::uint64_t hops_between_looks = 256;

    const Request& request_;
    Status status_;
    std::uint64_t hops_ = 0;
    bool is_spent_ = false;
  };

  void help_older(Thread& thread, std::uint64_t phase) {
    const auto& slots = store_.slots;
    for (auto slot = slots.next_in_use(0); slot != slots.limit();
         slot = slots.next_in_use(slot + 1)) {
      Request* request = announcements_[slot].request.load();
      if (request != nullptr && request->phase() < phase) help(thread, *request);
    }
  }

  [[gnu::noinline]] void help(Thread& thread, Request& request) {
    const auto complete_any = [&] {
      switch (request.op()) {
        case Op::add_vertex: return complete<Op::add_vertex>(thread, request);
        case Op::remove_vertex: return complete<Op::remove_vertex>(thread, request);
        case Op::contains_vertex: return complete<Op::contains_vertex>(thread, request);
        case Op::add_edge: return complete<Op::add_edge>(thread, request);
        case Op::remove_edge: return complete<Op::remove_edge>(thread, request);
        case Op::contains_edge: break;
      }
      return complete<Op::contains_edge>(thread, request);
    };
    if (complete_any()) ++thread.counters.helped;
  }

  // Stages 1 and 2. Returns whether anything was left to do.
  template <Op op>
  [[gnu::noinline]] bool complete(Thread& thread, Request& request) {
    thread.last_linked = nullptr;
    const bool has_worked =
        drive<op>(thread, request, [&](Status status) { propose<op>(thread, request, status); });
    if (thread.last_linked != nullptr) withdraw_if_vacant(thread, *thread.last_linked);
    return has_worked;
  }

  template <Op op, class FirstStage>
  static bool drive(Thread& thread, Request& request, FirstStage first_stage) {
    for (bool has_worked = false;; has_worked = true) {
      const Status status = request.status.load();
      if (status.outcome() != Outcome::undecided) return has_worked;
      if (Node* chosen = status.chosen<Node>()) {
        const Link state = chosen->next.load();
        if (state == changed<op>(state)) return has_worked;
        if (!state.has(Link::removed)) {
          thread.replace(chosen->next, state, changed<op>(state).with(unclaimed<op>));
          continue;
        }
      }
      first_stage(status);
    }
  }

  template <Op op>
  void propose(Thread& thread, Request& request, Status status) {
    HelperLimit limit(request, status);
    const auto finding = search<op, Path::slow>(store_, thread, request.u, request.v, limit);
    thread.walk_limit = std::max(thread.walk_limit, 2 * limit.hops());
    const Status found =
        finding.window.match != nullptr ? Status(finding.window.match) : Status(finding.outcome);
    if (found != Status() && !request.status.compare_exchange_strong(status, found)) {
      ++thread.counters.failed_cas;
    }
  }

  // Only once the operation is over, or its helpers could undo each other's work for ever. A node
  // that survives all the tries is harmless: it serves the next addition of its key.
  static void withdraw_if_vacant(Thread& thread, Node& node) {
    constexpr int tries = 4;
    for (int tried = 0; tried < tries; ++tried) {
      const Link state = node.next.load();
      if (!state.has(Link::vacant) || state.has(Link::removed)) return;
      if (thread.replace(node.next, state, state.with(Link::removed))) return;
    }
  }

  // Stage 3.
  template <Op op>
  Outcome claim(Thread& thread, Node& chosen) {
    if (!chosen.next.template claim<unclaimed<op>>()) return Outcome::no;
    // A vertex may hold much memory, so it is not left for the next walk to purge, as an edge is.
    if constexpr (op == Op::remove_vertex) {
      purge_up_to<Vertex<Sync>>(store_.vertices, chosen.rank, thread);
    }
    return Outcome::yes;
  }

  template <Op op>
  static constexpr Link::Word unclaimed = is_add(op) ? Link::fill_unclaimed : Link::mark_unclaimed;

  Store<Sync, Thread>& store_;
  std::vector<Announcement> announcements_;
  alignas(contention_span) typename Sync::template Atomic<std::uint64_t> next_phase_{0};
};

}  // namespace wfgraph::detail
