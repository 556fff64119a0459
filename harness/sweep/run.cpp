#include "harness/sweep/run.hpp"

#include <numeric>
#include <span>

#include <fmt/format.h>

#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

std::optional<Latency> latency_of(const Histogram& times) {
  if (times.count() == 0) return std::nullopt;
  return Latency{times.quantile(0.5), times.quantile(0.99), times.quantile(0.999), times.max()};
}

std::uint64_t sum(std::span<const std::uint64_t> counts) {
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

}  // namespace

Run run_from(std::uint64_t index, std::uint64_t seed, const RunSettings& settings,
             const RunResult& result) {
  const bool has_stalls = settings.stall_ms > 0;
  const auto unstalled = std::span(result.thread_ops).subspan(has_stalls ? 1 : 0);
  const std::uint64_t ops = sum(result.thread_ops);
  Measurement measured{.seconds = result.seconds,
                       .ops = ops,
                       .ops_per_second = static_cast<double>(ops) / result.seconds,
                       .thread_ops = result.thread_ops,
                       .load_seconds = result.load_seconds,
                       .warmup_seconds = result.warmup_seconds,
                       .fairness = fairness(unstalled),
                       .counters = {result.counters},
                       .start = result.start,
                       .end = result.end,
                       .peak_rss_bytes = result.peak_rss_bytes};

  Histogram overall;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    OperationCounts::Kind& counts = measured.operations.kinds[kind];
    counts = {result.tally.attempted[kind], result.tally.succeeded[kind]};
    if (!settings.latency) continue;
    counts.latency.value.emplace(latency_of(result.nanoseconds[kind]));
    overall.merge(result.nanoseconds[kind]);
  }
  if (settings.latency) measured.latency.value.emplace(latency_of(overall));
  if (has_stalls) {
    measured.stalls.value = {result.stalls, result.stalled_seconds,
                             static_cast<double>(sum(unstalled)) / result.seconds};
  }
  return {index, seed, result.error.empty() ? std::nullopt : std::optional(result.error), measured};
}

void to_json(Json& json, const Run& run) {
  json = {
      {"index", run.index}, {"seed", run.seed}, {"valid", run.is_valid()}, {"error", run.error}};
  const Json figures = run.measured.value_or(Measurement());
  for (const auto& figure : figures.items()) {
    json[figure.key()] = run.measured ? figure.value() : Json();
  }
}

void from_json(const Json& json, Run& run) {
  const FieldReader field{json};
  field("index", run.index);
  field("seed", run.seed);
  field("error", run.error);
  if (!json.at("seconds").is_null()) json.get_to(run.measured);
  const bool is_whole = run.measured && run.measured->end;
  if (json.at("valid") != run.is_valid() || (run.is_valid() && !is_whole)) {
    throw InputError(fmt::format("a run with index {} contradicts itself", run.index));
  }
}

}  // namespace graphbench
