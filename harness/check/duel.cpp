#include "harness/check/duel.hpp"

#include <stdexcept>

namespace graphbench {
namespace {

constexpr std::uint64_t endless = 100'000'000;

}  // namespace

Duel::Duel(GraphFactory make, OpKind kind, unsigned max_fail)
    : kind_(kind),
      graph_(make({.max_threads = 2, .max_fail = max_fail, .hash_seed = 1})),
      victim_handle_(graph_->attach()),
      rival_handle_(graph_->attach()) {
  if (is_edge_op(kind)) {
    rival_handle_->apply({OpKind::add_vertex, vertex_at(victim_place)});
    for (const std::uint64_t place :
         {first_place, victim_place - 1, victim_place, victim_place + 1, last_place}) {
      rival_handle_->apply({OpKind::add_vertex, key_at(place)});
    }
  }
  rival_handle_->apply(adding(first_place));
  rival_handle_->apply(adding(last_place));
  Operation operation = adding(victim_place);
  if (operation.kind != kind) rival_handle_->apply(operation);
  operation.kind = kind;

  scheduler_.spawn([this, operation] { victim_handle_->apply(operation); });
  scheduler_.spawn([this] {
    for (;; order_.reset()) {
      while (!order_) Scheduler::wait();
      rival_handle_->apply(*order_);
    }
  });
}

// An edge's source has a key of its own, so that no edge of the duel is a self-loop.
Key Duel::key_at(std::uint64_t place) const {
  if (!is_edge_op(kind_)) return vertex_at(place);
  return graph_->key_at(victim_place + place, vertex_at(victim_place));
}

Operation Duel::adding(std::uint64_t place) const {
  if (!is_edge_op(kind_)) return {OpKind::add_vertex, key_at(place)};
  return {OpKind::add_edge, vertex_at(victim_place), key_at(place)};
}

Operation Duel::removing(std::uint64_t place) const {
  Operation operation = adding(place);
  operation.kind = is_edge_op(kind_) ? OpKind::remove_edge : OpKind::remove_vertex;
  return operation;
}

bool Duel::is_victim_at_cas() const {
  return scheduler_.next_step(victim).access == Access::read_modify_write;
}

void Duel::run(ThreadId thread, std::uint64_t steps) {
  scheduler_.run(thread, steps);
  if (!scheduler_.fault().empty()) throw std::runtime_error(scheduler_.fault());
}

void Duel::step_victim() { run(victim, 1); }

bool Duel::rival_begins(const Operation& operation, std::uint64_t steps) {
  order_ = operation;
  run(rival, steps);
  return !order_;
}

bool Duel::rival_completes(const Operation& operation) {
  return settle_rival() && rival_begins(operation, endless);
}

bool Duel::settle_rival() {
  if (order_) run(rival, endless);
  return !order_;
}

std::uint64_t Duel::finish() {
  while (!is_over()) {
    settle_rival();
    if (scheduler_.is_waiting(victim) || victim_steps() >= endless) {
      throw std::runtime_error("an operation does not end, though nothing is in its way");
    }
    run(victim, endless);
  }
  return victim_steps();
}

}  // namespace graphbench
