#include "harness/sweep/run.hpp"

#include <fmt/format.h>

#include "workloads/input_error.hpp"

namespace graphbench {

void to_json(Json& json, const NamedCounters& counters) {
  for (const auto& [name, count] : counters) json[name] = count;
}

void from_json(const Json& json, NamedCounters& counters) {
  for (const auto& [name, count] : json.get_ref<const Json::object_t&>()) {
    counters.add(name, count.get_ref<const std::uint64_t&>());
  }
}

void to_json(Json& json, const Run& run) {
  json = {
      {"index", run.index}, {"seed", run.seed}, {"valid", run.is_valid()}, {"error", run.error}};
  const Json figures = run.measured.value_or(RunResult());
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
