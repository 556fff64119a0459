#include "harness/check/scheduler/scheduler.hpp"

#include <algorithm>
#include <exception>
#include <stdexcept>
#include <utility>

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>

namespace graphbench {

namespace context = boost::context;

struct Scheduler::Fiber {
  // Lends a fiber the stack, which outlives it.
  struct BorrowedStack {
    context::stack_context stack;

    context::stack_context allocate() const { return stack; }
    void deallocate(context::stack_context& /*stack*/) const {}
  };

  Fiber() = default;
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber() { stacks.deallocate(stack); }

  context::protected_fixedsize_stack stacks{std::size_t{256} << 10};
  context::stack_context stack = stacks.allocate();
  context::fiber self;
  context::fiber caller;
  std::function<void()> body;
  Thread thread;
};

Scheduler::Scheduler() = default;

Scheduler::~Scheduler() { reset(); }

void Scheduler::reset() {
  for (const Thread* thread : threads_) std::construct_at(&thread->fiber->self);
  threads_.clear();
  watched_ = nullptr;
  fault_.clear();
}

ThreadId Scheduler::spawn(std::function<void()> body) {
  const auto id = static_cast<ThreadId>(threads_.size());
  if (id == fibers_.size()) fibers_.push_back(std::make_unique<Fiber>());
  Fiber& fiber = *fibers_[id];
  fiber.body = std::move(body);
  fiber.thread = {.owner = this, .fiber = &fiber};
  fiber.self = {std::allocator_arg, Fiber::BorrowedStack{fiber.stack},
                [&](context::fiber&& caller) {
                  fiber.caller = std::move(caller);
                  try {
                    fiber.body();
                  } catch (const std::logic_error& wrong) {
                    fault_ = wrong.what();
                  } catch (const std::exception& error) {
                    fault_ = std::string("an operation threw: ") + error.what();
                  }
                  fiber.thread.is_finished = true;
                  return std::move(fiber.caller);
                }};
  threads_.push_back(&fiber.thread);
  run(id, 0);
  return id;
}

void Scheduler::run(ThreadId id, std::uint64_t steps) {
  Thread& thread = *threads_[id];
  if (thread.is_finished || !fault_.empty()) return;
  thread.allowance = steps;
  running = &thread;
  thread.fiber->self = std::move(thread.fiber->self).resume();
  running = nullptr;
}

std::string Scheduler::run_alone(std::function<void()> body, std::uint64_t most_steps) {
  reset();
  const ThreadId thread = spawn(std::move(body));
  run(thread, most_steps);
  if (!fault_.empty()) return fault_;
  return is_finished(thread) ? "" : "an operation does not end, though it runs alone";
}

bool Scheduler::are_all_finished() const {
  return std::ranges::all_of(threads_, &Thread::is_finished);
}

// Counted from a function, since the program may be loaded anywhere.
Site Scheduler::site_of(const void* code) {
  if (code == nullptr) return 0;
  return static_cast<Site>(reinterpret_cast<std::uintptr_t>(code) -
                           reinterpret_cast<std::uintptr_t>(&suspend));
}

void Scheduler::suspend() {
  Fiber& fiber = *running->fiber;
  fiber.caller = std::move(fiber.caller).resume();
}

void Scheduler::in_one_step(const std::function<void()>& body) {
  constexpr std::uint64_t most_accesses = 1'000'000;
  if (running == nullptr) return body();
  before_access(Access::read, nullptr);
  const std::uint64_t allowance = running->allowance;
  running->allowance = std::max(allowance, most_accesses);
  body();
  running->allowance = allowance;
}

void Scheduler::wait() {
  if (running == nullptr) return;
  running->waits_since = running->owner->writes_;
  running->next = {};
  suspend();
}

void Scheduler::report_fault(const char* reason) {
  if (running == nullptr) return;
  running->owner->fault_ = reason;
  suspend();  // For good: `run` resumes nothing after a fault.
}

}  // namespace graphbench
