#include "harness/sweep/records.hpp"

#include <numeric>

#include <nlohmann/json.hpp>

#include "harness/sweep/statistics.hpp"

namespace graphbench {

Json graph_record(const GraphSource& graph) {
  return {{"name", graph.name},
          {"format", graph.file ? Json(graph.file->format) : Json()},
          {"checksum", graph.file ? Json(graph.file->checksum) : Json()},
          {"vertices", graph.vertices},
          {"edges", graph.edges},
          {"undirected", graph.undirected}};
}

namespace {

// What a plan and each of its cells both state.
Json conditions(const Plan& plan) {
  const RunSettings& settings = plan.settings;
  return {{"graph", graph_record(plan.graph)},
          {"pin", pin_policy_names.at(static_cast<std::size_t>(plan.pin))},
          {"reclaim", reclaim_names.at(static_cast<std::size_t>(settings.reclaim))},
          {"max_fail", settings.max_fail},
          {"zipf_exponent", settings.zipf_exponent},
          {"latency", settings.latency},
          {"stall_ms", settings.stall_ms},
          {"warmup", settings.warmup}};
}

Json latency_record(const Histogram& histogram) {
  if (histogram.count() == 0) return nullptr;
  return {{"p50", histogram.quantile(0.5)},
          {"p99", histogram.quantile(0.99)},
          {"p99.9", histogram.quantile(0.999)},
          {"max", histogram.max()}};
}

Json size_record(const Census& census) {
  return {{"vertices", census.vertices}, {"edges", census.edges}};
}

std::uint64_t sum(std::span<const std::uint64_t> counts) {
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

}  // namespace

Json plan_record(const Plan& plan) {
  Json record;
  for (const auto* implementation : plan.implementations) {
    record["impls"].push_back(implementation->name);
  }
  record["threads"] = plan.threads;
  for (const Mix& mix : plan.mixes) record["mixes"].push_back(mix.name);
  for (const KeyPolicy policy : plan.keys) record["keys"].push_back(name_of(policy));
  record["duration"] = plan.settings.duration;
  record["runs"] = plan.runs;
  record["seed"] = plan.seed;
  record["shard"] = {{"index", plan.shard.index}, {"count", plan.shard.count}};
  record["control"] = plan.control != nullptr ? Json(plan.control->name) : Json();
  record["memory"] =
      plan.memory ? Json(memory_policy_names.at(static_cast<std::size_t>(*plan.memory))) : Json();
  record.update(conditions(plan));
  return record;
}

Json cell_record(const Cell& cell, const Plan& plan, const Topology& topology,
                 const Json& context) {
  Json record = {{"impl", cell.implementation->name},
                 {"mix", cell.mix.name},
                 {"mix_percent", cell.mix.percent},
                 {"keys", name_of(cell.keys)},
                 {"threads", cell.threads}};
  record.update(conditions(plan));
  if (cell.keys != KeyPolicy::zipf) record["zipf_exponent"] = nullptr;
  const Json& quota = context.at("cpu_quota");
  const auto memory = topology.memory_placement();
  record["memory"] = memory ? Json(memory->policy) : Json();
  record["memory_nodes"] = memory ? memory->nodes : std::vector<unsigned>();
  record["cpus"] = assign_cpus(topology.allowed_cpus(), plan.pin, cell.threads);
  record["oversubscribed"] = cell.threads > context.at("cpus").get<unsigned>();
  record["quota_limited"] = !quota.is_null() && quota.get<double>() < cell.threads;
  record["throughput"] = throughput_record(Json::array());
  record["runs"] = Json::array();
  return record;
}

Json throughput_record(const Json& runs) {
  std::vector<double> rates;
  for (const Json& run : runs) {
    if (run.at("valid").get<bool>()) rates.push_back(run.at("ops_per_second").get<double>());
  }
  Json record = {{"mean", nullptr}, {"median", nullptr}, {"stddev", nullptr}, {"ci95", nullptr}};
  const auto summary = summarise(rates);
  if (!summary) return record;
  record["mean"] = summary->mean;
  record["median"] = summary->median;
  if (const auto spread = summary->spread) {
    record["stddev"] = spread->stddev;
    record["ci95"] = {summary->mean - spread->ci95_half_width,
                      summary->mean + spread->ci95_half_width};
  }
  return record;
}

Json failed_run_record(unsigned index, std::uint64_t seed, const std::string& error) {
  Json record = {{"index", index}, {"seed", seed}, {"valid", false}, {"error", error}};
  for (const char* field :
       {"seconds", "ops", "ops_per_second", "thread_ops", "load_seconds", "warmup_seconds",
        "fairness", "operations", "counters", "start", "end", "peak_rss_bytes"}) {
    record[field] = nullptr;
  }
  return record;
}

Json run_record(unsigned index, std::uint64_t seed, const RunSettings& settings,
                const RunResult& result) {
  Json record = failed_run_record(index, seed, result.error);
  if (result.error.empty()) record.update({{"valid", true}, {"error", nullptr}});

  const bool has_stalls = settings.stall_ms > 0;
  const auto unstalled = std::span(result.thread_ops).subspan(has_stalls ? 1 : 0);
  record["seconds"] = result.seconds;
  record["ops"] = sum(result.thread_ops);
  record["ops_per_second"] = static_cast<double>(sum(result.thread_ops)) / result.seconds;
  record["thread_ops"] = result.thread_ops;
  record["load_seconds"] = result.load_seconds;
  record["warmup_seconds"] = result.warmup_seconds;
  if (const auto even = fairness(unstalled)) {
    record["fairness"] = {{"jain", even->jain}, {"min_over_max", even->min_over_max}};
  }

  Histogram overall;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    Json& operation = record["operations"][std::string(op_kind_names[kind])];
    operation = {{"attempted", result.tally.attempted[kind]},
                 {"succeeded", result.tally.succeeded[kind]}};
    if (!settings.latency) continue;
    operation["latency_ns"] = latency_record(result.nanoseconds[kind]);
    overall.merge(result.nanoseconds[kind]);
  }
  if (settings.latency) record["latency_ns"] = latency_record(overall);
  if (has_stalls) {
    record["stall"] = {
        {"count", result.stalls},
        {"stalled_seconds", result.stalled_seconds},
        {"others_ops_per_second", static_cast<double>(sum(unstalled)) / result.seconds}};
  }

  record["counters"] = {{"failed_cas", result.counters.failed_cas},
                        {"slow_path", result.counters.slow_path},
                        {"helped", result.counters.helped}};
  record["start"] = size_record(result.start);
  if (result.end) record["end"] = size_record(*result.end);
  record["peak_rss_bytes"] = result.peak_rss_bytes;
  return record;
}

std::string to_line(const Json& record) {
  return record.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace graphbench
