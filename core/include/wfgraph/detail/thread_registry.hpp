// A graph's threads: their slots, their records, and what they have in common.
#pragma once

#include <cstddef>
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
  explicit ThreadRegistry(const Options& chosen)
      : options(validated(chosen)),
        slots(options.max_threads),
        shared(slots),
        threads_(options.max_threads) {
    shared.footprint.add(threads_.size() * sizeof(void*));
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
