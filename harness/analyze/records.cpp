#include "harness/analyze/records.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include <fmt/format.h>

#include "harness/results/conversions.hpp"
#include "harness/run/statistics.hpp"

namespace graphbench {

using Figure = std::optional<double>;

struct KernelMedians {
  Figure seconds, seconds_in_all, csr_seconds, edges_per_second, times_csr, times_csr_in_all;

  GRAPHBENCH_FIELDS(seconds, seconds_in_all, csr_seconds, edges_per_second, times_csr,
                    times_csr_in_all)
};

namespace {

/// The median of `figure`, or of `figure` over `base`, in the runs that have it.
template <class Runs>
Figure median_of(const Runs& runs, auto figure, auto... base) {
  std::vector<double> samples;
  for (const auto& run : runs) {
    const Figure value(std::invoke(figure, run));
    const double divisor = (1.0 * ... * Figure(std::invoke(base, run)).value_or(0));
    if (value && divisor > 0) samples.push_back(*value / divisor);
  }
  const auto summary = summarise(samples);
  return summary ? Figure(summary->median) : std::nullopt;
}

bool is_right(const KernelRun& run) { return run.error.empty(); }
bool is_all_right(const KernelResult& result) { return std::ranges::all_of(result.runs, is_right); }

KernelMedians medians_of(std::vector<KernelRun> runs) {
  std::erase_if(runs, std::not_fn(is_right));
  return {.seconds = median_of(runs, &KernelRun::seconds),
          .seconds_in_all = median_of(runs, &KernelRun::seconds_in_all),
          .csr_seconds = median_of(runs, &KernelRun::csr_seconds),
          .edges_per_second = median_of(runs, &KernelRun::edges, &KernelRun::seconds),
          .times_csr = median_of(runs, &KernelRun::seconds, &KernelRun::csr_seconds),
          .times_csr_in_all = median_of(runs, &KernelRun::seconds_in_all, &KernelRun::csr_seconds)};
}

struct WriterMedians {
  explicit WriterMedians(const std::vector<WriterRun>& runs)
      : alone(median_of(runs, &WriterRun::updates_per_second_alone)),
        beside(median_of(runs, &WriterRun::updates_per_second_beside)),
        share_kept(median_of(runs, &WriterRun::updates_per_second_beside,
                             &WriterRun::updates_per_second_alone)) {}

  Figure alone, beside, share_kept;
};

Json kernel_record(const KernelResult& result) {
  Json runs = Json::array();
  for (const KernelRun& run : result.runs) {
    runs.push_back({{"valid", is_right(run)},
                    {"error", is_right(run) ? Json() : Json(run.error)},
                    {"edges", run.edges},
                    {"seconds", run.seconds},
                    {"take_seconds", run.take_seconds},
                    {"index_seconds", run.index_seconds},
                    {"release_seconds", run.release_seconds},
                    {"seconds_in_all", run.seconds_in_all()},
                    {"csr_seconds", run.csr_seconds}});
  }
  Json record = {{"impl", "wf-hash"},
                 {"kernel", result.kernel->name},
                 {"writers", result.writers},
                 {"valid", is_all_right(result)}};
  record.update(medians_of(result.runs));
  record["runs"] = runs;
  return record;
}

Json writer_record(const WriterResult& result) {
  const WriterMedians medians(result.runs);
  return {{"writers", result.writers},
          {"oversubscribed", result.is_oversubscribed},
          {"nice", result.nice},
          {"updates_per_second_alone", medians.alone},
          {"updates_per_second_beside", medians.beside},
          {"share_kept", medians.share_kept},
          {"runs", result.runs}};
}

std::string scaled(Figure figure, double factor = 1) {
  return figure ? fmt::format("{:.2f}", *figure * factor) : "-";
}

}  // namespace

Json AnalysisFindings::record() const {
  Json record = {{"error", error},
                 {"load_seconds", results.load_seconds},
                 {"reserved_bytes", results.reserved_bytes},
                 {"results", Json::array()},
                 {"writers", Json::array()}};
  for (const KernelResult& one : results.kernels) record["results"].push_back(kernel_record(one));
  for (const WriterResult& one : results.writers) record["writers"].push_back(writer_record(one));
  return record;
}

std::string AnalysisFindings::summary() const {
  if (results.kernels.empty()) return "";
  constexpr const char* row = "{:<13}{:>8}{:>11}{:>11}{:>10}{:>11}{:>9}{:>14}\n";
  std::string table = fmt::format(row, "kernel", "writers", "ms", "ms in all", "CSR ms",
                                  "M edges/s", "x CSR", "x CSR in all");
  std::string notes = "Medians. \"In all\" adds taking, indexing and releasing the snapshot.\n";
  for (const auto& [kernel, writers, runs] : results.kernels) {
    const KernelMedians medians = medians_of(runs);
    table += fmt::format(row, kernel->name, writers, scaled(medians.seconds, 1e3),
                         scaled(medians.seconds_in_all, 1e3), scaled(medians.csr_seconds, 1e3),
                         scaled(medians.edges_per_second, 1e-6), scaled(medians.times_csr),
                         scaled(medians.times_csr_in_all));
    for (const KernelRun& run : runs) {
      if (!is_right(run)) notes += fmt::format("FAILED {}: {}\n", kernel->name, run.error);
    }
  }
  for (const auto& [writers, is_oversubscribed, nice, runs] : results.writers) {
    const WriterMedians medians(runs);
    notes += fmt::format(
        "{} writer{}: {} M updates/s alone, and {} beside a reader: {} of the rate{}.\n", writers,
        writers == 1 ? "" : "s", scaled(medians.alone, 1e-6), scaled(medians.beside, 1e-6),
        scaled(medians.share_kept), is_oversubscribed ? ", with more threads than CPUs" : "");
  }
  return '\n' + table + notes;
}

bool AnalysisFindings::has_passed() const {
  return std::ranges::all_of(results.kernels, is_all_right);
}

}  // namespace graphbench
