// Takes up an unfinished sweep from its results file.
#include <map>

#include <fmt/format.h>

#include "harness/sweep/records.hpp"
#include "harness/sweep/sweep_results.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

/// The file is sound, but not from this sweep.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void require_same(const Json& old, const Json& fresh, const std::string& field,
                  std::string_view another) {
  const Json was = old.value(field, Json());
  const Json is = fresh.value(field, Json());
  // Not ==, which minds the order of keys. A tool such as jq may have sorted them.
  if (old.contains(field) == fresh.contains(field) && Json::diff(was, is).empty()) return;
  throw Mismatch(fmt::format("from another {}: its {} is {}, not {}", another, field,
                             was.dump(-1, ' ', true), is.dump(-1, ' ', true)));
}

void require_same_sweep(const Json& old, const Json& fresh) {
  for (const char* field : {"schema_version", "kind"}) require_same(old, fresh, field, "format");
  require_same(old.at("context"), fresh.at("context"), "build_id", "build");
  // A plan states some options only if they were given, so either may have more.
  for (const Json* document : {&fresh, &old}) {
    for (const auto& option : document->at("plan").items()) {
      require_same(old.at("plan"), fresh.at("plan"), option.key(), "plan");
    }
  }
  for (const char* field : {"cpu", "cores", "cpus", "cpu_quota"}) {
    require_same(old.at("context"), fresh.at("context"), field, "machine");
  }
}

/// What tells a cell from the others of its sweep, given its record.
Json identity_of(const std::string& list, const Json& entry) {
  Json identity = Json::array({list, entry.at("graph").at("vertices")});
  for (const char* field :
       {"impl", "threads", "mix", "keys", "zipf_exponent", "reclaim", "max_fail"}) {
    identity.push_back(entry.at(field));
  }
  return identity;
}

void take_runs(const Json& entry, std::uint64_t runs_planned, CellResult& result) {
  const auto runs = entry.at("runs").get<std::vector<Run>>();
  if (runs.empty()) return;
  for (const char* field : {"memory", "memory_is_default", "numa_balancing"}) {
    require_same(entry, result.placement, field, "memory policy");
  }
  entry.get_to(result.placement);
  for (const Run& run : runs) {
    if (run.index < runs_planned && result.runs.emplace(run.index, run).second) continue;
    throw InputError(fmt::format("{} has a run with index {} {}", describe(result.cell), run.index,
                                 run.index < runs_planned ? "twice" : "beyond its plan"));
  }
}

}  // namespace

void SweepResults::resume_from(const std::string& path, Json& head) {
  const auto text = read_file(path);
  if (!text) throw InputError("--resume: cannot read " + path);
  try {
    const Json old = parse_json(*text);
    // By way of text, so that bytes that are not UTF-8 have been replaced on both sides.
    require_same_sweep(old, Json::parse(to_line(head)));
    std::map<Json, CellResult*> planned;
    for (CellResult& result : cells_) {
      planned[identity_of(list_of(result.cell), cell_record(result.cell, plan_))] = &result;
    }
    for (const std::string list : {"results", "controls"}) {
      if (list == "controls" && !old.contains(list)) continue;
      for (const Json& entry : old.at(list).get_ref<const Json::array_t&>()) {
        const auto found = planned.find(identity_of(list, entry));
        if (found == planned.end()) throw InputError("it has a cell that its plan lacks");
        take_runs(entry, plan_.runs, *found->second);
      }
    }
    head["context"] = old.at("context");
  } catch (const Mismatch& error) {
    throw InputError(fmt::format("--resume: {} is {}", path, error.what()));
  } catch (const std::exception& error) {
    throw InputError(fmt::format("--resume: {} is damaged, or not a graphbench results file: {}",
                                 path, error.what()));
  }
}

}  // namespace graphbench
