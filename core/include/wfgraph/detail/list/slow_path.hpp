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
// A helper repeats a stage only because some operation changed a link or the era. Each other thread
// starts a bounded number of operations before it joins in, and each makes a bounded number of
// changes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <vector>

#include "../memory/scope_guard.hpp"
#include "descriptor.hpp"
#include "fast_path.hpp"
#include "nonblocking_thread.hpp"
#include "search.hpp"

namespace wfgraph::detail {

template <class Sync>
class SlowPath {
  using Thread = NonBlockingThread<Sync>;
  using Request = detail::Request<Sync>;
  using Node = ListNode<Sync>;

 public:
  explicit SlowPath(Store<Sync, Thread>& store) : store_(store), descriptors_(store.slots.limit()) {
    store.shared.footprint.add(descriptors_.size() * sizeof(Descriptor<Sync>));
  }

  /// The caller is pinned.
  template <Op op>
  [[gnu::noinline]] Outcome run(Thread& thread, Key u, Key v) {
    ++thread.counters.slow_path;
    const auto request = Request::announce(descriptors_[thread.slot], status_of(thread.slot),
                                           next_phase_.fetch_add(1), op, u, v);
    const ScopeGuard ending([&] { request.clear(); });
    help_older(thread, request.phase());
    if (complete<op>(thread, request) == Help::out_of_memory) {
      // Helpers may be at work on it, so it has to be decided one way or the other.
      drive<op>(thread, request,
                [&](Status status) { request.replace(status, Status(Outcome::cancelled)); });
    }
    const Status status = request.status();
    if (status.outcome() == Outcome::cancelled) throw std::bad_alloc();
    Node* chosen = status.chosen<Node>();
    return chosen != nullptr ? claim<op>(thread, *chosen) : status.outcome();
  }

  /// The fast path's share of the helping: one slot a call, each in turn.
  void help_next(Thread& thread) {
    std::size_t slot = store_.slots.next_in_use(thread.next_to_check);
    if (slot == store_.slots.limit()) slot = store_.slots.next_in_use(0);
    thread.next_to_check = slot + 1;
    if (const auto request = request_of(slot)) help(thread, *request);
  }

 private:
  enum class Help : std::uint8_t { not_needed, given, out_of_memory };

  // A helper's hop limit: it walks on for as long as the operation needs the search.
  class HelperLimit {
   public:
    HelperLimit(const Request& request, Status status) : request_(request), status_(status) {}

    bool hop(Rank /*reached*/) {
      if (++hops_ % hops_between_looks == 0) [[unlikely]] {
        is_spent_ = is_spent_ || request_.status() != status_;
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

  AtomicWord<Sync>& status_of(std::size_t slot) {
    return store_.shared.eras.reservation(slot).handed;
  }

  std::optional<Request> request_of(std::size_t slot) {
    return Request::copy(descriptors_[slot], status_of(slot));
  }

  void help_older(Thread& thread, Word phase) {
    store_.slots.for_each_in_use([&](std::size_t slot) {
      const auto request = request_of(slot);
      if (request && request->phase() < phase) help(thread, *request);
    });
  }

  // A helper that has no memory for an addition leaves it to its owner, and goes on with its own.
  [[gnu::noinline]] void help(Thread& thread, const Request& request) {
    const auto complete_any = [&] {
      switch (request.op()) {
        case Op::add_vertex: return complete<Op::add_vertex>(thread, request);
        case Op::remove_vertex: return complete<Op::remove_vertex>(thread, request);
        case Op::contains_vertex: return complete<Op::contains_vertex>(thread, request);
        case Op::add_edge: return complete<Op::add_edge>(thread, request);
        case Op::remove_edge: return complete<Op::remove_edge>(thread, request);
        default: break;
      }
      return complete<Op::contains_edge>(thread, request);
    };
    if (complete_any() == Help::given) ++thread.counters.helped;
  }

  // Stages 1 and 2.
  template <Op op>
  [[gnu::noinline]] Help complete(Thread& thread, const Request& request) try {
    thread.last_linked = nullptr;
    const Help given =
        drive<op>(thread, request, [&](Status status) { propose<op>(thread, request, status); });
    if (thread.last_linked != nullptr) withdraw_if_vacant(thread, *thread.last_linked);
    return given;
  } catch (const std::bad_alloc&) {
    return Help::out_of_memory;
  }

  template <Op op, class FirstStage>
  static Help drive(Thread& thread, const Request& request, FirstStage first_stage) {
    AtomicWord<Sync>& hazard = thread.pin.reservation().hazard;
    const ScopeGuard release([&] { hazard.store(0, std::memory_order_release); });
    for (Help given = Help::not_needed;; given = Help::given) {
      const Status status = request.status();
      if (status.outcome() != Outcome::undecided) return given;
      // Another thread may have found the node, so this one's reservation need not cover it.
      Node* chosen = status.chosen<Node>();
      if (chosen != nullptr) hazard.store(status.word());
      const bool is_protected = chosen == nullptr || request.status() == status;
      if (!request.is_current()) return given;
      if (!is_protected) continue;

      if (chosen != nullptr) {
        const Link state = chosen->next.load();
        if (state == changed<op>(state)) return given;
        if (!state.has(Link::removed)) {
          thread.replace(chosen->next, state, changed<op>(state).with(unclaimed<op>));
          continue;
        }
      }
      first_stage(status);
    }
  }

  template <Op op>
  void propose(Thread& thread, const Request& request, Status status) {
    Walk walk(thread.pin, HelperLimit(request, status));
    const auto found = search<op, Path::slow>(store_.head(), thread, request.u, request.v, walk);
    thread.walk_limit = std::max(thread.walk_limit, 2 * walk.hops());
    const Node* match = found.window.match;
    if (match == nullptr && found.outcome == Outcome::undecided) return;
    if (!request.replace(status, match != nullptr ? Status(match) : Status(found.outcome))) {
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
  std::vector<Descriptor<Sync>> descriptors_;
  alignas(contention_span) AtomicWord<Sync> next_phase_{1};
};

}  // namespace wfgraph::detail
