// One operation, the victim, against one other thread under the scheduler.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "harness/check/linearizability/action.hpp"
#include "harness/check/progress/progress.hpp"
#include "harness/check/progress/transcript.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

/// The default, and the slow path alone.
inline constexpr std::array max_fails = {wfgraph::Options{}.max_fail, 0U};

struct Setting {
  GraphFactory make = nullptr;
  OpKind kind = OpKind::add_vertex;
  unsigned max_fail = 0;
  Verb victim_verb = Verb::operate;  // Or `hold` or `release`; `kind` then only chooses the list.
  bool is_maintenance_due = false;   // If the victim updates, it also helps, sweeps and frees.
  bool frees_eagerly = false;        // Every update does, and so starts a new era.
  Transcript* transcript = nullptr;  // Is given every step up to `finish`.
  ValueOp value_op =
      ValueOp::none;  // Refines `kind`. It expects zero, which every edge starts with.
};

/// A victim that takes or releases a snapshot is set among updates of edges.
Setting setting_for(GraphFactory make, Victim victim, unsigned max_fail);

/// What interference has cost the victim.
struct Cost {
  std::uint64_t steps = 0;
  bool could_rise = false;  // The victim had not finished when the adversary was called off.

  void raise_to(Cost other) {
    *this = {std::max(steps, other.steps), could_rise || other.could_rise};
  }
};

/// The victim's operation has work to do: an addition's key is absent and any other's present.
/// Keys are named by their place in the list that the victim works on, and that list holds places
/// `first_place` and `last_place` besides. An edge to a place next to the victim's can be added.
class AdversarialRun {
 public:
  static constexpr std::uint64_t first_place = 1;
  static constexpr std::uint64_t victim_place = 1'000'000;
  static constexpr std::uint64_t last_place = victim_place + 2;

  explicit AdversarialRun(const Setting& setting);
  AdversarialRun(const AdversarialRun&) = delete;
  AdversarialRun& operator=(const AdversarialRun&) = delete;
  ~AdversarialRun();

  /// In the victim's list.
  Operation adding(std::uint64_t place) const;
  Operation removing(std::uint64_t place) const;

  /// In the list of vertices. For an edge operation, the source is at `victim_place`.
  Key vertex_at(std::uint64_t place) const { return graph_->key_at(place, std::nullopt); }

  /// The vertex that `adding(place)` adds, or leads an edge to.
  Key key_at(std::uint64_t place) const;

  /// A vertex that the victim does not remove: its source, if it has one.
  Key lasting_vertex() const { return vertex_at(is_edge_op(kind_) ? victim_place : last_place); }

  std::size_t reserved_bytes() const { return graph_->reserved_bytes(); }
  std::size_t snapshots_held() const { return adversary_snapshots_.size(); }

  bool is_over() const { return scheduler_.is_finished(victim); }
  bool is_victim_at_cas() const { return is_at_cas(victim); }
  Scheduler::Step victim_next_step() const { return scheduler_.next_step(victim); }
  bool is_victim_at_write() const { return victim_next_step().access != Access::read; }
  bool is_victim_waiting() const { return scheduler_.is_waiting(victim); }

  /// Whether the adversary has written, since `aim`, the word that the victim was then about to
  /// access.
  void aim() { scheduler_.watch(scheduler_.next_step(victim).address); }
  bool has_hit() const { return !scheduler_.is_watching(); }

  std::uint64_t victim_steps() const { return scheduler_.steps_of(victim); }

  /// One step, which may be a turn of a spin lock.
  void step_victim();

  /// The adversary begins `action` and makes up to `steps` steps. True if that completed it. It can
  /// operate, hold a snapshot and release one, and reads none.
  bool adversary_begins(const Action& action, std::uint64_t steps);

  /// One more step. True if the adversary is then idle, or waits for the victim.
  bool step_adversary();

  /// The adversary begins `operation`, and stops just after its CAS number `count`. False if it
  /// completed the operation, or had to wait, before that.
  bool adversary_stops_after_cas(const Operation& operation, unsigned count);

  /// False if the adversary waits for the victim; it then owes an operation, and begins no other.
  bool adversary_completes(const Operation& operation, const ValueUse& use = {});

  /// The adversary goes on until it is idle, or waits for the victim. True if it is idle.
  bool settle_adversary();

  /// Calls the adversary off, and lets both run freely.
  Cost finish();

 private:
  static constexpr ThreadId victim = 0;
  static constexpr ThreadId adversary = 1;

  using Snapshots = std::vector<std::unique_ptr<AnySnapshot>>;

  // Mapping its stacks takes longer than most runs do, so schedulers are used again.
  static Scheduler* borrow_scheduler();
  struct ReturnScheduler {
    void operator()(Scheduler* scheduler) const;
  };

  void perform(const Action& action, AnyHandle& handle, Snapshots& held);
  void make_maintenance_due();
  bool is_at_cas(ThreadId thread) const;
  void advance(ThreadId thread, std::uint64_t steps);

  OpKind kind_;
  std::unique_ptr<AnyGraph> graph_;
  std::unique_ptr<AnyHandle> victim_handle_;
  std::unique_ptr<AnyHandle> adversary_handle_;
  Snapshots victim_snapshots_;
  Snapshots adversary_snapshots_;
  Action victim_action_;
  std::optional<Action> order_;   // What the adversary is doing.
  std::string_view last_result_;  // Of the action that returned last.
  Transcript* transcript_;
  std::unique_ptr<Scheduler, ReturnScheduler> borrowed_{borrow_scheduler()};
  Scheduler& scheduler_ = *borrowed_;
};

}  // namespace graphbench
