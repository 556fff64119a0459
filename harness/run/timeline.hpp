// --timeline: how a run's throughput and memory change while its clock runs.
//
// The keeper of the clock takes a sample by noting the time and the resident size, and then moving
// on to the next slot. Each worker sees that move between two batches of operations, and adds what
// it has done to the slot that it has left. So workers read no clock, and write once for each
// sample. A count may run ahead of its time by one batch for each worker.
#pragma once

#include <sys/types.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "harness/results/fields.hpp"
#include "harness/run/disturbance.hpp"
#include "harness/run/tally.hpp"

namespace graphbench {

/// The counts are those since the clock started.
struct Sample {
  double seconds = 0;
  std::uint64_t ops = 0, edge_lookups = 0, edges_found = 0, rss_bytes = 0;

  GRAPHBENCH_FIELDS(seconds, ops, edge_lookups, edges_found, rss_bytes)
};

/// It holds no pointer, so the keeper may be another process that shares it.
class Timeline {
 public:
  using Clock = SuspensionWatch::Clock;

  static constexpr unsigned most_intervals = 1000;

  /// A worker's side. Without a timeline it does nothing.
  class Reporter {
   public:
    Reporter() = default;
    explicit Reporter(Timeline* timeline) : timeline_(timeline) {}

    /// Call between batches.
    void keep_up(const Tally& tally) {
      // Relaxed: it only picks a slot, and joining the thread publishes what is added there.
      if (timeline_ != nullptr && timeline_->open_.load(std::memory_order_relaxed) != slot_) {
        report(tally);
      }
    }

    /// Call after the last batch.
    void report(const Tally& tally);

   private:
    Timeline* timeline_ = nullptr;
    unsigned slot_ = 1;
    Sample reported_;
  };

  Timeline(double duration, unsigned intervals) : duration_(duration), intervals_(intervals) {}

  /// The first sample. Call it in the run's process, before the clock starts.
  void begin();

  /// Sleeps until `end`, or until a sample is due and then takes it. See `keeper_sleep`.
  void sleep_and_sample(SuspensionWatch& suspension, Clock::time_point zero, Clock::time_point end);

  /// For the keeper, just before it stops the workers, who may then give memory back.
  void note_final_size();

  /// Once the workers have been joined. The last sample is that of the whole run, of `seconds`.
  std::vector<Sample> samples(double seconds) const;

 private:
  /// The counts are those since the slot before.
  struct Slot {
    double seconds = 0;
    std::uint64_t rss_bytes = 0;
    std::atomic<std::uint64_t> ops{0}, edge_lookups{0}, edges_found{0};
  };

  void note(unsigned slot, double seconds);

  double duration_;
  unsigned intervals_;
  pid_t process_ = 0;
  unsigned due_ = 1;  // In intervals. Those that the keeper has slept through are skipped.
  std::atomic<unsigned> open_{1};  // The slot of the next sample.
  std::array<Slot, most_intervals + 1> slots_;
};

/// How the keeper of a clock waits for `end`. With a timeline it may wake sooner, to take a sample.
/// `zero` is when the run's clock would have started, had it never paused.
void keeper_sleep(SuspensionWatch& suspension, Timeline* timeline, Timeline::Clock::time_point zero,
                  Timeline::Clock::time_point end);

}  // namespace graphbench
