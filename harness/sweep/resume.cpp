// Takes up an unfinished sweep from its results file.
#include <algorithm>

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
  if (old.contains(field) && old.at(field) == fresh.at(field)) return;
  throw Mismatch(fmt::format("from another {}: its {} is {}, not {}", another, field,
                             old.value(field, Json()).dump(-1, ' ', true),
                             fresh.at(field).dump(-1, ' ', true)));
}

void require_same_sweep(const Json& old, const Json& fresh) {
  for (const char* field : {"schema_version", "kind"}) require_same(old, fresh, field, "format");
  require_same(old.at("context"), fresh.at("context"), "build_id", "build");
  for (const auto& option : fresh.at("plan").items()) {
    require_same(old.at("plan"), fresh.at("plan"), option.key(), "plan");
  }
  for (const char* field : {"cpu", "cores", "cpus", "cpu_quota"}) {
    require_same(old.at("context"), fresh.at("context"), field, "machine");
  }
}

CellResult& find_cell(const std::string& list, const Json& entry, SweepResults& results) {
  for (CellResult& result : results.cells()) {
    const Cell& cell = result.cell;
    if (list == list_of(cell) && entry.at("threads") == cell.threads &&
        entry.at("impl").get<std::string>() == cell.implementation->name &&
        entry.at("mix") == cell.mix.name &&
        entry.at("keys").get<std::string>() == name_of(cell.keys)) {
      return result;
    }
  }
  throw InputError("it has a cell that its plan lacks");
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
    for (const std::string list : {"results", "controls"}) {
      if (list == "controls" && !old.contains(list)) continue;
      for (const Json& entry : old.at(list).get_ref<const Json::array_t&>()) {
        take_runs(entry, plan_.runs, find_cell(list, entry, *this));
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
