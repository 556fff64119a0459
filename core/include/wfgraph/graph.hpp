#pragma once

#include <cstddef>

#include "detail/edge_value.hpp"
#include "handle.hpp"
#include "options.hpp"
#include "snapshot.hpp"
#include "types.hpp"
#include "valued_handle.hpp"
#include "variant.hpp"

namespace wfgraph {
namespace detail {

template <class Engine>
struct HandleOf {
  using Type = BasicHandle<Engine>;
};

template <class Engine>
  requires EdgeValue<typename Engine::Store::Value>
struct HandleOf<Engine> {
  using Type = ValuedHandle<Engine, typename Engine::Store::Value>;
};

}  // namespace detail

/// A linearizable directed graph. Threads use it through handles, which have the operations. It
/// must outlive them and its snapshots, or its destructor ends the program.
template <class Layout, Variant variant>
class Graph {
  using Engine = typename Layout::template Engine<variant>;

 public:
  using Handle = typename detail::HandleOf<Engine>::Type;

  Graph() : Graph(Options{}) {}
  explicit Graph(std::size_t max_threads) : Graph(Options{.max_threads = max_threads}) {}
  explicit Graph(const Options& options) : engine_(options) {}
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;
  ~Graph() { engine_.store.require_unused(); }

  /// Throws `std::length_error` if `max_threads` handles exist. May allocate. Wait-free, and so is
  /// destroying the handle.
  Handle attach() { return Handle(engine_); }

  /// The memory that the graph holds, whether in use or free. It falls as pages are given back.
  /// Wait-free.
  std::size_t reserved_bytes() const {
    return sizeof *this + engine_.store.shared.footprint.bytes();
  }

  /// Throws `std::logic_error` if an invariant is broken. Not concurrent: no operation may run.
  void audit() { engine_.audit(); }

 private:
  Engine engine_;
};

}  // namespace wfgraph
