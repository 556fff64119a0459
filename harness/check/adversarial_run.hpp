// One operation, the victim, against one other thread under the scheduler.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "harness/check/scheduler.hpp"
#include "harness/check/transcript.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

/// The victim's operation has work to do: an addition's key is absent and any other's present.
/// Keys are named by their place in the list that the victim works on, and that list holds places
/// `first_place` and `last_place` besides. An edge to a place next to the victim's can be added.
class AdversarialRun {
 public:
  static constexpr std::uint64_t first_place = 1;
  static constexpr std::uint64_t victim_place = 1'000'000;
  static constexpr std::uint64_t last_place = victim_place + 2;

  /// `transcript`, if there is one, is given every step up to `finish`.
  AdversarialRun(GraphFactory make, OpKind kind, unsigned max_fail,
                 Transcript* transcript = nullptr);

  /// In the victim's list.
  Operation adding(std::uint64_t place) const;
  Operation removing(std::uint64_t place) const;

  /// In the list of vertices. For an edge operation, the source is at `victim_place`.
  Key vertex_at(std::uint64_t place) const { return graph_->key_at(place, std::nullopt); }

  /// The vertex that `adding(place)` adds, or leads an edge to.
  Key key_at(std::uint64_t place) const;

  bool is_over() const { return scheduler_.is_finished(victim); }
  bool is_victim_at_cas() const { return is_at_cas(victim); }
  bool is_victim_waiting() const { return scheduler_.is_waiting(victim); }

  /// Whether the adversary has written, since `aim`, the word that the victim was then about to
  /// access.
  void aim() { scheduler_.watch(scheduler_.next_step(victim).address); }
  bool has_hit() const { return !scheduler_.is_watching(); }

  std::uint64_t victim_steps() const { return scheduler_.steps_of(victim); }

  /// One step, which may be a turn of a spin lock.
  void step_victim();

  /// The adversary begins `operation` and makes up to `steps` steps. True if that completed it.
  bool adversary_begins(const Operation& operation, std::uint64_t steps);

  /// The adversary begins `operation`, and stops just after its CAS number `count`. False if it
  /// completed the operation, or had to wait, before that.
  bool adversary_stops_after_cas(const Operation& operation, unsigned count);

  /// False if the adversary waits for the victim; it then owes an operation, and begins no other.
  bool adversary_completes(const Operation& operation);

  /// The adversary goes on until it is idle, or waits for the victim. True if it is idle.
  bool settle_adversary();

  /// Lets both run freely, and returns the victim's steps.
  std::uint64_t finish();

 private:
  static constexpr ThreadId victim = 0;
  static constexpr ThreadId adversary = 1;

  bool is_at_cas(ThreadId thread) const;
  void advance(ThreadId thread, std::uint64_t steps);

  OpKind kind_;
  std::unique_ptr<AnyGraph> graph_;
  std::unique_ptr<AnyHandle> victim_handle_;
  std::unique_ptr<AnyHandle> adversary_handle_;
  Operation victim_operation_;
  std::optional<Operation> order_;   // What the adversary is doing.
  Result last_result_ = Result::no;  // Of the operation that returned last.
  Transcript* transcript_;
  Scheduler scheduler_;
};

}  // namespace graphbench
