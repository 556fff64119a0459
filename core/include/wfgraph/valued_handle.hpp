#pragma once

#include <optional>
#include <tuple>
#include <utility>

#include "detail/edge_value.hpp"
#include "detail/hash/engine.hpp"
#include "handle.hpp"
#include "types.hpp"

namespace wfgraph {

/// A handle of a graph whose edges have values. Values are compared by their bits.
template <class Engine, class Value>
class ValuedHandle : public BasicHandle<Engine> {
  using Base = BasicHandle<Engine>;
  using Op = detail::Op;

 public:
  explicit ValuedHandle(Engine& engine) : Base(engine) {}

  /// An edge that is there keeps its value. Wait-free, and linearized as without a value.
  EdgeResult add_edge(Key from, Key to, Value value = Value()) {
    const detail::Operands operands{.desired = detail::to_payload(value)};
    return Base::to_addition(Base::template run<Op::add_edge>(from, to, operands));
  }

  /// Wait-free. Linearized like `contains_edge`, or just after an update that it overlaps.
  std::optional<Value> edge_value(Key from, Key to) {
    const std::optional<detail::Word> payload = this->engine_->payload_of(*this->thread_, from, to);
    if (!payload) return std::nullopt;
    return detail::from_payload<Value>(*payload);
  }

  /// True if the edge was there with the value `expected`; it then has `desired`. Wait-free.
  /// Linearized like `add_edge`.
  bool replace_edge(Key from, Key to, Value expected, Value desired) {
    const detail::Operands operands{detail::to_payload(expected), detail::to_payload(desired)};
    return is_yes(Base::template run<Op::replace_edge>(from, to, operands));
  }

  /// The same, but the edge is then gone. Wait-free.
  bool remove_edge_if(Key from, Key to, Value expected) {
    const detail::Operands operands{.expected = detail::to_payload(expected)};
    return is_yes(Base::template run<Op::remove_edge_if>(from, to, operands));
  }

  /// As without values, for triples of from, to and value. A `std::pair` gets `Value()`.
  template <class Triples, class Out>
  Out add_edges(Triples&& triples, Out results) {
    return Base::template run_batch<Op::add_edge>(
        triples, std::move(results), Base::to_addition,
        [](const auto& edge) { return request_for(edge); });
  }

  /// Like `for_each_neighbor`, but calls `visit(target, value)`. The edge had that value at some
  /// instant of this call, and after any update that the visitor has made through this handle.
  /// Lock-free.
  template <class Visit>
  void for_each_out_edge(Key key, Visit&& visit) {
    ValuedHandle self(*this->engine_, *this->thread_);
    const auto visit_afresh = [&, before = self.thread_->updates](Key target, Value value) {
      const auto now = self.thread_->updates == before ? value : self.edge_value(key, target);
      return !now || detail::call_visitor(visit, target, *now) ? Control::proceed : Control::stop;
    };
    self.engine_->for_each_out_edge(*self.thread_, key, visit_afresh);
  }

 private:
  ValuedHandle(Engine& engine, typename Engine::Thread& thread) : Base(engine, thread) {}

  template <class Edge>
  static detail::EdgeRequest request_for(const Edge& edge) {
    // NOLINTNEXTLINE(modernize-type-traits): tuple_size_v is an error for a struct.
    if constexpr (requires { requires std::tuple_size<Edge>::value == 2; }) {
      const auto& [from, to] = edge;
      return request_for(std::tuple(from, to, Value()));
    } else {
      const auto& [from, to, value] = edge;
      return {static_cast<Key>(from), static_cast<Key>(to),
              detail::to_payload(static_cast<Value>(value)), detail::Outcome::undecided};
    }
  }
};

}  // namespace wfgraph
