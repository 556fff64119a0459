// Runs threads as fibers, one shared access at a time, in whatever order its owner chooses.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "baselines/emulated_atomic.hpp"

namespace graphbench {

using ThreadId = unsigned;

/// Where in the code an access is made, and where the one before it was. It is the same in each run
/// of one program.
using Site = std::uint32_t;

class Scheduler {
 public:
  struct Step {
    Access access = Access::read;
    const void* address = nullptr;
    Site site = 0;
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

  /// Forgets every thread, and runs `body` as the only one. Returns its fault, if it has one.
  std::string run_alone(std::function<void()> body, std::uint64_t most_steps);

  bool are_all_finished() const;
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

  static void before_access(Access access, const void* address, const void* code = nullptr) {
    Thread* thread = running;
    if (thread == nullptr) return;
    const void* previous = std::exchange(thread->code, code);
    if (thread->allowance == 0) {
      thread->next = {access, address, 31 * site_of(previous) + site_of(code)};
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
    const void* code = nullptr;  // Of its latest access.
    bool is_finished = false;
  };

  static Site site_of(const void* code);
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
