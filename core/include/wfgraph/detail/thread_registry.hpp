// A graph's threads: their slots, their records, and what they have in common.
#pragma once

#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <vector>

#include "../options.hpp"
#include "memory/scope_guard.hpp"
#include "memory/thread_slots.hpp"

namespace wfgraph::detail {

template <class Thread>
class ThreadRegistry {
  using Sync = typename Thread::Sync;

 public:
  /// Any further arguments are for what the threads have in common.
  explicit ThreadRegistry(const Options& chosen, auto... common)
      : options(validated(chosen)),
        slots(options.max_threads),
        shared(slots, common...),
        threads_(options.max_threads) {
    shared.footprint.add(threads_.size() * sizeof(void*));
  }

  /// Ends the program if a handle or a snapshot is left, which would later use freed memory.
  void require_unused() const noexcept {
    const bool has_handle = slots.next_in_use(0) != slots.limit();
    if (!has_handle && !shared.eras.has_snapshots()) return;
    std::fflush(stdout);
    std::fprintf(stderr, "wfgraph: a graph was destroyed before one of its %s\n",
                 has_handle ? "handles. Keep none in a thread_local, or across a call of exit()"
                            : "snapshots. Destroy them first");
    std::abort();
  }

  struct Detach {
    ThreadRegistry* registry;

    void operator()(Thread* thread) const noexcept {
      if (--thread->users == 0) registry->slots.release(thread->slot);
    }
  };

  /// A slot is held until its last attachment is destroyed.
  using Attachment = std::unique_ptr<Thread, Detach>;

  Attachment attach() {
    const std::size_t slot = slots.acquire();
    ScopeGuard rollback([&] { slots.release(slot); });
    std::unique_ptr<Thread>& thread = threads_[slot];
    if (!thread) thread = std::make_unique<Thread>(slot, shared, options);
    rollback.cancel();
    thread->counters = {};
    return attach_again(*thread);
  }

  Attachment attach_again(Thread& thread) {
    ++thread.users;
    return {&thread, Detach{this}};
  }

  const Options options;
  ThreadSlots<Sync> slots;
  typename Thread::Shared shared;

 private:
  std::vector<std::unique_ptr<Thread>> threads_;
};

}  // namespace wfgraph::detail
