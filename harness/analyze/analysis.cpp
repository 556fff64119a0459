#include "harness/analyze/analysis.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <future>
#include <numeric>
#include <thread>
#include <tuple>

#include <fmt/format.h>
#include <wfgraph/wfgraph.hpp>

#include "harness/analyze/algorithms.hpp"
#include "harness/analyze/trial.hpp"
#include "harness/analyze/writers.hpp"
#include "workloads/random.hpp"

namespace graphbench {
namespace {

// Among a hundred equals on its CPU, the reader would take a hundred times as long. So writers give
// way until it has about a third. Each step of `nice` takes a fifth off a thread's share.
int nice_for_writers(unsigned writers, std::size_t cpus) {
  const double steps = std::log(writers / (2.0 * static_cast<double>(cpus))) / std::log(1.25);
  return std::clamp(static_cast<int>(std::lround(steps)), 0, 19);
}

class Analysis {
 public:
  Analysis(const InitialGraph& initial, const AnalysisPlan& plan, const AnalysisHooks& hooks,
           AnalysisResults& results)
      : initial_(initial), plan_(plan), hooks_(hooks), results_(results) {}

  void run() {
    load();
    const ReferenceCsr csr = checked_csr("as loaded");
    // Live kernels can be checked only while nobody writes, whichever counts were asked for.
    const bool has_quiet_runs = std::ranges::count(plan_.writers, 0) != 0;
    for (unsigned run = 0; run < plan_.runs; ++run) {
      hooks_.before_run(0, run);
      for (const Kernel* kernel : plan_.kernels) {
        if (has_quiet_runs || is_live(*kernel)) time(*kernel, 0, run, initial_.vertices, &csr);
      }
    }
    for (const unsigned count : plan_.writers) {
      if (count != 0) run_beside_writers(count);
    }
  }

 private:
  static bool is_live(const Kernel& kernel) { return kernel.reads == Kernel::Reads::live_graph; }

  // In a random order: in the order of the sources, the tables would lie in memory just as a scan
  // reads them, as those of no graph in use do.
  void load() {
    Random random(plan_.seed);
    std::vector<std::uint32_t> vertices(initial_.vertices);
    std::iota(vertices.begin(), vertices.end(), 0);
    random.shuffle(vertices);
    random.shuffle(shuffled_edges_);
    const Stopwatch loading;
    for (const std::uint32_t vertex : vertices) reader_.add_vertex(vertex);
    std::vector<std::future<void>> loaders;
    for (unsigned thread = 1; thread < threads_; ++thread) {
      loaders.push_back(std::async(std::launch::async, [this, thread] {
        hooks_.pin_thread(thread);
        auto handle = graph_.attach();
        load_edges(handle, thread);
      }));
    }
    load_edges(reader_, 0);
    for (std::future<void>& loader : loaders) loader.get();
    results_.load_seconds = loading.seconds();
    results_.reserved_bytes = graph_.reserved_bytes();
  }

  void load_edges(wfgraph::WfHash::Handle& handle, unsigned thread) const {
    for (std::size_t next = thread; next < shuffled_edges_.size(); next += threads_) {
      if (next % 65'536 < threads_) hooks_.on_progress();
      handle.add_edge(shuffled_edges_[next].source, shuffled_edges_[next].target);
    }
  }

  ReferenceCsr checked_csr(std::string_view when) {
    ReferenceCsr csr(reader_.snapshot(), initial_.vertices);
    if (csr.equals(initial_)) return csr;
    throw WrongAnswer(fmt::format("the graph {} is not the input: it has {} vertices and {} edges",
                                  when, csr.size(), csr.edge_count()));
  }

  void run_beside_writers(unsigned count) {
    const int steps = nice_for_writers(count, plan_.cpus);
    Writers writers(graph_, initial_.vertices, shuffled_edges_, count, [&](unsigned thread) {
      hooks_.pin_thread(thread);
      std::ignore = nice(steps);  // On Linux, of this thread alone.
    });
    for (unsigned run = 0; run < plan_.runs; ++run) {
      hooks_.before_run(count, run);
      const WriterRun rates = time_writers(writers);
      if (run == 0) results_.writers.push_back({count, count >= plan_.cpus, steps, {}});
      results_.writers.back().runs.push_back(rates);
      for (const Kernel* kernel : plan_.kernels) {
        if (!is_live(*kernel)) time(*kernel, count, run, writers.key_limit(), nullptr);
      }
    }
    writers.finish();
    checked_csr("that the writers left");
  }

  void time(const Kernel& kernel, unsigned writers, unsigned run, Index key_limit,
            const ReferenceCsr* csr) {
    hooks_.on_progress();
    const KernelRun timed =
        Trial::run(kernel, {reader_, initial_, key_limit, csr, plan_.seed + run});
    if (run == 0) results_.kernels.push_back({&kernel, writers, {}});
    std::ranges::find_if(results_.kernels, [&](const KernelResult& result) {
      return result.kernel == &kernel && result.writers == writers;
    })->runs.push_back(timed);
  }

  WriterRun time_writers(const Writers& writers) {
    const auto updates_per_second = [&](auto meanwhile) {
      const Stopwatch stopwatch;
      const std::uint64_t before = writers.updates();
      meanwhile(stopwatch);
      return static_cast<double>(writers.updates() - before) / stopwatch.seconds();
    };
    WriterRun run;
    run.updates_per_second_alone = updates_per_second([&](const Stopwatch& stopwatch) {
      while (stopwatch.seconds() < plan_.duration) {
        const double left = plan_.duration - stopwatch.seconds();
        hooks_.on_progress();
        std::this_thread::sleep_for(std::chrono::duration<double>(std::min(left, 0.2)));
      }
    });
    run.updates_per_second_beside = updates_per_second([&](const Stopwatch& stopwatch) {
      std::uint64_t edges = 0;
      do {
        hooks_.on_progress();
        const EdgeSum seen = scan(reader_.snapshot().dense());
        keep(seen);
        edges += seen.edges;
        ++run.scans;
      } while (stopwatch.seconds() < plan_.duration);
      run.scanned_edges_per_second = static_cast<double>(edges) / stopwatch.seconds();
    });
    return run;
  }

  const InitialGraph& initial_;
  const AnalysisPlan& plan_;
  const AnalysisHooks& hooks_;
  AnalysisResults& results_;
  std::vector<Arc> shuffled_edges_ = initial_.edges;
  unsigned threads_ = std::ranges::max(plan_.writers) + 1;
  wfgraph::WfHash graph_{threads_};
  wfgraph::WfHash::Handle reader_ = graph_.attach();
};

}  // namespace

void analyze(const InitialGraph& initial, const AnalysisPlan& plan, const AnalysisHooks& hooks,
             AnalysisResults& results) {
  hooks.pin_thread(0);  // Before the graph's pages are touched.
  Analysis(initial, plan, hooks, results).run();
}

}  // namespace graphbench
