// Snapshots beside writers on real threads.
//
// Each writer follows a fixed script on keys of its own, and counts its steps. So its part of a
// snapshot must be the state after some step, and that step must lie within the call.
#include <atomic>
#include <latch>
#include <limits>
#include <optional>

#include "tests/core/snapshot/model.hpp"

namespace graphbench::snapshots {
namespace {

class ScriptedWriters {
 public:
  static constexpr Key count = 2;
  using Progress = std::array<Key, count>;  // The steps that each writer has finished.

  explicit ScriptedWriters(wfgraph::WfHash& graph) {
    for (Key writer = 0; writer < count; ++writer) {
      threads_.emplace_back([this, &graph, writer](const std::stop_token& stop) {
        auto g = graph.attach();
        for (Key step = 0; !stop.stop_requested(); ++step) {
          apply(g, script(writer, step));
          progress_[static_cast<std::size_t>(writer)] = step + 1;
          if (step % 64 == 63) std::this_thread::yield();  // The readers set the test's length.
        }
      });
    }
    threads_.emplace_back([this, &graph](const std::stop_token& stop) { witness(graph, stop); });
  }

  Progress progress() const { return {progress_[0], progress_[1]}; }

  /// For a snapshot that was taken between two readings of the progress.
  static void expect_one_instant(const Model& contents, Progress before, Progress after) {
    for (Key writer = 0; writer < count; ++writer) {
      Model part = contents;
      std::erase_if(part, [&](const auto& entry) { return entry.first % count != writer; });
      std::erase_if(part, [&](const auto& entry) { return entry.first < 0; });
      const Key newest = part.empty() ? -1 : part.rbegin()->first / count;
      const auto index = static_cast<std::size_t>(writer);
      const Key last = std::min(after[index] + 1, (newest + 1) * steps_per_round);
      Key steps = std::max(before[index], newest * steps_per_round);
      while (steps <= last && state_after(writer, steps) != part) ++steps;
      EXPECT_LE(steps, last) << "no step from " << before[index] << " to " << after[index] + 1
                             << " leaves " << testing::PrintToString(part);
      if (writer == 0 && !contents.empty() && contents.begin()->first < 0) {
        EXPECT_GE(newest, -1 - contents.begin()->first) << "a lookup saw what the snapshot lacks";
      }
    }
  }

 private:
  static constexpr Key steps_per_round = 4;
  static constexpr Key window = 12;

  // Each round adds a vertex and drops an old one.
  static Operation script(Key writer, Key step) {
    const Key round = step / steps_per_round;
    const auto key = [&](Key age) {
      return round < age ? std::numeric_limits<Key>::max() : (round - age) * count + writer;
    };
    const std::array<Operation, steps_per_round> operations = {
        {{OpKind::add_vertex, key(0)},
         {OpKind::add_edge, key(0), key(1)},
         {round % 2 == 0 ? OpKind::remove_edge : OpKind::add_edge, key(4), key(5 + round % 2)},
         {OpKind::remove_vertex, key(window)}}};
    return operations[static_cast<std::size_t>(step % steps_per_round)];
  }

  static Model state_after(Key writer, Key steps) {
    Model model;
    const Key first_round = std::max<Key>(steps / steps_per_round - window - 1, 0);
    for (Key step = first_round * steps_per_round; step < steps; ++step) {
      update(model, script(writer, step));
    }
    return model;
  }

  // Looks for the vertex that writer 0 is just adding, and if it is there adds the key -1 - round.
  // A snapshot with that key has to show the round too, though the writer may not have returned.
  void witness(wfgraph::WfHash& graph, const std::stop_token& stop) const {
    auto g = graph.attach();
    for (Key last = 0; !stop.stop_requested(); std::this_thread::yield()) {
      const Key round = progress_[0] / steps_per_round;
      if (!g.contains_vertex(round * count) || !g.add_vertex(-1 - round)) continue;
      if (last != 0) g.remove_vertex(last);
      last = -1 - round;
    }
  }

  std::array<std::atomic<Key>, count> progress_{};
  std::vector<std::jthread> threads_;
};

const std::array<wfgraph::Options, 3> tunings = {
    {{},
     {.max_fail = 0, .tuning = wfgraph::Tuning::eager()},
     {.max_fail = 1, .tuning = wfgraph::Tuning::eager()}}};

/// Returns once writer 0 has made another few steps.
void let_writers_run(const ScriptedWriters& writers) {
  const Key until = writers.progress()[0] + 8;
  while (writers.progress()[0] < until) std::this_thread::yield();
}

TEST(LibrarySnapshotThreads, EachShowsOneInstantOfItsCallAndNeverChanges) {
  for (const wfgraph::Options& options : tunings) {
    wfgraph::WfHash graph(options);
    {
      const ScriptedWriters writers(graph);
      in_parallel(4, [&](unsigned /*reader*/) {
        auto g = graph.attach();
        std::deque<std::pair<Snapshot, Model>> held;
        for (int round = 0; round < 30 * effort && !HasFailure(); ++round) {
          const auto before = writers.progress();
          const Snapshot snapshot = g.snapshot();
          const auto after = writers.progress();
          held.emplace_back(snapshot, contents_by_key(snapshot));
          ScriptedWriters::expect_one_instant(held.back().second, before, after);
          if (round % 8 == 0) let_writers_run(writers);
          if (held.size() < 4) continue;
          EXPECT_EQ(contents_by_key(held.front().first), held.front().second);
          held.pop_front();
        }
      });
    }
    graph.audit();
  }
}

// The readers race to fill the snapshot's caches, and the last of them to end releases it.
TEST(LibrarySnapshotThreads, ManyThreadsReadOneSnapshot) {
  constexpr unsigned readers = 6;
  for (const wfgraph::Options& options : tunings) {
    wfgraph::WfHash graph(options);
    const ScriptedWriters writers(graph);
    for (int round = 0; round < 4 * effort && !HasFailure(); ++round) {
      let_writers_run(writers);
      const auto before = writers.progress();
      std::vector<std::optional<Snapshot>> copies(readers, graph.attach().snapshot());
      const auto after = writers.progress();
      const Model contents = contents_by_key(*copies[0]);
      ScriptedWriters::expect_one_instant(contents, before, after);

      std::vector<Key> keys;
      for (const auto& [key, targets] : contents) keys.insert(keys.end(), {key, key + 8});
      std::latch start(readers);
      std::array<const wfgraph::Csr*, readers> csrs{};
      in_parallel(readers, [&](unsigned reader) {
        Random random(static_cast<std::uint64_t>(round), reader);
        start.arrive_and_wait();
        expect_same(*copies[reader], contents, keys, random);
        csrs[reader] = &copies[reader]->csr();
        copies[reader].reset();
      });
      EXPECT_THAT(csrs, testing::Each(csrs[0]));
    }
  }
}

}  // namespace
}  // namespace graphbench::snapshots
