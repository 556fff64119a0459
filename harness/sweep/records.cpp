#include "harness/sweep/records.hpp"

#include "harness/results/conversions.hpp"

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
  Json record = {{"graph", graph_record(plan.graph)},
                 {"pin", pin_policy_names.at(static_cast<std::size_t>(plan.pin))},
                 {"reclaim", reclaim_names.at(static_cast<std::size_t>(plan.settings.reclaim))}};
  record.update(plan.settings);
  return record;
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
  record["turns"] = plan.turns.mode == Turns::Mode::fixed ? Json(plan.turns.slice_ms)
                                                          : Json(plan.turns ? "auto" : "off");
  record.update(conditions(plan));
  return record;
}

Json cell_record(const Cell& cell, const Plan& plan) {
  Json record = {{"impl", cell.implementation->name},
                 {"mix", cell.mix.name},
                 {"mix_percent", cell.mix.percent},
                 {"keys", name_of(cell.keys)},
                 {"threads", cell.threads}};
  record.update(conditions(plan));
  if (cell.keys != KeyPolicy::zipf) record["zipf_exponent"] = nullptr;
  return record;
}

}  // namespace graphbench
