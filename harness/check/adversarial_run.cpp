#include "harness/check/adversarial_run.hpp"

#include <stdexcept>

namespace graphbench {
namespace {

constexpr std::uint64_t endless = 100'000'000;

}  // namespace

AdversarialRun::AdversarialRun(GraphFactory make, OpKind kind, unsigned max_fail)
    : kind_(kind),
      graph_(make({.max_threads = 2, .max_fail = max_fail, .hash_seed = 1})),
      victim_handle_(graph_->attach()),
      adversary_handle_(graph_->attach()) {
  if (is_edge_op(kind)) {
    adversary_handle_->apply({OpKind::add_vertex, vertex_at(victim_place)});
    for (const std::uint64_t place :
         {first_place, victim_place - 1, victim_place, victim_place + 1, last_place}) {
      adversary_handle_->apply({OpKind::add_vertex, key_at(place)});
    }
  }
  adversary_handle_->apply(adding(first_place));
  adversary_handle_->apply(adding(last_place));
  Operation operation = adding(victim_place);
  if (operation.kind != kind) adversary_handle_->apply(operation);
  operation.kind = kind;

  scheduler_.spawn([this, operation] { victim_handle_->apply(operation); });
  scheduler_.spawn([this] {
    for (;; order_.reset()) {
      while (!order_) Scheduler::wait();
      adversary_handle_->apply(*order_);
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

bool AdversarialRun::is_victim_at_cas() const {
  return scheduler_.next_step(victim).access == Access::read_modify_write;
}

void AdversarialRun::advance(ThreadId thread, std::uint64_t steps) {
  scheduler_.run(thread, steps);
  if (!scheduler_.fault().empty()) throw std::runtime_error(scheduler_.fault());
}

void AdversarialRun::step_victim() { advance(victim, 1); }

bool AdversarialRun::adversary_begins(const Operation& operation, std::uint64_t steps) {
  order_ = operation;
  advance(adversary, steps);
  return !order_;
}

bool AdversarialRun::adversary_completes(const Operation& operation) {
  return settle_adversary() && adversary_begins(operation, endless);
}

bool AdversarialRun::settle_adversary() {
  if (order_) advance(adversary, endless);
  return !order_;
}

std::uint64_t AdversarialRun::finish() {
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
