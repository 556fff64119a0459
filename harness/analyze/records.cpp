#include "harness/analyze/records.hpp"

#include <optional>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/sweep/statistics.hpp"

namespace graphbench {
namespace {

template <class Number>
Json number_or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

/// The median of `figure`, or of `figure` over `base`, in the valid runs that have it.
Json median_of(const Json& runs, const char* figure, const char* base = nullptr) {
  std::vector<double> samples;
  for (const Json& run : runs) {
    const Json divisor = base != nullptr ? run.at(base) : Json(1);
    if (!run.value("valid", true) || run.at(figure).is_null() || !(divisor > 0)) continue;
    samples.push_back(run.at(figure).get<double>() / divisor.get<double>());
  }
  const auto summary = summarise(samples);
  return summary ? Json(summary->median) : Json();
}

Json kernel_record(const KernelResult& result) {
  Json runs = Json::array();
  bool is_valid = true;
  for (const KernelRun& run : result.runs) {
    is_valid = is_valid && run.error.empty();
    runs.push_back({{"valid", run.error.empty()},
                    {"error", run.error.empty() ? Json() : Json(run.error)},
                    {"edges", number_or_null(run.edges)},
                    {"seconds", run.seconds},
                    {"take_seconds", number_or_null(run.take_seconds)},
                    {"index_seconds", number_or_null(run.index_seconds)},
                    {"release_seconds", number_or_null(run.release_seconds)},
                    {"seconds_in_all", run.seconds_in_all()},
                    {"csr_seconds", number_or_null(run.csr_seconds)}});
  }
  return {{"impl", "wf-hash"},
          {"kernel", result.kernel->name},
          {"writers", result.writers},
          {"valid", is_valid},
          {"seconds", median_of(runs, "seconds")},
          {"seconds_in_all", median_of(runs, "seconds_in_all")},
          {"csr_seconds", median_of(runs, "csr_seconds")},
          {"edges_per_second", median_of(runs, "edges", "seconds")},
          {"times_csr", median_of(runs, "seconds", "csr_seconds")},
          {"times_csr_in_all", median_of(runs, "seconds_in_all", "csr_seconds")},
          {"runs", runs}};
}

Json writer_record(const WriterResult& result, std::size_t cpus) {
  constexpr const char* alone = "updates_per_second_alone";
  constexpr const char* beside = "updates_per_second_beside";
  Json runs = Json::array();
  for (const WriterRun& run : result.runs) {
    runs.push_back({{alone, run.updates_per_second_alone},
                    {beside, run.updates_per_second_beside},
                    {"scans", run.scans},
                    {"scanned_edges_per_second", run.scanned_edges_per_second}});
  }
  return {{"writers", result.writers},
          {"oversubscribed", result.writers >= cpus},
          {alone, median_of(runs, alone)},
          {beside, median_of(runs, beside)},
          {"share_kept", median_of(runs, beside, alone)},
          {"runs", runs}};
}

std::string scaled(const Json& figure, double factor = 1) {
  return figure.is_null() ? "-" : fmt::format("{:.2f}", figure.get<double>() * factor);
}

}  // namespace

Json analysis_record(const AnalysisResults& results, std::size_t cpus) {
  Json record = {{"load_seconds", number_or_null(results.load_seconds)},
                 {"reserved_bytes", number_or_null(results.reserved_bytes)},
                 {"results", Json::array()},
                 {"writers", Json::array()}};
  for (const KernelResult& one : results.kernels) record["results"].push_back(kernel_record(one));
  for (const WriterResult& one : results.writers) {
    record["writers"].push_back(writer_record(one, cpus));
  }
  return record;
}

std::string analysis_table(const Json& document) {
  if (document.at("results").empty()) return "";
  constexpr const char* row = "{:<13}{:>8}{:>11}{:>11}{:>10}{:>11}{:>9}{:>14}\n";
  std::string table = fmt::format(row, "kernel", "writers", "ms", "ms in all", "CSR ms",
                                  "M edges/s", "x CSR", "x CSR in all");
  std::string notes = "Medians. \"In all\" adds taking, indexing and releasing the snapshot.\n";
  for (const Json& entry : document.at("results")) {
    const auto kernel = entry.at("kernel").get<std::string>();
    table +=
        fmt::format(row, kernel, entry.at("writers").dump(), scaled(entry.at("seconds"), 1e3),
                    scaled(entry.at("seconds_in_all"), 1e3), scaled(entry.at("csr_seconds"), 1e3),
                    scaled(entry.at("edges_per_second"), 1e-6), scaled(entry.at("times_csr")),
                    scaled(entry.at("times_csr_in_all")));
    for (const Json& run : entry.at("runs")) {
      if (run.at("valid").get<bool>()) continue;
      notes += fmt::format("FAILED {}: {}\n", kernel, run.at("error").get<std::string>());
    }
  }
  for (const Json& entry : document.at("writers")) {
    notes += fmt::format(
        "{} writer{}: {} M updates/s alone, and {} beside a reader: {} of the rate{}.\n",
        entry.at("writers").dump(), entry.at("writers") == 1 ? "" : "s",
        scaled(entry.at("updates_per_second_alone"), 1e-6),
        scaled(entry.at("updates_per_second_beside"), 1e-6), scaled(entry.at("share_kept")),
        entry.at("oversubscribed").get<bool>() ? ", with more threads than CPUs" : "");
  }
  return '\n' + table + notes;
}

}  // namespace graphbench
