#include "harness/check/adversarial_run.hpp"

#include <stdexcept>

#include "harness/check/history.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t endless = 100'000'000;

}  // namespace

AdversarialRun::AdversarialRun(GraphFactory make, OpKind kind, unsigned max_fail,
                               Transcript* transcript)
    : kind_(kind),
      graph_(make({.max_threads = 2, .max_fail = max_fail, .hash_seed = 1})),
      victim_handle_(graph_->attach()),
      adversary_handle_(graph_->attach()),
      transcript_(transcript) {
  if (is_edge_op(kind)) {
    adversary_handle_->apply({OpKind::add_vertex, vertex_at(victim_place)});
    for (const std::uint64_t place :
         {first_place, victim_place - 1, victim_place, victim_place + 1, last_place}) {
      adversary_handle_->apply({OpKind::add_vertex, key_at(place)});
    }
  }
  adversary_handle_->apply(adding(first_place));
  adversary_handle_->apply(adding(last_place));
  victim_operation_ = adding(victim_place);
  if (victim_operation_.kind != kind) adversary_handle_->apply(victim_operation_);
  victim_operation_.kind = kind;

  scheduler_.spawn([this] { last_result_ = victim_handle_->apply(victim_operation_); });
  scheduler_.spawn([this] {
    for (;; order_.reset()) {
      while (!order_) Scheduler::wait();
      last_result_ = adversary_handle_->apply(*order_);
    }
  });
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
  const Operation operation = is_victim || !order_ ? victim_operation_ : *order_;
  const std::uint64_t steps_before = scheduler_.steps_of(thread);
  scheduler_.run(thread, steps);
  if (!scheduler_.fault().empty()) throw std::runtime_error(scheduler_.fault());
  if (transcript_ == nullptr) return;

  const bool has_returned = is_victim ? is_over() : !order_;
  transcript_->add({.thread = is_victim ? "victim" : "adversary",
                    .operation = to_text(operation),
                    .steps = scheduler_.steps_of(thread) - steps_before,
                    .result = std::string(has_returned ? name_of(last_result_) : ""),
                    .is_at_cas = !has_returned && is_at_cas(thread)});
}

void AdversarialRun::step_victim() { advance(victim, 1); }

bool AdversarialRun::adversary_begins(const Operation& operation, std::uint64_t steps) {
  order_ = operation;
  advance(adversary, steps);
  return !order_;
}

bool AdversarialRun::adversary_stops_after_cas(const Operation& operation, unsigned count) {
  adversary_begins(operation, 0);
  // A thread that waits has no next step.
  while (count > 0 && scheduler_.next_step(adversary).address != nullptr) {
    if (is_at_cas(adversary)) --count;
    advance(adversary, 1);
  }
  return count == 0 && order_;
}

bool AdversarialRun::adversary_completes(const Operation& operation) {
  return settle_adversary() && adversary_begins(operation, endless);
}

bool AdversarialRun::settle_adversary() {
  if (order_) advance(adversary, endless);
  return !order_;
}

std::uint64_t AdversarialRun::finish() {
  transcript_ = nullptr;
  while (!is_over()) {
    settle_adversary();
    if (scheduler_.is_waiting(victim) || victim_steps() >= endless) {
      throw std::runtime_error("an operation does not end, though nothing is in its way");
    }
    advance(victim, endless);
  }
  return victim_steps();
}

}  // namespace graphbench
