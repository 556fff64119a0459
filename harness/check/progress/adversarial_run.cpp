#include "harness/check/progress/adversarial_run.hpp"

#include <stdexcept>
#include <tuple>
#include <utility>

#include "harness/check/linearizability/performing.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t endless = 100'000'000;

thread_local std::vector<std::unique_ptr<Scheduler>> idle_schedulers;

wfgraph::Options options_for(const Setting& setting) {
  wfgraph::Options options{.max_threads = 2, .max_fail = setting.max_fail, .hash_seed = 1};
  if (setting.frees_eagerly) options.tuning = {.bag_size = 1, .chore_period = 1};
  return options;
}

}  // namespace

Setting setting_for(GraphFactory make, Victim victim, unsigned max_fail) {
  Setting setting{make, OpKind::add_edge, max_fail};
  if (const OpKind* kind = std::get_if<OpKind>(&victim)) setting.kind = *kind;
  if (const Verb* verb = std::get_if<Verb>(&victim)) setting.victim_verb = *verb;
  if (const ValueOp* op = std::get_if<ValueOp>(&victim)) {
    setting.kind = kind_of(*op);
    setting.value_op = *op;
  }
  return setting;
}

Scheduler* AdversarialRun::borrow_scheduler() {
  if (idle_schedulers.empty()) return new Scheduler;
  Scheduler* scheduler = idle_schedulers.back().release();
  idle_schedulers.pop_back();
  return scheduler;
}

void AdversarialRun::ReturnScheduler::operator()(Scheduler* scheduler) const {
  scheduler->reset();
  idle_schedulers.emplace_back(scheduler);
}

AdversarialRun::AdversarialRun(const Setting& setting)
    : kind_(setting.kind),
      graph_(setting.make(options_for(setting))),
      victim_handle_(graph_->attach()),
      adversary_handle_(graph_->attach()),
      transcript_(setting.transcript) {
  if (is_edge_op(kind_)) {
    // Helpers go through the slots in order, so the victim must not always have the first.
    std::swap(victim_handle_, adversary_handle_);
    adversary_handle_->apply({OpKind::add_vertex, vertex_at(victim_place)});
    for (const std::uint64_t place :
         {first_place, victim_place - 1, victim_place, victim_place + 1, last_place}) {
      adversary_handle_->apply({OpKind::add_vertex, key_at(place)});
    }
  }
  adversary_handle_->apply(adding(first_place));
  adversary_handle_->apply(adding(last_place));
  Operation operation = adding(victim_place);
  if (operation.kind != kind_) adversary_handle_->apply(operation);
  operation.kind = kind_;
  victim_action_ = {
      .operation = operation, .verb = setting.victim_verb, .use = {setting.value_op, 0, 1}};
  if (setting.victim_verb == Verb::release) {  // Of a snapshot that has something to free.
    victim_snapshots_.push_back(victim_handle_->snapshot());
    adversary_handle_->apply(removing(first_place));
    adversary_handle_->apply(adding(first_place));
  }
  if (setting.is_maintenance_due) make_maintenance_due();

  scheduler_.spawn([this] { perform(victim_action_, *victim_handle_, victim_snapshots_); });
  scheduler_.spawn([this] {
    for (;; order_.reset()) {
      while (!order_) Scheduler::wait();
      perform(*order_, *adversary_handle_, adversary_snapshots_);
    }
  });
}

// The library's graphs refuse to be destroyed before their snapshots, so one that is half taken or
// half released is seen to its end. After a fault that cannot be done, and the graph is abandoned.
AdversarialRun::~AdversarialRun() {
  if (!graph_->is_from_library()) return;
  const auto adversary_has_one = [&] { return order_ && order_->verb != Verb::operate; };
  const auto victim_has_one = [&] { return !is_over() && victim_action_.verb != Verb::operate; };
  if (adversary_has_one()) scheduler_.run(adversary, endless);
  if (victim_has_one()) scheduler_.run(victim, endless);
  if (adversary_has_one() || victim_has_one()) std::ignore = graph_.release();
}

// Several rounds' worth of updates, less one, so that there is garbage to deal with too.
void AdversarialRun::make_maintenance_due() {
  for (unsigned update = 1; update < 8 * wfgraph::Tuning{}.chore_period; ++update) {
    const Key key = vertex_at(last_place + (update + 1) / 2);
    victim_handle_->apply({update % 2 == 1 ? OpKind::add_vertex : OpKind::remove_vertex, key});
  }
}

void AdversarialRun::perform(const Action& action, AnyHandle& handle, Snapshots& held) {
  if (action.verb == Verb::operate) {
    last_result_ = name_of(reply_to(action, handle).result);
  } else if (action.verb == Verb::hold) {
    held.push_back(handle.snapshot());
    last_result_ = "a snapshot";
  } else {
    held.front().reset();
    held.erase(held.begin());
    last_result_ = "nothing";
  }
}

// An edge's source has a key of its own, so that no edge of the run is a self-loop.
Key AdversarialRun::key_at(std::uint64_t place) const {
  if (!is_edge_op(kind_)) return vertex_at(place);
  return graph_->key_at(victim_place + place, vertex_at(victim_place));
}

Operation AdversarialRun::adding(std::uint64_t place) const {
  if (!is_edge_op(kind_)) return {OpKind::add_vertex, key_at(place)};
  return {OpKind::add_edge, vertex_at(victim_place), key_at(place)};
}

Operation AdversarialRun::removing(std::uint64_t place) const {
  Operation operation = adding(place);
  operation.kind = is_edge_op(kind_) ? OpKind::remove_edge : OpKind::remove_vertex;
  return operation;
}

bool AdversarialRun::is_at_cas(ThreadId thread) const {
  return scheduler_.next_step(thread).access == Access::read_modify_write;
}

void AdversarialRun::advance(ThreadId thread, std::uint64_t steps) {
  const bool is_victim = thread == victim;
  const Action action = is_victim || !order_ ? victim_action_ : *order_;
  const std::uint64_t steps_before = scheduler_.steps_of(thread);
  scheduler_.run(thread, steps);
  if (!scheduler_.fault().empty()) throw std::runtime_error(scheduler_.fault());
  if (transcript_ == nullptr) return;

  const bool has_returned = is_victim ? is_over() : !order_;
  transcript_->add({.thread = is_victim ? "victim" : "adversary",
                    .operation = to_text(action),
                    .steps = scheduler_.steps_of(thread) - steps_before,
                    .result = std::string(has_returned ? last_result_ : ""),
                    .is_at_cas = !has_returned && is_at_cas(thread)});
}

void AdversarialRun::step_victim() { advance(victim, 1); }

bool AdversarialRun::adversary_begins(const Action& action, std::uint64_t steps) {
  order_ = action;
  advance(adversary, steps);
  return !order_;
}

bool AdversarialRun::step_adversary() {
  advance(adversary, 1);
  return !order_ || scheduler_.is_waiting(adversary);
}

bool AdversarialRun::adversary_stops_after_cas(const Operation& operation, unsigned count) {
  adversary_begins({operation}, 0);
  // A thread that waits has no next step.
  while (count > 0 && scheduler_.next_step(adversary).address != nullptr) {
    if (is_at_cas(adversary)) --count;
    advance(adversary, 1);
  }
  return count == 0 && order_;
}

bool AdversarialRun::adversary_completes(const Operation& operation, const ValueUse& use) {
  return settle_adversary() && adversary_begins({.operation = operation, .use = use}, endless);
}

bool AdversarialRun::settle_adversary() {
  if (order_) advance(adversary, endless);
  return !order_;
}

Cost AdversarialRun::finish() {
  const bool could_rise = !is_over();
  transcript_ = nullptr;
  while (!is_over()) {
    settle_adversary();
    if (scheduler_.is_waiting(victim) || victim_steps() >= endless) {
      throw std::runtime_error("an operation does not end, though nothing is in its way");
    }
    advance(victim, endless);
  }
  // So that a fault in the rest of a snapshot's taking or release is reported.
  if (order_ && order_->verb != Verb::operate) settle_adversary();
  return {victim_steps(), could_rise};
}

}  // namespace graphbench
