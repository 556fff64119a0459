// Runs the library itself under Relacy's model of C++ memory orders. A node's plain fields are
// checked for data races, which covers both its publication and its reuse.
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <wfgraph/wfgraph.hpp>

// Last, since it defines macros over `new`, `delete` and the names of the memory orders.
#include <relacy/relacy.hpp>
#undef new
#undef delete

namespace {

// Relacy replaces the global `new` and `delete` with inline functions, which a compiler need not
// emit. The standard library's sized `delete` would then pass Relacy's blocks to `free`.
[[gnu::used]] void* (*const emitted_new[])(std::size_t) = {&operator new, &operator new[] };
[[gnu::used]] void (*const emitted_delete[])(void*) = {&operator delete, &operator delete[] };

using Word = std::uint64_t;

// Relacy's variables are large, and must be destroyed. The library's are one word, may be made by
// zeroing memory, and are never destroyed. So each is a pointer to a cell made on first use.
struct Cell {
  rl::generic_atomic<Word, true> atomic;
  rl::var<Word> plain;
  Cell* older;
  bool is_reused = false;  // An atomic that is also checked as a plain field is, against its reuse.
};

Cell* newest_cell = nullptr;

template <class T>
class InCell {
 protected:
  static Word encode(T value) {
    Word word = 0;
    std::memcpy(&word, &value, sizeof value);  // NOLINT(bugprone-sizeof-expression)
    return word;
  }

  static T decode(Word word) {
    T value{};
    std::memcpy(static_cast<void*>(&value), &word,
                sizeof value);  // NOLINT(bugprone-sizeof-expression)
    return value;
  }

  Cell& cell() const {
    if (cell_ == nullptr) cell_ = newest_cell = new Cell{{}, {}, newest_cell};
    return *cell_;
  }

 private:
  mutable Cell* cell_ = nullptr;
};

/// Orders to weaken on purpose, to show that the model notices.
enum class Fault : std::uint8_t { none, relaxed_release, relaxed_cas, relaxed_pair };

template <Fault fault>
struct RelacySync {
  static void poison(void* /*node*/, std::size_t /*bytes*/) {}

  static void fence() { rl::atomic_thread_fence(rl::mo_seq_cst, RL_INFO); }

  // Readers of WfHash touch only atomics. So handing out an anchor counts as a plain write of its
  // words, and each access as a plain read, which must not race with the anchor's next life.
  static void revive(void* node, std::size_t bytes) {
    if (bytes != wfgraph::detail::Anchor<wfgraph::NativeSync>::format.poisoned_bytes) return;
    for (auto& word : std::span(static_cast<Atomic<Word>*>(node), bytes / sizeof(Word)))
      word.reuse();
  }

  template <class T>
  struct Plain : InCell<T> {
    Plain& operator=(T value) {
      this->cell().plain(RL_INFO) = this->encode(value);
      this->cell().atomic.store(this->encode(value), rl::mo_relaxed, RL_INFO);  // For peeks.
      return *this;
    }
    operator T() const { return this->decode(this->cell().plain(RL_INFO).load()); }
    T peek() const { return this->decode(this->cell().atomic.load(rl::mo_relaxed, RL_INFO)); }
  };

  template <class T>
  class Atomic : InCell<T> {
    using Order = std::memory_order;

   public:
    Atomic() = default;
    explicit Atomic(T value) {
      if (this->encode(value) != 0) store(value, Order::relaxed);
    }

    T load(Order order = Order::seq_cst) const {
      return this->decode(word().load(model(order), RL_INFO));
    }

    T peek() const { return load(); }

    void store(T value, Order order = Order::seq_cst) {
      if (fault == Fault::relaxed_release && order == Order::release) order = Order::relaxed;
      word().store(this->encode(value), model(order), RL_INFO);
    }

    bool compare_exchange_strong(T& expected, T desired) {
      constexpr auto order = fault == Fault::relaxed_cas ? rl::mo_relaxed : rl::mo_seq_cst;
      Word found = this->encode(expected);
      const bool has_swapped = word().compare_exchange(rl::bool_t<false>(), found,
                                                       this->encode(desired), order, RL_INFO);
      expected = this->decode(found);
      return has_swapped;
    }

    T exchange(T value, Order order) { return modify<rl::rmw_type_swap>(value, order); }
    T fetch_add(T operand) { return modify<rl::rmw_type_add>(operand); }
    T fetch_or(T operand, Order order = Order::seq_cst) {
      return modify<rl::rmw_type_or>(operand, order);
    }
    T fetch_and(T operand) { return modify<rl::rmw_type_and>(operand); }

    void reuse() {
      this->cell().plain(RL_INFO) = 0;
      this->cell().is_reused = true;
    }

   private:
    static rl::memory_order model(Order order) {
      switch (order) {
        case Order::relaxed: return rl::mo_relaxed;
        case Order::acquire: return rl::mo_acquire;
        case Order::release: return rl::mo_release;
        default: return rl::mo_seq_cst;
      }
    }

    template <rl::rmw_type_e type>
    T modify(T operand, Order order = Order::seq_cst) {
      return this->decode(
          word().rmw(rl::rmw_type_t<type>(), this->encode(operand), model(order), RL_INFO));
    }

    auto& word() const {
      if (this->cell().is_reused) this->cell().plain(RL_INFO).load();
      return this->cell().atomic;
    }
  };

  // Relacy has no wide CAS. This is a read-modify-write of each word, with no switch between them.
  static bool compare_exchange_pair(Atomic<Word>* pair, std::array<Word, 2>& expected,
                                    std::array<Word, 2> desired) {
    const std::array<Word, 2> wanted = expected;
    rl::ctx().sched();
    const rl::preemption_disabler one_step(rl::ctx());
    constexpr auto order =
        fault == Fault::relaxed_pair ? std::memory_order::relaxed : std::memory_order::seq_cst;
    expected = {pair[0].fetch_or(0, order), pair[1].fetch_or(0, order)};
    if (expected != wanted) return false;
    for (const std::size_t word : {1U, 0U}) pair[word].exchange(desired[word], order);
    return true;
  }
};

/// A graph with a handle for each of three threads.
template <class Test, class Graph>
struct OnAGraph : rl::test_suite<Test, 3> {
  using Handle = typename Graph::Handle;

  void set_up() {
    newest_cell = nullptr;  // An iteration that fails does not get to `tear_down`.
    graph = std::make_unique<Graph>(wfgraph::Options{.max_threads = 3,
                                                     .max_fail = rl::rand(2),
                                                     .hash_seed = 1,
                                                     .tuning = wfgraph::Tuning::eager()});
    for (auto& handle : handles) handle = std::make_unique<Handle>(graph->attach());
  }

  void tear_down() {
    handles = {};
    graph.reset();
    while (newest_cell != nullptr) delete std::exchange(newest_cell, newest_cell->older);
  }

  Handle& handle_of(unsigned thread) { return *handles[thread]; }

  std::unique_ptr<Graph> graph;
  std::array<std::unique_ptr<Handle>, 3> handles;
};

// One thread adds and one removes, so nodes change hands through the depots. A third reads a little
// and falls idle, with only its unpinning to order its reads before the nodes' reuse.
template <class Graph>
struct Churn : OnAGraph<Churn<Graph>, Graph> {
  void before() {
    this->set_up();
    takes_snapshot = rl::rand(2) == 0;
    this->handle_of(0).add_vertex(0);
    this->handle_of(0).add_edge(0, 0);
  }

  void thread(unsigned index) {
    auto& g = this->handle_of(index);
    if (index == 2) {
      g.contains_edge(0, 0);
      g.for_each_neighbor(0, [](wfgraph::Key /*key*/) {});
      if constexpr (requires { g.snapshot(); }) {
        if (takes_snapshot) read_twice(g.snapshot());
      }
      return;
    }
    for (wfgraph::Key round = 0; round < 12; ++round) {
      const wfgraph::Key key = round % 2;
      if (index == 0) {
        added += g.add_vertex(key) ? 1 : 0;
        g.add_edge(key, 0);
        g.contains_edge(1 - key, 0);
      } else {
        removed += g.remove_vertex(key) ? 1 : 0;
        g.add_edge(1 - key, 1 - key);
        g.remove_edge(1 - key, 0);
      }
    }
  }

  static void read_twice(const auto& snapshot) {
    const auto read = [&] {
      return std::array{snapshot.contains_vertex(0), snapshot.contains_vertex(1),
                        snapshot.contains_edge(1, 0), snapshot.out_degree(0) != 0};
    };
    const auto first = read();
    RL_ASSERT(!first[2] || (first[0] && first[1]));
    RL_ASSERT(read() == first);
  }

  void after() {
    int present = 0;
    this->handle_of(0).for_each_vertex([&](wfgraph::Key /*key*/) { ++present; });
    RL_ASSERT(present == 1 + added - removed);
    this->tear_down();
  }

  bool takes_snapshot = false;
  int added = 0;
  int removed = 0;
};

// Two threads pass a value between them on one edge, and take it away and put it back. The value
// points to plain data, which the edge must publish. A third reads it in each way, and by in-edge.
template <class Graph>
struct Relay : OnAGraph<Relay<Graph>, Graph> {
  static constexpr unsigned rounds = 4;

  void before() {
    this->set_up();
    for (const wfgraph::Key key : {0, 1, 2}) this->handle_of(0).add_vertex(key);
  }

  void thread(unsigned index) {
    auto& g = this->handle_of(index);
    if (index == 2) return read(g);
    for (unsigned round = 0; round < rounds; ++round) {
      const unsigned own = index * rounds + round;
      notes[own](RL_INFO) = own;
      if (g.add_edge(0, 1, own) == wfgraph::EdgeResult::added) {
        ++balance[index];
      } else if (const auto found = g.edge_value(0, 1); found && round % 2 == 0) {
        g.replace_edge(0, 1, check(*found), own);
      } else if (found && g.remove_edge_if(0, 1, check(*found))) {
        --balance[index];
      }
      g.add_edge(2, index, own);  // These rebuild the tables, and leave orphans.
      if (round == 1) g.remove_vertex(2);
      g.add_vertex(2);
    }
  }

  unsigned check(unsigned value) {
    RL_ASSERT(notes.at(value)(RL_INFO) == value);
    return value;
  }

  void read(auto& g) {
    g.for_each_out_edge(0, [&](wfgraph::Key /*key*/, unsigned value) { check(value); });
    g.for_each_in_neighbor(1, [](wfgraph::Key key) { RL_ASSERT(key != 1); });
    const auto snapshot = g.snapshot();
    const auto value = snapshot.edge_value(0, 1);
    if (value) check(*value);
    bool is_in_edge = false;
    snapshot.for_each_in_neighbor(1, [&](wfgraph::Key key) { is_in_edge |= key == 0; });
    RL_ASSERT(is_in_edge == value.has_value() && snapshot.edge_value(0, 1) == value);
  }

  void after() {
    RL_ASSERT(this->handle_of(0).contains_edge(0, 1) == (balance[0] + balance[1] == 1));
    this->graph->audit();
    this->tear_down();
  }

  std::array<rl::var<unsigned>, 2 * std::size_t{rounds}> notes;
  std::array<int, 2> balance = {};
};

/// In a process of its own, since a weakened graph may follow a stale pointer. Empty if it crashed.
template <class Test>
std::optional<rl::test_result_e> simulate(const char* name) {
  const pid_t child = fork();
  if (child == 0) {
    std::ostream nowhere(nullptr);  // A stream that allocates would trip over Relacy's own heap.
    rl::test_params params;
    params.iteration_count = 10'000;
    params.execution_depth_limit = 1'000'000;
    params.output_stream = params.progress_stream = &nowhere;
    rl::simulate<Test>(params);
    _exit(params.test_result);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) != child) std::abort();
  std::optional<rl::test_result_e> result;
  if (WIFEXITED(status)) result = static_cast<rl::test_result_e>(WEXITSTATUS(status));
  std::cout << "  " << name << ": " << (result ? rl::test_result_str(*result) : "crash") << '\n';
  return result;
}

#ifdef FREES_EARLY  // tests/planted builds this over a copy of the headers with that fault.
template <template <class Sync> class Graph>
bool passes(const char* name) {
  return simulate<Churn<Graph<RelacySync<Fault::none>>>>(name) != rl::test_result_success;
}
#else
template <template <class Sync> class Graph>
bool passes(const char* name) {
  std::cout << name << '\n';
  const auto as_written = simulate<Churn<Graph<RelacySync<Fault::none>>>>("as written");
  const auto relaxed_cas =
      simulate<Churn<Graph<RelacySync<Fault::relaxed_cas>>>>("publishing with a relaxed CAS");
  const auto relaxed_unpin =
      simulate<Churn<Graph<RelacySync<Fault::relaxed_release>>>>("unpinning with a relaxed store");
  // A leaf's slots are atomic, so publishing it too soon goes wrong in other ways than a data race.
  return as_written == rl::test_result_success && relaxed_cas != rl::test_result_success &&
         relaxed_unpin == rl::test_result_data_race;
}

template <Fault fault>
using RelayOn =
    Relay<wfgraph::BasicWfHashOf<RelacySync<fault>, unsigned, wfgraph::Direction::both>>;

bool values_pass() {
  std::cout << "WfHashOf<unsigned, Direction::both>\n";
  return simulate<RelayOn<Fault::none>>("as written") == rl::test_result_success &&
         simulate<RelayOn<Fault::relaxed_pair>>("with a relaxed wide CAS") !=
             rl::test_result_success;
}
#endif

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): an exception should fail the test.
int main() {
  const bool lists_pass = passes<wfgraph::BasicOwfWh>("OwfWh");
  const bool tables_pass = passes<wfgraph::BasicWfHash>("WfHash");
#ifndef FREES_EARLY
  if (!values_pass()) return 1;
#endif
  return lists_pass && tables_pass ? 0 : 1;
}
