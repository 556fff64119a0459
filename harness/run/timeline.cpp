#include "harness/run/timeline.hpp"

#include <unistd.h>

#include <algorithm>
#include <numeric>

#include "harness/system/resident_size.hpp"
#include "harness/system/stopwatch.hpp"

namespace graphbench {

void Timeline::Reporter::report(const Tally& tally) {
  if (timeline_ == nullptr) return;
  constexpr std::size_t lookup = index_of(OpKind::contains_edge);
  const Sample done{.ops = std::reduce(tally.attempted.begin(), tally.attempted.end()),
                    .edge_lookups = tally.attempted[lookup],
                    .edges_found = tally.succeeded[lookup]};
  Slot& slot = timeline_->slots_[slot_];
  slot.ops += done.ops - reported_.ops;
  slot.edge_lookups += done.edge_lookups - reported_.edge_lookups;
  slot.edges_found += done.edges_found - reported_.edges_found;
  reported_ = done;
  slot_ = timeline_->open_.load();
}

void Timeline::begin() {
  process_ = getpid();
  note(0, 0);
}

void Timeline::sleep_and_sample(SuspensionWatch& suspension, Clock::time_point zero,
                                Clock::time_point end) {
  if (due_ == intervals_) return suspension.sleep_until(end);
  const auto due = [&] { return zero + from_seconds(duration_ * due_ / intervals_); };
  suspension.sleep_until(std::min(end, due()));
  const auto now = Clock::now();
  if (now < due()) return;
  note(open_.fetch_add(1), std::chrono::duration<double>(now - zero).count());
  while (due_ < intervals_ && due() <= now) ++due_;
}

// The slot stays open, for what the workers have yet to report.
void Timeline::note_final_size() { note(open_.load(), duration_); }

std::vector<Sample> Timeline::samples(double seconds) const {
  std::vector<Sample> samples;
  Sample sum;
  for (unsigned index = 0; index <= open_.load(); ++index) {
    const Slot& slot = slots_[index];
    sum = {slot.seconds, sum.ops + slot.ops, sum.edge_lookups + slot.edge_lookups,
           sum.edges_found + slot.edges_found, slot.rss_bytes};
    samples.push_back(sum);
  }
  samples.back().seconds = seconds;
  return samples;
}

void Timeline::note(unsigned slot, double seconds) {
  slots_[slot].seconds = seconds;
  slots_[slot].rss_bytes = resident_bytes_of(process_);
}

void keeper_sleep(SuspensionWatch& suspension, Timeline* timeline, Timeline::Clock::time_point zero,
                  Timeline::Clock::time_point end) {
  if (timeline == nullptr) return suspension.sleep_until(end);
  timeline->sleep_and_sample(suspension, zero, end);
}

}  // namespace graphbench
