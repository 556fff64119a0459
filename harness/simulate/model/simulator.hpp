// Runs threads on a model of a machine. Each has a clock, and the earliest runs next.
//
// Switching at every access would be slow. So a thread whose accesses stay within its own core may
// run ahead of the others, by at most the time of one transfer: no write of theirs could have
// reached it sooner. Every other access is made in the order of the clocks.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>
#include <vector>

#include "harness/check/scheduler/observer.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "harness/simulate/model/memory_system.hpp"
#include "harness/simulate/model/recent_lines.hpp"

namespace graphbench {

/// Where a thread's time goes.
enum class Activity : std::uint8_t { work, hits, misses, transfers, waiting, retries, helping };

inline constexpr std::array<std::string_view, 7> activity_names = {
    "work", "hits", "misses", "transfers", "waiting", "retries", "helping"};

using TimeSpent = NumbersBy<Activity, activity_names.size()>;

/// A stretch of a simulation.
struct Interval {
  double ops_per_second() const { return 1e9 * static_cast<double>(operations) / ns; }
  double thread_ns() const { return std::accumulate(time.values.begin(), time.values.end(), 0.0); }

  double ns = 0;
  std::uint64_t operations = 0;
  std::uint64_t reads = 0;  // Of shared words, other than while waiting for a lock.
  TimeSpent time;           // In nanoseconds, over all threads.
  Constants charged;        // How many of those nanoseconds each constant accounts for.
};

class Simulator final : private Observer {
 public:
  /// What an operation did besides its own one attempt.
  struct Detours {
    std::uint64_t retries = 0;
    std::uint64_t helps = 0;
  };

  /// One operation of a thread, which reaches shared memory through ScheduledSync.
  using Operation = std::function<Detours(unsigned thread)>;

  /// Thread i will repeat `operation` on CPU `cpus[i]`.
  Simulator(const Machine& machine, SimulatedHeap& heap, const std::vector<unsigned>& cpus,
            Operation operation);

  /// The least that a run is to do.
  struct Length {
    std::uint64_t steps = 0;  // A measure of the simulator's own effort; an L1 hit is one.
    std::uint64_t operations = 0;
  };

  /// Goes on from where the last run stopped. Throws std::runtime_error on a fault or a deadlock.
  Interval run(
      Length length, const std::function<void()>& on_progress = [] {});

  /// Lets each thread end its operation, and stop.
  void finish();

  void set_constants(const Constants& constants);
  MemorySystem& memory() { return memory_; }

 private:
  enum class Pause : std::uint8_t { gives_way, yields, parks };

  struct Thread {
    ThreadId id;
    Cpu cpu;
    SimulatedHeap::Arena arena;
    double clock = 0;
    double stores_done_at = 0;  // When its store buffer will have drained.
    TimeSpent unbooked = {};    // In the current operation.
    Pause pause = Pause::gives_way;
    bool has_waited = false;  // Since its last read, so the next is another look at a lock.
  };

  struct RunQueue {
    Thread* running = nullptr;
    double slice_start = 0;
    std::deque<Thread*> waiting;
  };

  // In a simulated thread.
  void read(const void* address) override;
  void write(const void* address, Write details) override;
  void spin(unsigned tries) override;
  void yield() override;
  void enter_kernel() override;
  void park(const void* address) override;
  void wake_one(const void* address) override;

  void repeat_operations(Thread& thread);
  inline void access(const void* address, const Write* write);
  MemorySystem::Price price_in_turn(LineId line, const Write* write);
  void pay(const MemorySystem::Price& price, const Write* write);
  inline void charge(Activity activity, Constant constant, double ns);
  inline void charge_core(Activity activity, Constant constant);
  void pause(Pause reason);
  void book(Thread& thread, Detours detours);

  // Between them.
  void run_earliest();
  void resume(Thread& thread, double horizon);
  void give_cpu(Thread& thread);
  void pass_cpu_on(Thread& thread);
  void make_ready(Thread& thread, double time);

  SimulatedHeap& heap_;
  MemorySystem memory_;
  Constants constants_;
  Operation operation_;
  std::vector<Thread> threads_;
  std::vector<RunQueue> run_queues_;                     // By CPU.
  std::vector<unsigned> busy_cpus_;                      // By core.
  std::vector<std::pair<const void*, Thread*>> parked_;  // Oldest first.
  using Event = std::pair<double, ThreadId>;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> ready_;
  Scheduler fibers_;
  Interval interval_;
  std::uint64_t steps_ = 0;
  bool is_stopping_ = false;

  // Of the thread that is running.
  Thread* current_ = nullptr;
  double horizon_ = 0;  // When the next thread is due.
  double limit_ = 0;    // How far it may run ahead.
  double sibling_slowdown_ = 0;
  RecentLines recent_;
};

}  // namespace graphbench
