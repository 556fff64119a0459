#include "tests/simulate/gate.hpp"

#include <iostream>

#include <gmock/gmock.h>

#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/registry.hpp"

namespace graphbench {
namespace {

using testing::HasSubstr;

TEST(Gate, NoGraphScalesWellBelowItsRecord) {
  for (const GateCase& test : gate_cases()) EXPECT_EQ(gate_failure(test), "");
}

/// wf-hash with a statistic added: thread i counts its operations in word `i * spacing`.
template <std::size_t spacing>
class Counting final : public AnyGraph {
  using Counter = ScheduledSync::Atomic<std::uint64_t>;

  struct Handle final : AnyHandle {
    Handle(std::unique_ptr<AnyHandle> handle, Counter& counter)
        : inner(std::move(handle)), count(counter) {}

    Result apply(const Operation& operation) override {
      count.fetch_add(1);
      return inner->apply(operation);
    }
    std::vector<Key> vertices() override { return inner->vertices(); }
    std::vector<Key> neighbors(Key key) override { return inner->neighbors(key); }
    wfgraph::Counters counters() const override { return inner->counters(); }
    void work(WorkerContext& context) override { inner->work(context); }

    std::unique_ptr<AnyHandle> inner;
    Counter& count;
  };

 public:
  static GateCase gate_case() {
    GateCase test{*find_implementation("wf-hash"), "lookup"};
    test.implementation.make_simulated = [](const wfgraph::Options& options) {
      return std::unique_ptr<AnyGraph>(new Counting(options));
    };
    return test;
  }

  std::unique_ptr<AnyHandle> attach() override {
    return std::make_unique<Handle>(inner_->attach(), counts_[attached_++ % threads_ * spacing]);
  }
  void audit() override { inner_->audit(); }
  std::size_t reserved_bytes() const override { return inner_->reserved_bytes(); }
  void preload(std::span<const Key> keys) override { inner_->preload(keys); }
  Key key_at(std::uint64_t place, std::optional<Key> source) const override {
    return inner_->key_at(place, source);
  }

 private:
  explicit Counting(const wfgraph::Options& options)
      : inner_(find_implementation("wf-hash")->make_simulated(options)),
        threads_(options.max_threads),
        counts_(threads_ * spacing + 1) {}

  std::unique_ptr<AnyGraph> inner_;
  std::size_t threads_;
  std::size_t attached_ = 0;
  std::vector<Counter> counts_;
};

void expect_caught(const GateCase& planted) {
  const std::string failure = gate_failure(planted);
  std::cout << failure << '\n';
  EXPECT_THAT(failure, HasSubstr("fell from"));
}

TEST(Gate, CatchesASharedCounter) { expect_caught(Counting<0>::gate_case()); }

TEST(Gate, CatchesFalseSharing) { expect_caught(Counting<1>::gate_case()); }

TEST(Gate, PassesTheSameCountersOnLinesOfTheirOwn) {
  EXPECT_EQ(gate_failure(Counting<16>::gate_case()), "");
}

TEST(Gate, FailsACaseThatHasNoRecord) {
  EXPECT_THAT(gate_failure({*find_implementation("nb"), "update", 7}), HasSubstr("no recorded"));
}

}  // namespace
}  // namespace graphbench
