#include "harness/sweep/results_file.hpp"

#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/document.hpp"
#include "harness/sweep/display.hpp"
#include "harness/sweep/records.hpp"
#include "harness/system/files.hpp"
#include "harness/system/machine.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

void require_same(const Json& old, const Json& fresh, const std::string& field,
                  std::string_view another, const std::string& path) {
  if (old.contains(field) && old.at(field) == fresh.at(field)) return;
  throw InputError(fmt::format("--resume: {} is from another {}: its {} is {}, not {}", path,
                               another, field, old.value(field, Json()).dump(),
                               fresh.at(field).dump()));
}

void resume(const std::string& path, SweepResults& results) {
  const auto text = read_file(path);
  if (!text) throw InputError("--resume: cannot read " + path);
  // By way of text, so that bytes that are not UTF-8 have been replaced on both sides.
  const Json fresh = Json::parse(to_line(results.head()));
  try {
    const Json old = Json::parse(*text);
    for (const char* field : {"schema_version", "kind"}) {
      require_same(old, fresh, field, "format", path);
    }
    require_same(old.at("context"), fresh.at("context"), "build_id", "build", path);
    for (const auto& option : fresh.at("plan").items()) {
      require_same(old.at("plan"), fresh.at("plan"), option.key(), "plan", path);
    }
    for (const char* field : {"cpu", "cores", "cpus", "cpu_quota"}) {
      require_same(old.at("context"), fresh.at("context"), field, "machine", path);
    }
    summary_table(old);  // It reads the runs' fields, so damage shows now and not at the end.
    results.resume_from(old);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("--resume: {} is damaged, or not a graphbench results file: {}",
                                 path, error.what()));
  }
}

bool is_replaceable(const Destination& destination) {
  return !destination.path.empty() && !is_stream(destination.path);
}

void write_to(const Destination& destination, const std::string& text) {
  if (destination.path.empty()) return print_output(text);
  replace_file(destination.path, text);
}

void reserve_with(const Destination& destination, const std::string& text) {
  try {
    if (is_replaceable(destination)) write_to(destination, text);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("--out takes a file that can be written: {}", error.what()));
  }
}

}  // namespace

void read_earlier_runs(const Destination& destination, SweepResults& results) {
  if (!holds_data(destination.path) || destination.overwrite) return;
  if (destination.resume) return resume(destination.path, results);
  throw InputError(
      fmt::format("--out: {} exists; add --resume to go on with it, or --overwrite to replace it",
                  destination.path));
}

void guard_existing_results(const Destination& destination) {
  if (!holds_data(destination.path) || destination.overwrite) return;
  throw InputError(
      fmt::format("--out: {} exists; add --overwrite to replace it", destination.path));
}

void reserve(const Destination& destination, const Json& document) {
  reserve_with(destination, to_text(document));
}

void reserve(const Destination& destination, const SweepResults& results) {
  reserve_with(destination, results.text());
}

void checkpoint(const Destination& destination, const Json& document) {
  if (is_replaceable(destination)) deliver(destination, document);
}

void checkpoint(const Destination& destination, const SweepResults& results) {
  if (is_replaceable(destination)) deliver(destination, results);
}

void deliver(const Destination& destination, const Json& document) {
  write_to(destination, to_text(document));
}

void deliver(const Destination& destination, const SweepResults& results) {
  write_to(destination, results.text());
}

}  // namespace graphbench
