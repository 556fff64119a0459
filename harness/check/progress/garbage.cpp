#include "harness/check/progress/garbage.hpp"

#include <algorithm>
#include <vector>

#include "harness/check/progress/adversarial_run.hpp"

namespace graphbench {
namespace {

// Totals of keys that have come and gone. Memory is bounded once a stretch between two of them adds
// nothing, or if the last adds less than a quarter.
constexpr std::array<std::uint64_t, 5> churn_levels = {250, 1000, 4000, 16'000, 64'000};

// A new vertex comes and goes, with an edge to and an edge from a vertex that stays. Every other
// time, the second edge is left for the graph to find.
bool churn_one_key(AdversarialRun& run, std::uint64_t number) {
  using enum OpKind;
  const Key key = run.key_at(AdversarialRun::first_place + number);
  const Key hub = run.lasting_vertex();
  return run.adversary_completes({add_vertex, key}) &&
         run.adversary_completes({add_edge, key, hub}) &&
         run.adversary_completes({add_edge, hub, key}) &&
         (number % 2 == 0 || run.adversary_completes({remove_edge, hub, key})) &&
         run.adversary_completes({remove_vertex, key});
}

/// Also raises `peak_bytes` to the most that it saw.
GarbageVerdict judge_churn(AdversarialRun& run, std::size_t& peak_bytes) {
  std::size_t peak = 0;
  std::size_t earlier_peak = 0;
  std::uint64_t keys = 0;
  for (const std::uint64_t level : churn_levels) {
    earlier_peak = peak;
    while (keys < level) {
      if (!churn_one_key(run, ++keys)) return GarbageVerdict::blocked;
      peak = std::max(peak, run.reserved_bytes());
    }
    peak_bytes = std::max(peak_bytes, peak);
    if (peak == earlier_peak) break;
  }
  if (peak == 0) return GarbageVerdict::unknown;
  return 4 * peak < 5 * earlier_peak ? GarbageVerdict::bounded : GarbageVerdict::unbounded;
}

// After each write: a read leaves no trace, so the other thread cannot tell a stop after it from
// one before it. Of a run of writes along an array, the first and the last stand for all.
std::vector<std::uint64_t> stops_of(const Setting& setting) {
  std::vector<std::uint64_t> stops;
  std::uintptr_t previous = 0;
  unsigned run_length = 0;
  for (AdversarialRun run(setting); !run.is_over();) {
    const auto [access, word, site] = run.victim_next_step();
    run.step_victim();
    if (access == Access::read || run.is_over()) continue;
    const auto address = reinterpret_cast<std::uintptr_t>(word);
    const bool is_next = address > previous && address - previous <= 2 * sizeof(std::uint64_t);
    previous = address;
    run_length = is_next ? run_length + 1 : 1;
    if (run_length > 2) stops.pop_back();
    stops.push_back(run.victim_steps());
  }
  return stops;
}

void try_stops(GraphFactory make, Victim victim, unsigned max_fail, Garbage& garbage) {
  Setting setting = setting_for(make, victim, max_fail);
  // Maintenance is the same whichever update does it, so one kind is enough.
  setting.is_maintenance_due = victim == Victim(OpKind::remove_edge);
  for (const std::uint64_t steps : stops_of(setting)) {
    if (garbage.verdict == GarbageVerdict::unbounded) return;
    AdversarialRun run(setting);
    while (run.victim_steps() < steps) run.step_victim();
    const GarbageVerdict verdict = judge_churn(run, garbage.peak_bytes);
    run.finish();
    ++garbage.stops;
    if (verdict <= garbage.verdict) continue;
    garbage.verdict = verdict;
    garbage.culprit = {victim, max_fail, steps};
  }
}

}  // namespace

Garbage measure_garbage(GraphFactory make, const std::function<void()>& on_progress) {
  Garbage garbage;
  AdversarialRun control({.make = make, .kind = OpKind::add_edge, .max_fail = max_fails.front()});
  control.finish();
  garbage.verdict = judge_churn(control, garbage.peak_bytes);
  if (garbage.verdict == GarbageVerdict::unbounded) garbage.verdict = GarbageVerdict::never_freed;
  if (garbage.verdict != GarbageVerdict::bounded) return garbage;

  for (const unsigned max_fail : max_fails) {
    for (const Victim victim : victims_of(make)) {
      try_stops(make, victim, max_fail, garbage);
      on_progress();
    }
  }
  if (garbage.verdict == GarbageVerdict::bounded) {
    garbage.idle = measure_idle_garbage(make);
    if (!garbage.idle->is_bounded()) garbage.verdict = GarbageVerdict::unbounded;
  }
  return garbage;
}

}  // namespace graphbench
