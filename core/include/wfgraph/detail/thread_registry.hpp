// A graph's threads: how they attach, and how they pin themselves.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "../options.hpp"
#include "memory/epochs.hpp"
#include "memory/thread_slots.hpp"

namespace wfgraph::detail {

template <class Thread>
class ThreadRegistry {
  using Sync = typename Thread::Sync;

 public:
  explicit ThreadRegistry(const Options& chosen)
      : options(validated(chosen)),
        slots(options.max_threads),
        memory(slots),
        threads_(options.max_threads) {}

  struct Detach {
    ThreadRegistry* registry;

    void operator()(Thread* thread) const noexcept {
      thread->heap.abandon_garbage();
      registry->slots.release(thread->slot);
    }
  };

  /// Holds a slot until it is destroyed.
  using Attachment = std::unique_ptr<Thread, Detach>;

  Attachment attach() {
    const std::size_t slot = slots.acquire();
    std::unique_ptr<Thread>& thread = threads_[slot];
    try {
      if (!thread) thread = std::make_unique<Thread>(slot, memory, options);
    } catch (...) {
      slots.release(slot);
      throw;
    }
    thread->counters = {};
    return {thread.get(), Detach{this}};
  }

  typename Epochs<Sync>::Guard pin(Thread& thread) const { return {memory.epochs, thread.pin}; }

  /// Stays pinned while a visitor runs. Operations that the visitor calls must then leave the pin
  /// alone, or the first to end would release it.
  class Traversal {
   public:
    Traversal(const ThreadRegistry& registry, Thread& thread)
        : guard_(registry.pin(thread)), thread_(thread), pin_(std::exchange(thread.pin, nullptr)) {}
    ~Traversal() { thread_.pin = pin_; }

   private:
    typename Epochs<Sync>::Guard guard_;
    Thread& thread_;
    typename Epochs<Sync>::Pin* pin_;
  };

  const Options options;
  Slots<Sync> slots;
  typename Thread::Memory memory;

 private:
  std::vector<std::unique_ptr<Thread>> threads_;
};

}  // namespace wfgraph::detail
