#include "harness/check/progress/access_counts.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_map>

#include <wfgraph/sync.hpp>

#include "harness/check/scheduler/scheduler.hpp"
#include "workloads/operation_stream.hpp"

namespace graphbench {
namespace {

constexpr unsigned counted_threads = 2;
constexpr unsigned warm_up_batches = 256;
constexpr unsigned counted_batches = 512;

struct Line {
  unsigned writers = 0;  // A bit for each thread.
  std::array<double, op_kind_count> writes{};
};

class AccessLog {
 public:
  void perform(AnyHandle& handle, unsigned thread, const Operation& operation) {
    const std::size_t kind = index_of(operation.kind);
    ++operations_[kind];
    scheduler_.reset();
    const ThreadId fiber = scheduler_.spawn([&] { handle.apply(operation); });
    for (; scheduler_.can_run(fiber) && scheduler_.fault().empty(); scheduler_.run(fiber)) {
      const auto [access, address, site] = scheduler_.next_step(fiber);
      AccessCounts::Kind& totals = totals_.kinds[kind];
      if (access == Access::read) {
        ++totals.reads;
        continue;
      }
      ++(access == Access::write ? totals.writes : totals.rmws);
      Line& line = lines_[reinterpret_cast<std::uintptr_t>(address) / wfgraph::detail::cache_line];
      line.writers |= 1U << thread;
      ++line.writes[kind];
    }
  }

  AccessCounts means() const {
    AccessCounts counts = totals_;
    for (const auto& [address, line] : lines_) {
      if (std::has_single_bit(line.writers)) continue;
      for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
        counts.kinds[kind].foreign_writes += line.writes[kind];
      }
      counts.busiest_line_writes =
          std::max(counts.busiest_line_writes, sum(line.writes) / sum(operations_));
    }
    for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
      auto& [reads, writes, rmws, foreign_writes] = counts.kinds[kind];
      for (double* total : {&reads, &writes, &rmws, &foreign_writes}) *total /= operations_[kind];
    }
    return counts;
  }

 private:
  static double sum(const std::array<double, op_kind_count>& counts) {
    return std::accumulate(counts.begin(), counts.end(), 0.0);
  }

  Scheduler scheduler_;
  AccessCounts totals_;
  std::array<double, op_kind_count> operations_{};
  std::unordered_map<std::uintptr_t, Line> lines_;
};

}  // namespace

AccessCounts count_accesses(GraphFactory make) {
  const KeySpace keys(KeyPolicy::uniform, {.vertices = 1000, .edges = {}}, 0, 1);
  // The limit that a thread would soon learn, by taking the slow path once or twice.
  const wfgraph::Tuning settled{.walk_limit = 2048};
  const auto graph = make({.max_threads = counted_threads, .hash_seed = 1, .tuning = settled});
  const std::array handles = {graph->attach(), graph->attach()};
  for (const Key key : keys.loading_order(1)) handles[0]->apply({OpKind::add_vertex, key});

  AccessLog log;
  OperationStream stream(keys, paper_mixes()[1], 1, 0, 1);
  unsigned thread = 0;
  for (unsigned batch = 0; batch < warm_up_batches + counted_batches; ++batch) {
    for (const Operation& operation : stream.next_batch()) {
      thread = (thread + 1) % counted_threads;
      if (batch < warm_up_batches) {
        handles[thread]->apply(operation);
      } else {
        log.perform(*handles[thread], thread, operation);
      }
    }
  }
  return log.means();
}

}  // namespace graphbench
