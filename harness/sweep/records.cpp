#include "harness/sweep/records.hpp"

#include <functional>

#include "harness/results/conversions.hpp"

namespace graphbench {
namespace {

/// The record of the only value, or a list of them all.
template <class Value, class ToRecord = std::identity>
Json one_or_list(const std::vector<Value>& values, ToRecord to_record = {}) {
  Json list;
  for (const Value& value : values) list.push_back(to_record(value));
  return list.size() == 1 ? list.front() : list;
}

std::string_view pin_name(const Plan& plan) {
  return pin_policy_names.at(static_cast<std::size_t>(plan.pin));
}

}  // namespace

Json graph_record(const GraphSource& graph) {
  Json record = {{"name", graph.name},
                 {"format", graph.file ? Json(graph.file->format) : Json()},
                 {"checksum", graph.file ? Json(graph.file->checksum) : Json()},
                 {"vertices", graph.vertices},
                 {"edges", graph.edges},
                 {"undirected", graph.undirected}};
  if (graph.rmat) {
    record.update({{"scale", graph.rmat->scale}, {"edge_factor", graph.rmat->edge_factor}});
  }
  return record;
}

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
  record["turns"] = plan.turns.mode == Turns::Mode::fixed ? Json(plan.turns.slice_ms)
                                                          : Json(plan.turns ? "auto" : "off");
  record["graph"] = one_or_list(plan.graphs, graph_record);
  record["pin"] = pin_name(plan);
  record["reclaim"] = one_or_list(plan.reclaims, [](auto reclaim) { return name_of(reclaim); });
  record["max_fail"] = one_or_list(plan.max_fails);
  record["zipf_exponent"] = one_or_list(plan.zipf_exponents);
  record.update(plan.settings);
  if (plan.settings.events) record["events"] = true;
  if (plan.settings.timeline > 0) record["timeline"] = plan.settings.timeline;
  return record;
}

Json conditions_record(const Cell& cell, const Plan& plan) {
  const auto [reclaim, max_fail, exponent] = cell.parameters;
  return {{"graph", graph_record(plan.graph_of(cell))},
          {"pin", pin_name(plan)},
          {"reclaim", name_of(reclaim)},
          {"max_fail", max_fail},
          {"zipf_exponent", cell.keys == KeyPolicy::zipf ? Json(exponent) : Json()}};
}

Json cell_record(const Cell& cell, const Plan& plan) {
  Json record = {{"impl", cell.implementation->name},
                 {"mix", cell.mix.name},
                 {"mix_percent", cell.mix.percent},
                 {"keys", name_of(cell.keys)},
                 {"threads", cell.threads}};
  record.update(conditions_record(cell, plan));
  record.update(plan.settings);
  return record;
}

}  // namespace graphbench
