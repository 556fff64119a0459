// Runs threads as fibers, one shared access at a time, in whatever order its owner chooses.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "baselines/emulated_atomic.hpp"

namespace graphbench {

using ThreadId = unsigned;

class Scheduler {
 public:
  struct Step {
    Access access = Access::read;
    const void* address = nullptr;
  };

  Scheduler();
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  /// Forgets every thread. One that has not finished is dropped without unwinding, since it may be
  /// in a destructor; so a thread's body must own nothing.
  void reset();

  /// The thread runs up to its first access, and stops before it. Ids count from 0.
  ThreadId spawn(std::function<void()> body);

  /// Lets a thread make up to `steps` accesses. It stops early if it ends, waits or faults.
  void run(ThreadId thread, std::uint64_t steps = 1);

  bool is_finished(ThreadId thread) const { return threads_[thread]->is_finished; }

  /// It found a lock taken, and nothing has been written since.
  bool is_waiting(ThreadId thread) const { return threads_[thread]->waits_since == writes_; }

  bool can_run(ThreadId thread) const { return !is_finished(thread) && !is_waiting(thread); }
  Step next_step(ThreadId thread) const { return threads_[thread]->next; }
  std::uint64_t steps_of(ThreadId thread) const { return threads_[thread]->steps; }

  /// Watches one address, until the next write to it.
  void watch(const void* address) { watched_ = address; }
  bool is_watching() const { return watched_ != nullptr; }

  /// Why the run cannot go on, or empty.
  const std::string& fault() const { return fault_; }

  // For the code under test. Outside a scheduled thread they do nothing.

  static void before_access(Access access, const void* address) {
    Thread* thread = running;
    if (thread == nullptr) return;
    if (thread->allowance == 0) {
      thread->next = {access, address};
      suspend();
    }
    --thread->allowance;
    ++thread->steps;
    if (access == Access::read) return;
    ++thread->owner->writes_;
    if (address == thread->owner->watched_) thread->owner->watched_ = nullptr;
  }

  /// Runs `body` as a single step. One that goes on for very long is interrupted after all, so that
  /// a livelock in it is found.
  static void in_one_step(const std::function<void()>& body);

  static void wait();
  static void report_fault(const char* reason);

 private:
  struct Fiber;

  struct Thread {
    Scheduler* owner = nullptr;
    Fiber* fiber = nullptr;
    std::uint64_t allowance = 0;
    std::uint64_t steps = 0;
    std::uint64_t waits_since = 0;
    Step next = {};
    bool is_finished = false;
  };

  static void suspend();

  // An atomic has no other way to find its scheduler.
  static inline thread_local constinit Thread* running = nullptr;

  std::vector<std::unique_ptr<Fiber>> fibers_;  // Kept for their stacks.
  std::vector<Thread*> threads_;
  std::uint64_t writes_ = 1;
  const void* watched_ = nullptr;
  std::string fault_;
};

}  // namespace graphbench
